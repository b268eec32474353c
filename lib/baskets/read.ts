// Baskets as people have them: a line for each basket, or a row for each item.
import { Span } from '../bytes/span.ts';
import { BadRecord, LONGEST_RECORD_BYTES } from '../documents/form.ts';
import { withPlaceOfFault } from '../documents/read.ts';
import { readRecordLines } from '../documents/record-lines.ts';
import { excerpt } from '../errors.ts';
import type { Piece } from '../input/piece.ts';
import { readRecords } from '../input/raw-bytes.ts';
import { openText, type Text } from '../input/text.ts';
import { LineFields } from '../tables/line-fields.ts';
import { SEPARATORS, splitFields } from '../tables/separators.ts';
import type { MapTask } from '../task/program.ts';
import { type Dialect, findLineDialect, findPairDialect, type PairDialect } from './dialect.ts';
import type { BasketLineOptions, PairOptions } from './options.ts';

const QUOTE = 0x22;

/** A quoted field that runs on for more lines than this has lost its closing quote. */
const MOST_LINES_IN_ROW = 1000;

async function readPieces<Found extends Dialect>(
  { pieces, reporter }: MapTask,
  encoding: string | undefined,
  findDialect: (head: string) => Found,
  read: (text: Text, dialect: Found, piece: Piece) => Promise<unknown>,
): Promise<void> {
  for await (const piece of pieces) {
    const text = await openText(piece, reporter, encoding);
    if (!text) continue;
    await withPlaceOfFault(piece, () => {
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
    options.encoding,
    (head) => findLineDialect(head, options),
    (text, { separator, headerLines, looksLikePairs }, piece) => {
      if (looksLikePairs)
        task.reporter.warn(`${piece.file.path} starts like a sales export; if it is one, pass --baskets pairs`);
      const items = new LineFields(SEPARATORS[separator]);
      const isDoubtful = separator === 'space' && !options.separator;
      const doubt = `${piece.file.path} holds commas or semicolons, but its items were cut at spaces; if that is wrong, pass --separator`;
      const chunks = isDoubtful ? watching(text.chunks, () => task.reporter.warn(doubt)) : text.chunks;
      return readRecordLines({ ...text, chunks }, (line, lineInPiece) => {
        if (lineInPiece < headerLines) return;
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
    options.encoding,
    (head) => findPairDialect(head, options),
    (text, { separator, headerLines, columns, width }) => {
      const row = new LineFields(SEPARATORS[separator]);
      return readQuotedRows(text, SEPARATORS[separator], headerLines, (line, lineInPiece) => {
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
      });
    },
  );
}

/** Joins the lines of a row whose quoted field holds line ends. A row is numbered by its first line. */
async function readQuotedRows(
  text: Text,
  separators: string,
  headerLines: number,
  onRow: (row: Span, lineInPiece: number) => void,
): Promise<void> {
  let open: { text: string; line: number } | undefined;
  await readRecordLines(text, (line, lineInPiece) => {
    if (lineInPiece < headerLines) return;
    if (!open && !line.content().includes(QUOTE)) return onRow(line, lineInPiece);
    const row = open ? { ...open, text: `${open.text}\n${line}` } : { text: line.toString(), line: lineInPiece };
    const mayGoOn = lineInPiece - row.line < MOST_LINES_IN_ROW && row.text.length < LONGEST_RECORD_BYTES;
    open = mayGoOn && !splitFields(row.text, separators) ? row : undefined;
    if (!open) onRow(Span.of(row.text), row.line);
  });
  if (open) onRow(Span.of(open.text), open.line);
}
