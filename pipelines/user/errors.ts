import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { relative } from 'node:path';
import { errorCode, isDiskFull } from '../../lib/errors.ts';

/** An exception from a user's code, as one line that says where in their source it came from. */
export function describeThrow(error: unknown, context: string): unknown {
  // Ours or a combiner's, thrown from within `emit` or the values.
  if (
    isDiskFull(error) ||
    (error as { exitCode?: number })?.exitCode ||
    (error as { recordNumber?: number })?.recordNumber ||
    (error as { syscall?: string })?.syscall === 'write'
  )
    return error;
  const place = error instanceof Error ? sourcePlace(error.stack ?? '') : undefined;
  const what = String(error).replace(/\nRequire stack:.*/s, '');
  return new Error(`${context}: ${what}${place ? ` (${place})` : ''}${packageAdvice(error, place)}`, { cause: error });
}

/** A bundle holds a package's code, but not the files that it looks for beside that code. */
function packageAdvice(error: unknown, place = ''): string {
  const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(place)?.[1];
  if (!name || !['ENOENT', 'MODULE_NOT_FOUND'].includes(errorCode(error) ?? '')) return '';
  return (
    `. The package ${name} is bundled into the job without its data files. If this is one of them, load the package ` +
    `where it lies, with createRequire(import.meta.url)('${name}') from node:module; on a cluster, every machine must ` +
    "then have it at that path. Or import the data as a .json or .txt file, which the job's bundle then holds."
  );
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
