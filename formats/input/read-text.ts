// Reads a piece of a user's file, and gives each fault in it a file and a line.
import { BadText, InputError } from '../../lib/errors.ts';
import { flag, type Values } from '../../lib/options.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import type { Piece, Reading } from '../../lib/task/piece.ts';
import { plural } from '../../lib/units.ts';
import { skippingRest } from './convert.ts';
import { encodingOption } from './decode.ts';
import type { Listener } from './format.ts';
import { type Opening, openText, type Text } from './text.ts';

export const readingOptions = {
  encoding: encodingOption,
  'skip-bad-records': flag('Count and pass over records that cannot be read, instead of stopping'),
};

export type ReadingOptions = Partial<Values<typeof readingOptions>>;

const SKIPPED_COUNTER = 'bad records skipped';
const MOST_NAMED_SKIPS = 3;

/** A reader knows only where it is in its piece. */
export class BadRecord extends Error {
  constructor(
    readonly lineInPiece: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Pacing {
  /** Awaited after each chunk, by a reader whose records may pile up. */
  pace?(): Promise<void>;
}

export interface RecordText extends Text {
  /** Throws the error, unless it is a bad record and those are skipped. */
  reject(error: unknown): void;
}

/** Undefined if a damaged file is an error. */
export function damageHandler(options: ReadingOptions, listener: Listener): ((problem: string) => void) | undefined {
  return options['skip-bad-records'] ? skippingRest(listener, SKIPPED_COUNTER) : undefined;
}

/** Does not call `read` for a binary file that came from a folder. */
export async function readText(
  piece: Piece,
  listener: Listener,
  options: ReadingOptions & Reading & Pacing & Pick<Opening, 'onTitle'>,
  read: (text: RecordText) => Promise<unknown>,
): Promise<void> {
  const { path } = piece.file;
  const skips = options['skip-bad-records'];
  const text = await openText(piece, listener, { ...options, onDamage: damageHandler(options, listener) });
  if (!text) return;
  if (options.pace) text.chunks = paced(text.chunks, options.pace);
  const named: BadRecord[] = [];
  let skippedCount = 0;
  function reject(error: unknown): void {
    if (!skips || !(error instanceof BadRecord)) throw error;
    if (skippedCount++ < MOST_NAMED_SKIPS) named.push(error);
  }
  const unit = (text.isConverted && text.format?.unit) || 'line';
  const describe = async ({ lineInPiece, message }: BadRecord) =>
    `${path}, ${unit} ${(await countLinesBefore(piece)) + lineInPiece + 1}: ${message}`;

  try {
    await read(Object.assign(text, { reject }));
  } catch (error) {
    if (error instanceof BadRecord) throw new InputError(await describe(error));
    throw error instanceof BadText ? new InputError(`${path}: ${error.message}`) : error;
  }
  for (const bad of named) listener.warn(`skipped ${await describe(bad)}`);
  if (skippedCount > named.length)
    listener.warn(
      `skipped ${plural(skippedCount - named.length, 'more bad record')} in ${path}${piece.isPartial ? `, from byte ${piece.start} on` : ''}`,
    );
  listener.count(SKIPPED_COUNTER, skippedCount);
}

async function* paced(chunks: AsyncIterable<Buffer>, pace: () => Promise<void>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    yield chunk;
    await pace();
  }
}

/** Reads the file again up to the piece, which only a message about a fault is worth. */
async function countLinesBefore(piece: Piece): Promise<number> {
  let lines = piece.startsAfterLine ? 1 : 0;
  let unread = piece.start;
  if (unread === 0) return 0;
  for await (const chunk of piece.fromStart()) {
    lines += countLineEnds(chunk.subarray(0, unread));
    unread -= chunk.length;
    if (unread <= 0) break;
  }
  return lines;
}
