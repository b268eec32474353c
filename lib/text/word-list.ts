import { InputError } from '../errors.ts';
import { localPiece } from '../input/piece.ts';
import { type Listener, openText } from '../input/text.ts';

/** The lines of a small file that a person wrote, in whichever encoding they saved it. */
export async function readPersonalLines(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const { ReadlineTransform } = await import('readline-transform');
  const piece = localPiece({ file: { index: 0, id: path, path, isNamed: true } });
  const text = await openText(piece, listener).catch((error) => {
    // --encoding describes the documents; it applies here only if this file cannot be read without it.
    if (encoding && error instanceof InputError) return openText(piece, listener, encoding);
    throw error;
  });
  const lines = new ReadlineTransform({ breakMatcher: /\r\n|[\r\n]/ });
  for await (const chunk of text?.chunks ?? []) lines.write(Buffer.from(chunk));
  return lines.end().toArray();
}

/** Words are separated by white space, commas or semicolons, and may be quoted. `# ` starts a comment line. */
export async function readWordList(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const lines = await readPersonalLines(path, listener, encoding);
  const entries = lines.filter((line) => !/^\s*#\s/.test(line)).flatMap((line) => line.split(/\s+/));
  const unquoted = entries.flatMap((entry) => entry.split(/[,;]/)).map((word) => word.replace(/^(["'])(.+)\1$/, '$2'));
  // Entries also stay as written, since `--tokens whitespace` makes a word of "," or "and,".
  return [...new Set([...entries, ...unquoted])].filter(Boolean);
}
