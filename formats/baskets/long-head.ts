// A matrix of some thousand items has a header that is longer than a file's head.
import { countLineEnds } from '../../lib/records/line-batches.ts';
import type { Piece } from '../../lib/task/piece.ts';
import { MIB } from '../../lib/units.ts';
import { discard, peek } from '../input/chunks.ts';
import type { RecordText } from '../input/read-text.ts';
import { openText } from '../input/text.ts';

const LONG_HEAD_BYTES = 2 * MIB;
const FEWEST_LINES = 20;
const SILENT = { warn() {}, count() {} };

/** The same text, with a longer head if the usual one has too few lines to judge by. */
export async function withLongHead(text: RecordText, piece: Piece, encoding?: string): Promise<RecordText> {
  if (!text.isLong || text.head().split('\n', FEWEST_LINES).length === FEWEST_LINES) return text;
  const whole = { ...piece, start: 0, isPartial: false, startsAfterLine: false, bytes: piece.fromStart };
  const source = piece.isPartial ? await openText(whole, SILENT, { wants: 'baskets', encoding }) : text;
  const { head, chunks } = await peek(source?.chunks ?? [], LONG_HEAD_BYTES);
  const lines = new TextDecoder().decode(head, { stream: true }).split('\n', FEWEST_LINES + 1);
  const start = lines.join('\n');
  const longer = { ...text, head: () => start, isLong: head.length === LONG_HEAD_BYTES || lines.length > FEWEST_LINES };
  if (!piece.isPartial) return { ...longer, chunks };
  await discard(chunks);
  if (piece.start === 0) return longer;
  const stored = await peek(piece.fromStart(), Math.min(piece.start, LONG_HEAD_BYTES));
  const linesAbove = countLineEnds(stored.head) + (piece.startsAfterLine ? 1 : 0);
  await discard(stored.chunks);
  return { ...longer, linesAbove: () => linesAbove };
}
