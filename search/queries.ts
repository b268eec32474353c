// Where queries come from.

import type { Listener } from '../formats/input/format.ts';
import { linesOf, readPersonalLines } from '../formats/input/personal-files.ts';
import { openText } from '../formats/input/text.ts';
import { type PersonalColumns, type PersonalRow, readPersonalTable } from '../formats/tables/personal-table.ts';
import { excerpt } from '../lib/errors.ts';
import { stdinPiece } from '../lib/task/piece.ts';

export interface Request {
  id?: string;
  text: string;
  hasOperators: boolean;
}

export async function wholeFileQuery(path: string, listener: Listener, encoding?: string): Promise<Request[]> {
  return [{ text: (await readPersonalLines(path, listener, encoding)).join('\n').trim(), hasOperators: true }];
}

const COLUMNS: PersonalColumns = {
  keys: ['id', '_id', 'qid', 'query_id', 'query id', 'query-id', 'queryid', 'question_id', 'topic_id', 'topic'],
  values: ['text', 'query', 'question', 'query_text', 'title'],
  mayLackKeys: true,
};

/** The whole file is checked first, so that a bad line leaves no half of a run. */
export function listedQueries(path: string, listener: Listener, encoding?: string): Promise<Request[]> {
  return readPersonalTable(path, COLUMNS, listener, encoding, requestsOf);
}

function requestsOf(rows: PersonalRow[]): Request[] {
  if (
    rows.length > 1 &&
    rows.every(({ key, value = '' }) => /^\S*\d$/.test(value) && !/^\S*\d$/.test(key)) &&
    rows.some(({ key }) => key.includes(' '))
  ) {
    rows[0].refuse('the queries seem to stand before their ids. Swap the columns, or add the header `text TAB id`.');
  }
  const requests = new Map<string, Request>();
  for (const { line, key: id, value: text, refuse } of rows) {
    if (!id || text === undefined)
      refuse(
        `${excerpt(line)} is not an id, a TAB and a query. For other separators, add the header id,text. For one query a line, use stdin.`,
      );
    if (requests.has(id)) refuse(`the id ${excerpt(id)} is used twice. Give each query its own.`);
    requests.set(id, { id, text: text as string, hasOperators: false });
  }
  return [...requests.values()];
}

/** Each is yielded as soon as it is read. Its id is its line number, from 1. */
export async function* typedQueries(
  prompt: () => void,
  listener: Listener,
  encoding?: string,
): AsyncGenerator<Request> {
  let number = 0;
  prompt();
  for await (const line of linesOf(
    await openText({ ...stdinPiece(), isLive: true }, listener, { wants: 'lines', encoding }),
  )) {
    number++;
    if (line.trim()) yield { id: String(number), text: line.trim(), hasOperators: true };
    prompt();
  }
}
