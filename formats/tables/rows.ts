import { Span } from '../../lib/bytes/span.ts';
import type { RecordText } from '../input/read-text.ts';
import { LONGEST_RECORD_BYTES, readRecordLines, readTextLines } from '../input/record-lines.ts';
import { hasOpenQuote } from '../input/sniff.ts';
import { splitFields } from './separators.ts';

const QUOTE = 0x22;

/** A quoted field that runs on for more lines than this has lost its closing quote. */
const MOST_LINES_IN_ROW = 1000;

export interface RowRules {
  separators: string;
  /** The lines of this piece that lie at or above the header. */
  headerLines: number;
  /** Otherwise a quoted field may hold line ends only if one does in the file's head, which keeps the file whole. */
  isMultiline?: boolean;
}

/** Calls `onRow` for each row that is not blank. A row is numbered by its first line. */
export async function readRows(
  text: RecordText,
  { separators, headerLines, isMultiline }: RowRules,
  onRow: (row: Span, lineInPiece: number) => void,
): Promise<void> {
  if (!isMultiline && !hasOpenQuote(text.head())) {
    await readRecordLines(text, (line, lineInPiece) => lineInPiece >= headerLines && onRow(line, lineInPiece));
    return;
  }
  let open: { text: string; number: number }[] = [];
  function give(row: Span, number: number): void {
    try {
      onRow(row, number);
    } catch (error) {
      text.reject(error);
    }
  }
  function take(line: { text: string; number: number }): void {
    open.push(line);
    const row = line.text.includes('"') || open.length === 1 ? open.map(({ text }) => text).join('\n') : undefined;
    if (row !== undefined && splitFields(row, separators)) {
      give(Span.of(row), open[0].number);
      open = [];
    } else if (open.length > MOST_LINES_IN_ROW || (row?.length ?? 0) > LONGEST_RECORD_BYTES) giveUp();
  }
  /** The first line is refused for its open quote, and those after it are rows of their own. */
  function giveUp(): void {
    const [first, ...rest] = open;
    open = [];
    give(Span.of(first.text), first.number);
    rest.forEach(take);
  }
  await readTextLines(text, (line, number) => {
    if (number < headerLines) return;
    if (open.length > 0 || line.content().includes(QUOTE)) take({ text: line.toString(), number });
    else give(line, number);
  });
  while (open.length > 0) giveUp();
}
