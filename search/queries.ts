// Where queries come from.
import { excerpt } from '../lib/errors.ts';
import { linesOf, readPersonalLines, readPersonalRows } from '../lib/input/personal-files.ts';
import { stdinPiece } from '../lib/input/piece.ts';
import { type Listener, openText } from '../lib/input/text.ts';

export interface Request {
  id?: string;
  text: string;
  hasOperators: boolean;
}

export async function wholeFileQuery(path: string, listener: Listener, encoding?: string): Promise<Request[]> {
  return [{ text: (await readPersonalLines(path, listener, encoding)).join('\n').trim(), hasOperators: true }];
}

/** The whole file is checked first, so that a bad line leaves no half of a run. */
export async function listedQueries(path: string, listener: Listener, encoding?: string): Promise<Request[]> {
  const rows = await readPersonalRows(path, listener, encoding);
  const hasHeader = /^q?id\t(text|query)$/i.test(rows[0]?.cells.join('\t').trim());
  const requests = new Map<string, Request>();
  for (const { line, cells, refuse } of rows.slice(hasHeader ? 1 : 0)) {
    const [id, ...words] = cells;
    if (!id || words.length === 0)
      refuse(`${excerpt(line)} is not an id, a TAB and a query. For one query a line, use stdin.`);
    if (requests.has(id)) refuse(`the id ${excerpt(id)} is used twice. Give each query its own.`);
    requests.set(id, { id, text: words.join(' ').trim(), hasOperators: false });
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
  for await (const line of linesOf(await openText({ ...stdinPiece(), isLive: true }, listener, encoding))) {
    number++;
    if (line.trim()) yield { id: String(number), text: line.trim(), hasOperators: true };
    prompt();
  }
}
