// What a job does with a format, which depends on what the job wants.
import type { InputFile, Reading } from '../../lib/task/piece.ts';
import type { Format } from './format.ts';

/** What becomes of a recognised file: its format is read, it is taken as plain text, or it is of no use to the job. */
export function treatmentOf(format: Format, { wants, keepsMarkup }: Reading): 'read' | 'plain' | 'refuse' {
  const { holds, isText, isMarkup, remedy } = format;
  if (isText && (wants === 'lines' || (isMarkup && keepsMarkup))) return 'plain';
  const hasText = holds === 'prose' || (holds === 'table' && (wants === 'lines' || isMarkup));
  const isWanted = wants === 'lines' || wants === 'prose' ? hasText : holds === wants || holds === 'table';
  if (isWanted && !remedy) return 'read';
  return isText && wants === 'prose' ? 'plain' : 'refuse';
}

const ADVICE: Record<Format['holds'], string> = {
  prose: 'A text job reads it with --docs files or --docs paragraphs.',
  table: 'Name it alone, and leave out --docs.',
  graph: 'It is input for millrace pagerank.',
  baskets: 'It is input for millrace itemsets and millrace rules.',
  files: 'Name it as an input of the millrace command, which unpacks it.',
  other: 'Convert it to text, or pass --encoding if it is text.',
};

/** Says what a file is, and what to do with it, where a job cannot use it as that. */
export function misfit({ path }: InputFile, format: Format | undefined): [problem: string, remedy: string] {
  if (!format) return [`${path} is not text: it looks like binary data`, ADVICE.other];
  const problem = format.isText ? `${path} is ${format.name}` : `${path} is not text: it looks like ${format.name}`;
  return [problem, format.remedy ?? ADVICE[format.holds]];
}

/** Records in markup are only visible text to a job that wants no columns. */
export function asWanted(format: Format, { wants }: Reading): Format {
  return wants === 'prose' && format.isMarkup && format.holds === 'table'
    ? { ...format, holds: 'prose', reader: 'html', rows: undefined }
    : format;
}
