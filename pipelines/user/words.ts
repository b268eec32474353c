// The library's `words`. It is a bundle of its own, which only the jobs that use it carry.
import { TermLister } from '../../algorithms/text/term-lister.ts';
import { checkWordOptions, WORD_RULES, wordOptions } from '../../algorithms/text/word-options.ts';
import { analyzerFrom, type Lexicons } from '../../algorithms/text/words.ts';
import type { WordOptions } from '../../lib/dataset-types.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { dashed, readValues } from '../../lib/options.ts';
import { MIB } from '../../lib/units.ts';

const VOCABULARY_BYTES = 48 * MIB;
const MOST_LISTERS = 4;
/** The kernel takes no word of a mebibyte, and is slower than a pattern on a few letters. */
const [SHORTEST_SCANNED, LONGEST_SCANNED] = [24, 256 * 1024];

const { stopwords: _file, ...knownOptions } = wordOptions;

/** A user's function cannot wait, and in a bundle `require` loads a lexicon on first use as `import()` does. */
const LEXICONS: Lexicons = {
  get stem() {
    return require('../../algorithms/text/lexicons/english-stemmer.ts').stem;
  },
  get stemmerFor() {
    return require('../../algorithms/text/lexicons/stemmers.ts').stemmerFor;
  },
  get lemmatize() {
    return require('../../algorithms/text/lexicons/lemmas.ts').lemmatize;
  },
};

type Cutter = (text: string) => string[];

let listerCount = 0;

function cutterFor(given: WordOptions): Cutter {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(knownOptions, dashed(name)));
  if (unknown) throw new InputError(`words has no option ${excerpt(unknown)}.`);
  const options = readValues(
    wordOptions,
    Object.fromEntries(Object.entries(given).map(([name, value]) => [dashed(name), value])),
  );
  checkWordOptions(options);
  const { language } = options;
  const stopWords = language ? require('../../algorithms/text/lexicons/stop-words.ts').stopWordsOf(language) : [];
  const analyzer = analyzerFrom({ ...options, stopWords, rules: WORD_RULES }, LEXICONS);
  // Each lister has a vocabulary, and a job that tries every language must not have sixteen.
  if (++listerCount > MOST_LISTERS) return analyzer.terms;
  const lister = new TermLister(analyzer, VOCABULARY_BYTES / listerCount);
  return (text) =>
    text.length < SHORTEST_SCANNED || text.length > LONGEST_SCANNED ? analyzer.terms(text) : lister.termsOf(text);
}

const cutters = new Map<string, Cutter>();

export function words(text: string, options: WordOptions = {}): string[] {
  if (typeof text !== 'string') throw new TypeError(`words takes a string, not ${text === null ? null : typeof text}`);
  let key = '';
  for (const name in options) key += name + options[name as keyof WordOptions];
  const cutter = cutters.get(key) ?? (cutters.set(key, cutterFor(options)).get(key) as Cutter);
  return cutter(text);
}
