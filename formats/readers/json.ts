// Turns JSON of any layout into JSON lines. Values stay as they are written.
import { LF } from '../../lib/bytes/span.ts';
import { BadText, InputError } from '../../lib/errors.ts';
import { KIB, MIB } from '../../lib/units.ts';
import type { ReaderInput } from '../input/format.ts';
import { COMMA, END_OF_FILE, NEEDS_MORE, OPEN_LIST, OPEN_OBJECT } from './json/cursor.ts';
import { Outline } from './json/outline.ts';
import { listedRecords, mappedRecords, successiveRecords, transposedRecords, wrappedRecords } from './json/records.ts';
import { shapeOf } from './json/shape.ts';
import { JsonStream } from './json/stream.ts';

/** The shape of a larger first value is judged by this much of it. */
const LOOK_AHEAD_BYTES = 8 * MIB;

export default async function* readJson(input: ReaderInput): AsyncGenerator<Buffer> {
  const stream = new JsonStream(input.chunks, input.path);
  const { cursor } = stream;
  try {
    const kind = await stream.read(() => cursor.peek());
    if (kind === OPEN_LIST) yield* readLists(stream);
    else if (kind === OPEN_OBJECT) yield* readObjects(stream, input);
    else await stream.read(() => cursor.fail('a list or an object'));
  } catch (error) {
    throw error instanceof BadText ? new InputError(`${input.path}: ${error.message}`) : stream.explain(error);
  }
}

/** The first value, and where another starts, if that can be seen. */
async function lookAhead(stream: JsonStream): Promise<{ first: Outline; next?: number }> {
  for (let length = 128 * KIB; ; length *= 8) {
    await stream.widen(length);
    const cursor = stream.cursor.fork();
    const first = new Outline(cursor);
    try {
      return { first, next: cursor.peek() === END_OF_FILE ? undefined : cursor.at };
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      if (length >= LOOK_AHEAD_BYTES) return { first };
    }
  }
}

/** Lists of plain values that follow each other are rows. Any other list holds records. */
async function* readLists(stream: JsonStream): AsyncGenerator<Buffer> {
  const { cursor } = stream;
  await stream.widen(4 * KIB);
  const { bytes, end } = cursor.window;
  const holdsRecords = /^\[\s*(\]\s*\[\s*)*[[{]/.test(
    bytes.toString('latin1', cursor.at, Math.min(end, cursor.at + 4 * KIB)),
  );
  if (!holdsRecords && (await lookAhead(stream)).next !== undefined) return yield* successiveRecords(stream);
  do yield* listedRecords(stream);
  while (await stream.read(() => cursor.peek() === OPEN_LIST || (cursor.take(COMMA) && cursor.peek() === OPEN_LIST)));
  await stream.read(() => cursor.peek() === END_OF_FILE || cursor.fail('its end'));
}

async function* readObjects(stream: JsonStream, { fields, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const { cursor } = stream;
  const { first, next } = await lookAhead(stream);
  if (next !== undefined) {
    const lineEnd = cursor.window.bytes.indexOf(LF, first.start);
    const isOneALine = lineEnd >= first.start + first.size && lineEnd < next && cursor.window.bytes[next] !== COMMA;
    return yield* isOneALine ? stream.rest() : successiveRecords(stream);
  }
  const shape = shapeOf(first, fields);
  if (shape.kind === 'record') return yield* successiveRecords(stream);
  if (shape.kind === 'wrapper') yield* wrappedRecords(stream, shape, listener);
  else yield* shape.kind === 'map' ? mappedRecords(stream, shape.idName) : transposedRecords(stream);
  if ((await stream.read(() => cursor.peek())) !== END_OF_FILE) {
    throw new BadText(
      'more follows the object that holds the records. Put each such object in a file of its own, or, if each line is one record, end the name in .jsonl.',
    );
  }
}
