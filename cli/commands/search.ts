// `millrace search`. It has a bundle and a parser of its own: a query should cost little more than starting Node,
// and to yargs `-word` would be four options.
import { fstatSync } from 'node:fs';
import { titleOption } from '../../formats/documents/form.ts';
import type { Listener } from '../../formats/input/format.ts';
import { writeAll } from '../../lib/bytes/files.ts';
import { InputError } from '../../lib/errors.ts';
import { type Options, readValues, type Values } from '../../lib/options.ts';
import { printable } from '../../lib/printable.ts';
import { writeStderr } from '../../lib/task/reporter.ts';
import { corpusOptions } from '../../pipelines/corpus.ts';
import { searchOptions } from '../../search/options.ts';
import { FORMATS } from '../../search/output/formats.ts';
import { readableFormat } from '../../search/output/readable.ts';
import { listedQueries, type Request, typedQueries, wholeFileQuery } from '../../search/queries.ts';
import { documentNamed } from '../../search/query/feedback.ts';
import { asksForSomething, type Query } from '../../search/query/query.ts';
import { readBoosts } from '../../search/ranks.ts';
import { Searcher } from '../../search/searcher.ts';
import { Index } from '../../search/store/reader.ts';
import { finish } from '../../search/work.ts';
import { loadPart } from '../installation.ts';
import type { withTemporaryIndex } from './index.ts';
import { runOptions } from './run-options.ts';

type SearchValues = Values<typeof searchOptions>;

const {
  output: _output,
  overwrite: _overwrite,
  explain: _explain,
  peek: _peek,
  resume: _resume,
  report: _report,
  stats: _stats,
  ...buildOptions
} = { ...corpusOptions, ...titleOption, ...runOptions };

const listener: Listener = { warn: (message) => writeStderr(`search: warning: ${printable(message)}`), count() {} };

/** Only -q and a word that starts with two dashes are options. */
function splitArguments(args: string[], spec: Options): { given: Record<string, string[]>; words: string[] } {
  const given: Record<string, string[]> = {};
  const words: string[] = [];
  for (let at = 0; at < args.length; at++) {
    if (args[at] === '--') return { given, words: [...words, ...args.slice(at + 1)] };
    const [, name, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(args[at] === '-q' ? '--quiet' : args[at]) ?? [];
    if (name === undefined) words.push(args[at]);
    else {
      if (!Object.hasOwn(spec, name))
        throw new InputError(`search has no option --${name}. See millrace search --help.`);
      const value = attached ?? (spec[name].placeholder ? args[++at] : 'true');
      if (value === undefined) throw new InputError(`--${name} takes ${spec[name].wanted}.`);
      given[name] = [...(given[name] ?? []), value];
    }
  }
  return { given, words };
}

export async function runSearch(args: string[]): Promise<void> {
  const { given, words } = splitArguments(args, { ...buildOptions, ...searchOptions });
  const options = readValues(searchOptions, given);
  if (options.why && options.format === 'trec') throw new InputError('--format trec has no place for --why.');
  if (options.corpus) {
    const requests = await readRequests(words, options);
    if (options.corpus.includes('-') && !Array.isArray(requests))
      throw new InputError('with --corpus -, name the query.');
    let index: Index | undefined;
    // An open index outlives its files, so nothing is left to tidy while queries are typed.
    const commandLine = loadPart<{ withTemporaryIndex: typeof withTemporaryIndex }>('command-line');
    await commandLine.withTemporaryIndex(options.corpus, given, (folder) => {
      index = new Index(folder);
    });
    return answer(index as Index, requests, options);
  }
  const misplaced = Object.keys(given).find((name) => !Object.hasOwn(searchOptions, name));
  if (misplaced)
    throw new InputError(`--${misplaced} is fixed when an index is built. Pass it to millrace index, or use --corpus.`);
  if (words.length === 0) throw new InputError('name an index, or pass --corpus. See millrace search --help.');
  return answer(new Index(words[0]), await readRequests(words.slice(1), options), options);
}

/** The tty module would load the network modules, so it is asked only about devices. */
async function isTerminal(descriptor: number): Promise<boolean> {
  return fstatSync(descriptor).isCharacterDevice() && (await import('node:tty')).isatty(descriptor);
}

async function readRequests(words: string[], options: SearchValues): Promise<Request[] | AsyncIterable<Request>> {
  const { 'query-file': file, queries, encoding } = options;
  if ([words.length > 0, file, queries].filter(Boolean).length > 1) {
    throw new InputError('give the query in one way only: as words, with --query-file or with --queries.');
  }
  if (options.like !== undefined && queries)
    throw new InputError('--like is one query, so it cannot go with --queries.');
  if (file) return wholeFileQuery(file, listener, encoding);
  if (queries) return listedQueries(queries, listener, encoding);
  if (words.length > 0 || options.like !== undefined) return [{ text: words.join(' '), hasOperators: true }];
  const isTyped = await isTerminal(0);
  return typedQueries(() => isTyped && writeAll(2, Buffer.from('search> ')), listener, encoding);
}

async function answer(
  index: Index,
  requests: Request[] | AsyncIterable<Request>,
  options: SearchValues,
): Promise<void> {
  const boosts = options.ranks
    ? await readBoosts(options.ranks, options['rank-weight'], index, listener, options.encoding)
    : undefined;
  const sentences = options.format === 'trec' ? undefined : options.sentences;
  const searcher = await Searcher.open(index, { ...options, sentences, boosts });
  const format =
    !options.format && (await isTerminal(1))
      ? readableFormat(searcher.analyzer, Math.min(100, process.stdout.columns || 80), process.stdout.hasColors())
      : FORMATS[options.format ?? 'tsv'];

  const original = options.like === undefined ? undefined : documentNamed(index, options.like);

  for await (const { id, text, hasOperators } of requests) {
    const words = finish(searcher.read(text, { hasOperators }));
    const query = original === undefined ? words : finish(searcher.like(original, words));
    const { hits, terms } = finish(searcher.search(query));
    // A list of queries is no person's typing.
    const suggestion = hasOperators && !options.quiet ? finish(searcher.suggest(query)) : undefined;
    const say = (note: string) => writeStderr(printable(`search: ${id === undefined ? '' : `query ${id}: `}${note}`));
    for (const note of query.notes) say(`warning: ${note}`);
    if (!options.quiet) notesOn(query, hits.length, suggestion).forEach(say);
    writeAll(1, Buffer.from(format({ id, text, terms, hits })));
  }
}

function notesOn(query: Query, hitCount: number, suggestion?: string): string[] {
  const { dropped, unknown } = query;
  const isQuestion = asksForSomething(query) || query.without !== undefined;
  return [
    dropped.length > 0 && `ignored as stop words, or by the index's other options: ${dropped.join(', ')}`,
    unknown.length > 0 && `in no document: ${unknown.join(', ')}`,
    hitCount === 0 && (isQuestion ? 'no document matches' : 'no word to look for'),
    suggestion !== undefined && `did you mean: ${suggestion.replace(/\s+/g, ' ')}`,
  ].filter((note) => note !== false);
}
