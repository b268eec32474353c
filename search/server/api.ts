import { excerpt } from '../../lib/errors.ts';
import { readValues } from '../../lib/options.ts';
import { formatCount } from '../../lib/units.ts';
import { type Mark, marksIn } from '../marks.ts';
import { MODEL_NAMES } from '../models.ts';
import { searchOptions } from '../options.ts';
import type { Query } from '../query/query.ts';
import { Searcher } from '../searcher.ts';
import type { Index } from '../store/reader.ts';
import { finish } from '../work.ts';
import type { DocumentAnswer, IndexAnswer, SearchAnswer } from './answers.ts';

const LIMITS = { queryLength: 1000, size: 100, depth: 1000 };

const DEFAULTS = readValues(searchOptions, {});
const LONGEST_SENTENCE = 400;
const LONGEST_TEXT = 200_000;
const DISTINCTIVE_TERMS = 15;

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
    const { hits, documents } = finish(searcher.search(query, (page - 1) * size, page * size));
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
      unknown: query.unknown,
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
      terms: finish(this.searcher.distinctiveTerms(text, DISTINCTIVE_TERMS)),
    };
  }

  private readQuery(parameters: URLSearchParams): { text: string; query: Query; completed?: string } {
    const text = parameters.get('q') ?? '';
    if (text.length > LIMITS.queryLength) {
      throw new HttpError(400, `a query may have at most ${formatCount(LIMITS.queryLength)} characters.`);
    }
    const query = finish(parameters.get('complete') === '1' ? this.searcher.readTyped(text) : this.searcher.read(text));
    return { text, query, completed: query.completed };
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
}

/** Leaves no half of a character at either end. */
function cutAt(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
}
