// The command line of hadoop-streaming.jar.
import { excerpt } from '../../lib/errors.ts';
import type { Options } from '../../lib/options.ts';
import { Refusal, type Warn } from '../errors.ts';

type Arity = 'none' | 'one' | 'repeated' | 'several';

const GENERIC = {
  D: 'repeated',
  conf: 'repeated',
  fs: 'one',
  jt: 'one',
  files: 'one',
  archives: 'one',
  libjars: 'one',
  tokenCacheFile: 'one',
} satisfies Record<string, Arity>;

const STREAMING = {
  input: 'several',
  output: 'one',
  mapper: 'one',
  combiner: 'one',
  reducer: 'one',
  numReduceTasks: 'one',
  inputformat: 'one',
  outputformat: 'one',
  partitioner: 'one',
  inputreader: 'one',
  io: 'one',
  cmdenv: 'repeated',
  mapdebug: 'one',
  reducedebug: 'one',
  lazyOutput: 'none',
  background: 'none',
  verbose: 'none',
  debug: 'none',
  help: 'none',
  info: 'none',
  file: 'several',
  cacheFile: 'repeated',
  cacheArchive: 'repeated',
  jobconf: 'repeated',
  dfs: 'one',
  additionalconfspec: 'one',
} satisfies Record<string, Arity>;

const REPLACEMENTS: Record<string, string> = {
  file: '-files',
  cacheFile: '-files',
  cacheArchive: '-archives',
  jobconf: '-D',
  dfs: '-fs',
  additionalconfspec: '-conf',
};

const ARITIES: Record<string, Arity> = { ...GENERIC, ...STREAMING };

/** Each option's values, in order. */
export type StreamingArguments = Partial<Record<keyof typeof GENERIC | keyof typeof STREAMING, string[]>>;

/** `own` are Millrace's options, which start with two dashes. Their values come back apart. */
export function parseStreamingArguments(
  given: string[],
  own: Options,
  warn: Warn,
): { args: StreamingArguments; ownValues: Record<string, string> } {
  const words = given
    .slice(given[0] === 'streamjob' ? 1 : 0)
    .flatMap((word) => (/^-D./s.test(word) ? ['-D', word.slice(2)] : [word]));
  const args: Record<string, string[]> = {};
  const ownValues: Record<string, string> = {};
  const nameOf = (word = '') => /^--?([^=]+)/.exec(word)?.[1] ?? '';
  const isOption = (word: string) => Object.hasOwn(ARITIES, nameOf(word)) || Object.hasOwn(own, nameOf(word));
  let isPastGeneric = false;

  for (let at = 0; at < words.length; ) {
    const word = words[at++];
    const name = nameOf(word);
    if (!isOption(word)) {
      const hint = word.startsWith('-')
        ? 'See millrace streaming --help.'
        : "Put a command and its arguments in one pair of quotes: -mapper 'python3 map.py'.";
      throw new Refusal(`${excerpt(word)} is not an option of Hadoop Streaming. ${hint}`);
    }
    const arity = Object.hasOwn(own, name) ? (own[name].placeholder ? 'one' : 'none') : ARITIES[name];
    const values = word.includes('=') ? [word.slice(word.indexOf('=') + 1)] : [];
    const wantsMore = () => arity === 'several' || (arity !== 'none' && values.length === 0);
    while (wantsMore() && at < words.length && !isOption(words[at]) && !(values.length > 0 && /^-./.test(words[at]))) {
      values.push(words[at++]);
    }
    if (arity !== 'none' && values.length === 0) throw new Refusal(`${word} needs a value.`);
    if (Object.hasOwn(own, name)) {
      ownValues[name] = values[0] ?? 'true';
      continue;
    }
    if (!Object.hasOwn(GENERIC, name)) isPastGeneric = true;
    else if (isPastGeneric)
      warn(`Hadoop takes -${name} only before -input, -mapper and the other streaming options; move it to the front`);
    if (Object.hasOwn(REPLACEMENTS, name)) warn(`-${name} is deprecated; use ${REPLACEMENTS[name]}`);
    if (arity === 'one' && args[name])
      warn(`-${name} is given again, and only the first counts; ${excerpt(values[0])} is ignored`);
    else args[name] = [...(args[name] ?? []), ...values];
  }
  return { args, ownValues };
}

/** No shell reads a command. Only a space separates words, every quote ends one, and empty words are dropped. */
export function splitCommand(command: string): { word: string; isQuoted: boolean }[] {
  return Array.from(command.matchAll(/"([^"]*)"?|'([^']*)'?|[^ '"]+/g), ([whole, double, single]) => ({
    word: double ?? single ?? whole,
    isQuoted: (double ?? single) !== undefined,
  })).filter(({ word }) => word !== '');
}
