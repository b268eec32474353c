// Baskets as people have them: a line for each basket, or a row for each item.
import { excerpt } from '../../lib/errors.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { readRecords } from '../input/raw-bytes.ts';
import { BadRecord, type ReadingOptions, type RecordText, readText } from '../input/read-text.ts';
import { LineFields } from '../tables/line-fields.ts';
import { readRows } from '../tables/rows.ts';
import { SEPARATORS } from '../tables/separators.ts';
import { type Dialect, findLineDialect, findPairDialect, type PairDialect } from './dialect.ts';
import type { BasketLineOptions, PairOptions } from './options.ts';

async function readPieces<Found extends Dialect>(
  { pieces, reporter }: MapTask,
  options: ReadingOptions,
  findDialect: (head: string) => Found,
  read: (text: RecordText, dialect: Found, piece: Piece) => Promise<unknown>,
): Promise<void> {
  for await (const piece of pieces) {
    await readText(piece, reporter, { ...options, wants: 'baskets' }, (text) => {
      const dialect = findDialect(text.head());
      if (piece.start === 0) reporter.note(`items are separated by ${dialect.separator}s (--separator)`);
      if (piece.start === 0 && dialect.header) {
        reporter.note(`${piece.file.path}: ${excerpt(dialect.header)} is taken as a header (--header)`);
      }
      return read(text, { ...dialect, headerLines: dialect.headerLines - text.linesAbove() }, piece);
    });
  }
}

/** A basket's fields may be empty or repeated, but it has at least one item. */
export function readBaskets(
  task: MapTask,
  options: BasketLineOptions & { records: boolean },
  onBasket: (items: LineFields) => void,
): Promise<void> {
  if (options.records) {
    const items = new LineFields('\t');
    return readRecords(task.pieces, ({ line }) => {
      items.readRecord(line);
      onBasket(items);
    });
  }
  return readPieces(
    task,
    options,
    (head) => findLineDialect(head, options),
    (text, { separator, headerLines, looksLikePairs }, piece) => {
      if (looksLikePairs)
        task.reporter.warn(`${piece.file.path} starts like a sales export; if it is one, pass --baskets pairs`);
      const items = new LineFields(SEPARATORS[separator]);
      const isDoubtful = separator === 'space' && !options.separator;
      const doubt = `${piece.file.path} holds commas or semicolons, but its items were cut at spaces; if that is wrong, pass --separator`;
      const chunks = isDoubtful ? watching(text.chunks, () => task.reporter.warn(doubt)) : text.chunks;
      const rules = { separators: SEPARATORS[separator], headerLines, isMultiline: options.multiline };
      return readRows({ ...text, chunks }, rules, (line, lineInPiece) => {
        items.read(line, lineInPiece);
        if (items.count > 0) onBasket(items);
      });
    },
  );
}

/** The head of a file, which decides the separator, may have only baskets of one item. */
async function* watching(chunks: AsyncIterable<Buffer>, onSeparator: () => void): AsyncGenerator<Buffer> {
  let isSeen = false;
  for await (const chunk of chunks) {
    isSeen ||= chunk.includes(0x2c) || chunk.includes(0x3b);
    yield chunk;
  }
  if (isSeen) onSeparator();
}

/** Reads whole files only, since a quoted field may hold line ends. The pair's fields are `columns.id` and `.item`. */
export function readPairs(
  task: MapTask,
  options: PairOptions,
  onPair: (row: LineFields, columns: PairDialect['columns']) => void,
): Promise<void> {
  return readPieces(
    task,
    options,
    (head) => findPairDialect(head, options),
    (text, { separator, headerLines, columns, width }) => {
      const row = new LineFields(SEPARATORS[separator]);
      return readRows(
        text,
        { separators: SEPARATORS[separator], headerLines, isMultiline: true },
        (line, lineInPiece) => {
          row.read(line, lineInPiece);
          if (row.count === 0) return;
          const refuse = (problem: string) => new BadRecord(lineInPiece, `${excerpt(line.toString())} ${problem}`);
          if (row.isEmpty(columns.id) || row.isEmpty(columns.item)) {
            const wanted = `a basket's id in column ${columns.id + 1} and an item in column ${columns.item + 1}`;
            throw refuse(`does not have ${wanted}. Fill them in, or pass --separator, --id-field or --item-field.`);
          }
          if (row.count > width && !row.isEmpty(row.count - 1)) {
            throw refuse(
              `has ${row.count} columns, unlike the first row. Put names that hold a ${separator} in double quotes.`,
            );
          }
          onPair(row, columns);
        },
      );
    },
  );
}
