import { escapeField } from '../../lib/records/escape.ts';
import type { Hit } from '../searcher.ts';

export interface Result {
  /** Only when there may be several queries. */
  id?: string;
  text: string;
  terms: Set<string>;
  hits: Hit[];
}

export type Format = (result: Result) => string;

function columns(separator: string, field: (text: string) => string): Format {
  return ({ id, hits }) =>
    hits
      .map(({ doc, score, sentence, sentenceScore, why }) => {
        const shares = why?.map(({ term, share }) => `${field(term)}=${share}`).join(' ');
        const cells = [id && escapeField(id), escapeField(doc), score, field(sentence), sentenceScore, shares];
        return `${cells.filter((cell) => cell !== undefined).join(separator)}\n`;
      })
      .join('');
}

/** Evaluators cut a line at any white space. */
function trecWord(text: string): string {
  return /\s/.test(text) ? text.replace(/\s/g, encodeURIComponent) : text;
}

function trec({ id = '1', hits }: Result): string {
  const start = `${trecWord(id)} Q0 `;
  let lines = '';
  for (let at = 0; at < hits.length; at++)
    lines += `${start}${trecWord(hits[at].doc)} ${at + 1} ${hits[at].score} millrace\n`;
  return lines;
}

export const FORMATS = {
  tsv: columns('\t', escapeField),
  json: ({ id, text, hits }) => `${JSON.stringify({ id, query: text, hits })}\n`,
  trec,
  plain: columns(' ', String),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
