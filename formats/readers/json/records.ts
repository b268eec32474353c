// Writes the records of each shape, one a line.
import { LF, Span } from '../../../lib/bytes/span.ts';
import { BadText, excerpt } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/units.ts';
import type { Listener } from '../../input/format.ts';
import { LONGEST_RECORD_BYTES } from '../../input/record-lines.ts';
import { COMMA, type Cursor, closerOf, END_OF_FILE, OPEN_LIST, OPEN_OBJECT } from './cursor.ts';
import { MOST_LISTED_ITEMS, Outline } from './outline.ts';
import { ID_NAME, RECORDS_NAME, severalLists } from './shape.ts';
import type { JsonStream } from './stream.ts';
import { appendByte } from './strings.ts';

type Lines = AsyncGenerator<Buffer>;

const CLOSE_OBJECT = closerOf(OPEN_OBJECT);

/** The cells of a list are named by `columns` or numbered from 1, and any other value that is no object is a text. */
function copyRecord(cursor: Cursor, out: Span, columns: string[] = []): void {
  if (cursor.peek() === OPEN_OBJECT) cursor.copyValue(out);
  else if (cursor.take(OPEN_LIST)) {
    appendByte(out, OPEN_OBJECT);
    for (let index = 0; cursor.hasItem(closerOf(OPEN_LIST), index === 0); index++) {
      if (index > 0) appendByte(out, COMMA);
      out.appendText(index < columns.length ? `${JSON.stringify(columns[index])}:` : `"${index + 1}":`);
      cursor.copyValue(out);
    }
    appendByte(out, CLOSE_OBJECT);
  } else {
    out.appendText('{"text":');
    cursor.copyValue(out);
    appendByte(out, CLOSE_OBJECT);
  }
  appendByte(out, LF);
}

/** Calls `onItem` at each item of the list or object at the cursor. */
async function* eachItem(stream: JsonStream, opener: number, onItem: () => void): Lines {
  const { cursor } = stream;
  await stream.read(() => cursor.take(opener) || cursor.fail(String.fromCharCode(opener)));
  let isFirst = true;
  yield* stream.repeat(() => {
    if (!cursor.hasItem(closerOf(opener), isFirst)) return false;
    onItem();
    isFirst = false;
    return true;
  });
}

export function listedRecords(stream: JsonStream, columns?: string[]): Lines {
  return eachItem(stream, OPEN_LIST, () => copyRecord(stream.cursor, stream.out, columns));
}

/** Values that follow each other, with or without commas. */
export function successiveRecords(stream: JsonStream): Lines {
  const { cursor, out } = stream;
  const kind = cursor.peek();
  return stream.repeat(() => {
    cursor.take(COMMA);
    if (cursor.peek() === END_OF_FILE) return false;
    if (cursor.peek() !== kind) cursor.fail('the next record');
    copyRecord(cursor, out);
    return true;
  });
}

export function mappedRecords(stream: JsonStream, idName: string): Lines {
  const { cursor, out } = stream;
  const start = `{"${idName}":`;
  return eachItem(stream, OPEN_OBJECT, () => {
    out.appendText(start);
    cursor.copyName(out);
    const joint = out.end;
    copyRecord(cursor, out);
    if (out.bytes[joint + 1] !== CLOSE_OBJECT) out.bytes[joint] = COMMA;
    else {
      out.end = joint;
      out.appendText('}\n');
    }
  });
}

/** The records of the list at `path`. The rest of the object is checked, and passed over. */
export async function* wrappedRecords(
  stream: JsonStream,
  { path, columns }: { path: string[]; columns?: string[] },
  listener: Listener,
  depth = 0,
): Lines {
  const { cursor } = stream;
  let isFound = false;
  await stream.read(() => cursor.take(OPEN_OBJECT) || cursor.fail('{'));
  for (let isFirst = true; await stream.read(() => cursor.hasItem(CLOSE_OBJECT, isFirst)); isFirst = false) {
    const [name, kind] = await stream.read(() => [cursor.readName(), cursor.peek()] as const);
    if (name === path[depth]) {
      isFound = true;
      yield* depth + 1 < path.length
        ? wrappedRecords(stream, { path, columns }, listener, depth + 1)
        : listedRecords(stream, columns);
    } else if (kind === OPEN_LIST) {
      let hasRecords = false;
      yield* eachItem(stream, OPEN_LIST, () => {
        hasRecords ||= cursor.peek() === OPEN_OBJECT;
        cursor.skipValue();
      });
      const other = [...path.slice(0, depth), name];
      if (hasRecords && !RECORDS_NAME.test(path[path.length - 1])) throw severalLists([path, other]);
      if (hasRecords) {
        const [read, unread] = [path, other].map((names) => excerpt(names.join('.')));
        listener.warn(`${stream.path}: the records in ${read} were read, and not those in ${unread}`);
      }
    } else await stream.read(() => cursor.skipValue());
  }
  if (!isFound) throw new BadText('the JSON names its columns, but has no list "data". Export it as JSON lines.');
}

/** Each member is a column: a list, or an object by row label. So the whole file must be at hand. */
export async function* transposedRecords(stream: JsonStream): Lines {
  const { cursor, out } = stream;
  const refusal = (problem: string) =>
    new BadText(
      `the JSON is stored by column, and ${problem}. Convert it with pandas: read_json(FILE).to_json('records.jsonl', orient='records', lines=True)`,
    );
  await stream.widen(LONGEST_RECORD_BYTES);
  const table = new Outline(cursor);
  if (!table.isWhole) throw refusal(`is larger than ${formatSize(LONGEST_RECORD_BYTES)}`);
  const { items, names } = table;
  if (items.length === MOST_LISTED_ITEMS) throw refusal(`has ${MOST_LISTED_ITEMS} columns or more`);
  const { kind } = items[0];
  if (items.some((column) => column.kind !== kind)) throw refusal('not all of its members are columns');
  const columns = items.map(({ name, start }) => ({ name: `${JSON.stringify(name)}:`, cells: cursor.fork(start + 1) }));
  const isCounted = items[0].names.every((label, row) => label === String(row));
  const labelName = isCounted || names.some((name) => ID_NAME.test(name)) ? undefined : '"id":';
  const [label, otherLabel] = [new Span(), new Span()];
  let isFirst = true;
  yield* stream.repeat(() => {
    const goingOn = columns.filter(({ cells }) => cells.hasItem(closerOf(kind), isFirst)).length;
    if (goingOn === 0) return false;
    if (goingOn < columns.length) throw refusal('its columns differ in length');
    columns.forEach(({ name, cells }, index) => {
      const own = index === 0 ? label : otherLabel;
      own.clear();
      if (kind === OPEN_OBJECT) cells.copyName(own);
      if (own.compare(label) !== 0) throw refusal('its columns differ in their rows');
      appendByte(out, index === 0 ? OPEN_OBJECT : COMMA);
      out.appendText(name);
      cells.copyValue(out);
    });
    if (labelName) out.appendText(`,${labelName}${label}`);
    out.appendText('}\n');
    isFirst = false;
    return true;
  });
}
