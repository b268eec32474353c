// Where queries come from. Each is yielded as soon as it is read, so that typed ones are answered at once.
import { readDescriptor } from '../lib/bytes/files.ts';
import { excerpt, InputError } from '../lib/errors.ts';
import type { Listener } from '../lib/input/text.ts';
import { readPersonalLines } from '../lib/text/word-list.ts';

export interface Request {
  id?: string;
  text: string;
  hasOperators: boolean;
}

export async function wholeFileQuery(path: string, listener: Listener): Promise<Request[]> {
  return [{ text: (await readPersonalLines(path, listener)).join('\n').trim(), hasOperators: true }];
}

/** The whole file is checked first, so that a bad line leaves no half of a run. */
export async function listedQueries(path: string, listener: Listener): Promise<Request[]> {
  const requests = new Map<string, Request>();
  for (const [index, line] of (await readPersonalLines(path, listener)).entries()) {
    if (line.trim() === '' || (requests.size === 0 && /^"?q?id"?\t"?(text|query)"?\s*$/i.test(line))) continue;
    const [, id, text] = /^\s*?([^\t]*?\S)\s*?\t(.*)$/s.exec(line) ?? [];
    const bad = (problem: string) => new InputError(`${path}, line ${index + 1}: ${problem}`);
    if (!id) throw bad(`${excerpt(line)} is not an id, a TAB and a query. For one query a line, use stdin.`);
    if (requests.has(id.trim())) throw bad(`the id ${excerpt(id)} is used twice. Give each query its own.`);
    requests.set(id.trim(), { id: id.trim(), text: text.trim(), hasOperators: false });
  }
  return [...requests.values()];
}

/** A query's id is its line number, from 1. */
export async function* typedQueries(beforeReading: () => void): AsyncGenerator<Request> {
  const { ReadlineTransform } = await import('readline-transform');
  const lines = new ReadlineTransform({ highWaterMark: 2 ** 30 });
  let number = 0;
  function* ready(): Generator<Request> {
    for (let line = lines.read(); line !== null; line = lines.read()) {
      number++;
      if (line.trim()) yield { id: String(number), text: line.trim(), hasOperators: true };
    }
  }
  beforeReading();
  for (const chunk of readDescriptor(0)) {
    await new Promise((resolve) => lines.write(Buffer.from(chunk), resolve));
    yield* ready();
    beforeReading();
  }
  await new Promise((resolve) => lines.end('\n', () => resolve(undefined)));
  yield* ready();
}
