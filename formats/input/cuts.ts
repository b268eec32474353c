// Whether several tasks can share a file, as far as its first bytes tell.
import type { Cut, InputFile } from '../../lib/task/piece.ts';
import { isPacked } from './raw-bytes.ts';
import { formatOf, headOf, nameOf } from './recognise.ts';
import { decodesByLine, endsLinesWithCr, hasOpenQuote, sniff } from './sniff.ts';

/** Whether a task can start at any line that it is given, which is all that Hadoop's splits promise. */
export function isCutAtLines(cut: Cut): boolean {
  return cut !== 'never' && cut !== 'paragraphs' && cut !== 'records';
}

export function canCut(head: Buffer, file: InputFile, cut: Cut): boolean {
  if (cut === 'never' || isPacked(head, file.path)) return false;
  if (cut === 'bytes') return true;
  const sniffed = sniff(head);
  if (sniffed.kind !== 'text' || !decodesByLine(sniffed.encoding) || endsLinesWithCr(head)) return false;
  const format = formatOf(file, headOf(head, nameOf(file), sniffed));
  if (format && !file.convertedFrom && (!format.isText || (format.reader && cut !== 'text'))) return false;
  return cut !== 'rows' || format?.rows === 'jsonl' || !hasOpenQuote(head.toString());
}
