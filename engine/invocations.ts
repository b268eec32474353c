import { isAbsolute, join } from 'node:path';
import { argumentsOf, type Invocation, type SideFile } from '../lib/pipeline.ts';

export function bundlePath(bundle: string, programFolder: string): string {
  return isAbsolute(bundle) ? bundle : join(programFolder, `${bundle}.cjs`);
}

/** An invocation with nothing left to look up. A bundle is the first word. */
export interface CommandLine {
  words: string[];
  isBundle: boolean;
}

export function commandLineOf(
  invocation: Invocation,
  programFolder: string,
  pathOf: (sideFile: SideFile) => string,
): CommandLine {
  const args = argumentsOf(invocation).map((argument) => (typeof argument === 'string' ? argument : pathOf(argument)));
  if ('command' in invocation) return { words: args, isBundle: false };
  return { words: [bundlePath(invocation.bundle, programFolder), ...args], isBundle: true };
}
