import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { isDiskFull } from '../../lib/errors.ts';

/** An exception from a user's code, as one line that says where in their source it came from. */
export function describeThrow(error: unknown, context: string): unknown {
  // Ours, thrown from within `emit` or the values.
  if (
    isDiskFull(error) ||
    (error as { exitCode?: number })?.exitCode ||
    (error as { syscall?: string })?.syscall === 'write'
  )
    return error;
  const place = error instanceof Error ? sourcePlace(error.stack ?? '') : undefined;
  return new Error(`${context}: ${String(error)}${place ? ` (${place})` : ''}`, { cause: error });
}

/** A job's bundle ends in a source map, which covers the user's files alone. */
function sourcePlace(stack: string): string | undefined {
  const frames = [...stack.matchAll(/(\/[^\n(]*job\.cjs):(\d+):(\d+)\)?$/gm)];
  if (frames.length === 0) return undefined;
  const map = new SourceMap(
    JSON.parse(Buffer.from(readFileSync(frames[0][1], 'utf8').split('base64,').at(-1) as string, 'base64').toString()),
  );
  for (const [, , line, column] of frames) {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if ('originalSource' in entry && entry.generatedLine === Number(line) - 1)
      return `${entry.originalSource}:${entry.originalLine + 1}`;
  }
  return undefined;
}
