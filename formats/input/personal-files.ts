// Small files that people write: stop words, queries, lists of nodes. They may be saved in any encoding.
import { InputError } from '../../lib/errors.ts';
import { localPiece } from '../../lib/task/piece.ts';
import type { Listener } from './format.ts';
import { openText, type Text } from './text.ts';

/** Each line is yielded as soon as its end has arrived. */
export async function* linesOf(text: Text | undefined): AsyncGenerator<string> {
  const { ReadlineTransform } = await import('readline-transform');
  const lines = new ReadlineTransform();
  const ready: string[] = [];
  lines.on('data', (line) => ready.push(line));
  for await (const chunk of text?.chunks ?? []) {
    lines.write(Buffer.from(chunk));
    await new Promise(setImmediate);
    yield* ready.splice(0);
  }
  await new Promise((resolve) => lines.end().on('end', resolve));
  yield* ready;
}

export async function readPersonalLines(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const piece = localPiece({ file: { index: 0, id: path, path, isNamed: true } });
  const text = await openText(piece, listener, { wants: 'lines' }).catch((error) => {
    // --encoding may be meant for other files; it applies here only if this one cannot be read without it.
    if (encoding && error instanceof InputError) return openText(piece, listener, { wants: 'lines', encoding });
    throw error;
  });
  const lines: string[] = [];
  for await (const line of linesOf(text)) lines.push(line);
  return lines;
}

/** Words are separated by white space, commas or semicolons, and may be quoted. `# ` starts a comment line. */
export async function readWordList(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const lines = await readPersonalLines(path, listener, encoding);
  const entries = lines.filter((line) => !/^\s*#\s/.test(line)).flatMap((line) => line.split(/\s+/));
  const unquoted = entries.flatMap((entry) => entry.split(/[,;]/)).map((word) => word.replace(/^(["'])(.+)\1$/, '$2'));
  // Entries also stay as written, since `--tokens whitespace` makes a word of "," or "and,".
  return [...new Set([...entries, ...unquoted])].filter(Boolean);
}
