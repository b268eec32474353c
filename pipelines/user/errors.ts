import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { relative } from 'node:path';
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

const FRAME = /(?:\(|at )(?:file:\/\/)?(\/[^\n(]*):(\d+):(\d+)\)?$/gm;

let bundleMap: SourceMap | undefined;

/**
 * The first place of the stack that is in the user's own files. A job's bundle ends in a source map, which covers
 * those alone.
 */
export function sourcePlace(stack: string): string | undefined {
  const frames = [...stack.matchAll(FRAME)];
  const inBundle = frames.filter(([, path]) => path.endsWith('job.cjs'));
  if (inBundle.length === 0) {
    const frame = frames.find(([, path]) => !/\/library\.cjs$/.test(path));
    return frame && `${relative('.', frame[1])}:${frame[2]}`;
  }
  bundleMap ??= new SourceMap(
    JSON.parse(
      Buffer.from(readFileSync(inBundle[0][1], 'utf8').split('base64,').at(-1) as string, 'base64').toString(),
    ),
  );
  for (const [, , line, column] of inBundle) {
    const entry = bundleMap.findEntry(Number(line) - 1, Number(column) - 1);
    if ('originalSource' in entry && entry.generatedLine === Number(line) - 1)
      return `${entry.originalSource}:${entry.originalLine + 1}`;
  }
  return undefined;
}
