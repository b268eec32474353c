import { SCHEMES } from '../../algorithms/postings/weights.ts';
import { excerpt } from '../../lib/errors.ts';
import { readValues } from '../../lib/options.ts';
import { formatCount } from '../../lib/units.ts';
import { type Mark, marksIn } from '../marks.ts';
import { MODEL_NAMES } from '../models.ts';
import { searchOptions } from '../options.ts';
import { parseQuery, type Query } from '../query.ts';
import { Searcher } from '../searcher.ts';
import type { Index } from '../store/reader.ts';
import type { DocumentAnswer, IndexAnswer, SearchAnswer } from './answers.ts';

const LIMITS = { queryLength: 1000, size: 100, depth: 1000 };

const DEFAULTS = readValues(searchOptions, {});
const LONGEST_SENTENCE = 400;
const LONGEST_TEXT = 200_000;
const DISTINCTIVE_TERMS = 15;
const MOST_COMPLETIONS_WEIGHED = 200;

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function wholeNumber(
  parameters: URLSearchParams,
  name: string,
  least: number,
  most: number,
  fallback?: number,
): number {
  const text = parameters.get(name) ?? String(fallback ?? '');
  if (/^\d{1,10}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new HttpError(400, `${name} takes a whole number from ${least} to ${most}, not ${excerpt(text)}.`);
}

export class SearchApi {
  private constructor(
    private readonly name: string,
    private readonly index: Index,
    private readonly searcher: Searcher,
  ) {}

  static async open(name: string, index: Index): Promise<SearchApi> {
    return new SearchApi(name, index, await Searcher.open(index, DEFAULTS));
  }

  describe(): IndexAnswer {
    const { documents, terms, words } = this.index.manifest;
    return { name: this.name, documents, terms, words, models: MODEL_NAMES, limits: LIMITS };
  }

  search(parameters: URLSearchParams): SearchAnswer {
    const model = MODEL_NAMES.find((name) => name === (parameters.get('model') ?? DEFAULTS.model));
    if (!model) throw new HttpError(400, `model takes one of ${MODEL_NAMES.join(', ')}.`);
    const size = wholeNumber(parameters, 'size', 1, LIMITS.size, DEFAULTS.top);
    const lastPage = Math.floor(LIMITS.depth / size);
    const page = wholeNumber(parameters, 'page', 1, lastPage, 1);
    const { text, query, completed } = this.readQuery(parameters);
    const searcher = this.searcher.with({ ...DEFAULTS, model, top: page * size + 1 });
    const { hits, documents, unknown } = searcher.search(query, (page - 1) * size, page * size);
    return {
      query: text,
      model,
      page,
      size,
      hits: hits.map((hit, at) => ({
        number: documents[(page - 1) * size + at],
        ...hit,
        ...this.shortened(hit.sentence, query),
      })),
      hasMore: documents.length > page * size && page < lastPage,
      unknown,
      dropped: [...new Set(query.dropped)],
      completed,
    };
  }

  document(parameters: URLSearchParams): DocumentAnswer {
    const { index } = this;
    const number = wholeNumber(parameters, 'number', 0, 2 ** 31 - 1);
    if (number >= index.manifest.documents) throw new HttpError(404, `the index has no document number ${number}.`);
    const { query } = this.readQuery(parameters);
    let whole = '';
    for (const portion of index.text(number)) {
      whole += portion;
      if (whole.length > LONGEST_TEXT) break;
    }
    const text = cutAt(whole, 0, LONGEST_TEXT).normalize('NFC');
    const marks = marksIn(text, new Set(query.terms.keys()), this.searcher.analyzer);
    const isCut = whole.length > LONGEST_TEXT;
    return {
      number,
      doc: index.id(number),
      words: index.lengths.at(number),
      text,
      isCut,
      marks,
      terms: this.distinctiveTerms(text),
    };
  }

  private readQuery(parameters: URLSearchParams): { text: string; query: Query; completed?: string } {
    const text = parameters.get('q') ?? '';
    if (text.length > LIMITS.queryLength) {
      throw new HttpError(400, `a query may have at most ${formatCount(LIMITS.queryLength)} characters.`);
    }
    const query = parseQuery(text, this.searcher.analyzer);
    return { text, query, completed: parameters.get('complete') === '1' ? this.complete(text, query) : undefined };
  }

  /** A last word that no document holds may be half typed. It becomes the commonest term that starts like it. */
  private complete(text: string, query: Query): string | undefined {
    const { analyzer } = this.searcher;
    const isOpenWord = /(^|\s)[^\s"“”-][^\s"“”]*$/.test(text) && (text.match(/["“”]/g)?.length ?? 0) % 2 === 0;
    const word = isOpenWord ? analyzer.words(text).at(-1) : undefined;
    const term = word && analyzer.termOf(word);
    if (!word || !term || this.index.findTerm(term)) return undefined;
    let best = { term: '', df: 0 };
    for (const [candidate, { count }] of this.index.termsStarting(term, MOST_COMPLETIONS_WEIGHED)) {
      if (count > best.df) best = { term: candidate, df: count };
    }
    if (best.df === 0) return undefined;
    query.terms.delete(term);
    query.terms.set(best.term, (query.terms.get(best.term) ?? 0) + 1);
    return best.term;
  }

  /** A long sentence is shown from a little before its first match. */
  private shortened(given: string, query: Query): { sentence: string; marks: Mark[] } {
    const marksOf = (text: string) => marksIn(text, new Set(query.terms.keys()), this.searcher.analyzer);
    const whole = given.normalize('NFC');
    const marks = marksOf(whole);
    if (whole.length <= LONGEST_SENTENCE) return { sentence: whole, marks };
    const start = Math.max(0, Math.min((marks[0]?.[0] ?? 0) - LONGEST_SENTENCE / 4, whole.length - LONGEST_SENTENCE));
    const end = start + LONGEST_SENTENCE;
    const middle = cutAt(whole, start, end);
    const opened = start > 0 ? middle.replace(/^(\S{0,30}\s)?/, '… ') : middle;
    const sentence = end < whole.length ? opened.replace(/(\s\S{0,30})?$/, ' …') : opened;
    return { sentence, marks: marksOf(sentence) };
  }

  /** By tf · ln(N / df), each with the first word that stands for it. */
  private distinctiveTerms(text: string): DocumentAnswer['terms'] {
    const { index } = this;
    const { analyzer } = this.searcher;
    const found = new Map<string, { word: string; count: number }>();
    for (const word of analyzer.words(text)) {
      const term = analyzer.termOf(word);
      const entry = found.get(term) ?? { word, count: 0 };
      entry.count++;
      if (term) found.set(term, entry);
    }
    return Array.from(found, ([term, { word, count }]) => {
      const df = index.findTerm(term)?.count ?? 0;
      return { term, word, count, df, score: df && count * SCHEMES.raw.idf(index.manifest.documents, df) };
    })
      .filter(({ df }) => df > 0)
      .sort((a, b) => b.score - a.score || b.count - a.count)
      .slice(0, DISTINCTIVE_TERMS);
  }
}

/** Leaves no half of a character at either end. */
function cutAt(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
}
