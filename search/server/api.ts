// The answers of the routes, for one edition of the index.
import { excerpt } from '../../lib/errors.ts';
import { marksIn } from '../marks.ts';
import { MODEL_NAMES } from '../models.ts';
import type { Query } from '../query/query.ts';
import { Searcher, type SearchSettings } from '../searcher.ts';
import type { Index } from '../store/reader.ts';
import type { Work } from '../work.ts';
import type {
  CompletionAnswer,
  DocumentAnswer,
  DocumentName,
  HitAnswer,
  HitsAnswer,
  IndexAnswer,
  SearchAnswer,
  SimilarAnswer,
} from './answers.ts';
import { type Marker, marksOfLong, shortened, startOf } from './excerpts.ts';
import { DEFAULTS, HttpError, LIMITS, type Parameters } from './parameters.ts';
import { RecentAnswers } from './recent.ts';

const DISTINCTIVE_TERMS = 15;
const COMPLETIONS = 6;
const IDS_BETWEEN_PAUSES = 256;

/** One hit more than the page needs shows whether there is another page. */
function settingsOf(parameters: Parameters): SearchSettings {
  const { model, paging } = parameters;
  return { ...DEFAULTS, model, top: paging.page * paging.size + 1, expand: parameters.isOn('expand') };
}

export class SearchApi {
  /** They go with the edition that gave them. */
  readonly recent = new RecentAnswers();

  private constructor(
    private readonly name: string,
    private readonly index: Index,
    private readonly searcher: Searcher,
    /** With ranks, a site's table of contents would seem similar to everything. */
    private readonly unranked: Searcher,
  ) {}

  static async open(name: string, index: Index, boosts?: Float64Array): Promise<SearchApi> {
    const unranked = await Searcher.open(index, DEFAULTS);
    return new SearchApi(
      name,
      index,
      boosts ? await Searcher.open(index, { ...DEFAULTS, boosts }) : unranked,
      unranked,
    );
  }

  close(): void {
    this.index.close();
  }

  describe(): IndexAnswer {
    const { documents, terms, words } = this.index.manifest;
    return { name: this.name, documents, terms, words, models: MODEL_NAMES, limits: LIMITS };
  }

  *search(parameters: Parameters): Work<SearchAnswer> {
    const searcher = this.searcher.with(settingsOf(parameters));
    const query = yield* this.readQuery(parameters);
    return {
      query: parameters.query,
      ...(yield* this.hits(searcher, query, parameters)),
      unknown: query.unknown,
      dropped: query.dropped,
      completed: query.completed,
      notes: query.notes.length > 0 ? query.notes : undefined,
      suggestion: parameters.isOn('suggest') ? yield* searcher.suggest(query) : undefined,
    };
  }

  *similar(parameters: Parameters): Work<SimilarAnswer> {
    const searcher = this.unranked.with(settingsOf(parameters));
    const like = yield* this.findDocument(parameters);
    return { like, ...(yield* this.hits(searcher, yield* searcher.like(like.number), parameters)) };
  }

  *complete(parameters: Parameters): Work<CompletionAnswer> {
    const size = parameters.wholeNumber('size', 1, LIMITS.size, COMPLETIONS);
    return { completions: yield* this.searcher.completions(parameters.query, size) };
  }

  *document(parameters: Parameters): Work<DocumentAnswer> {
    const { index, searcher } = this;
    const name = yield* this.findDocument(parameters);
    const query = yield* this.readQuery(parameters);
    const { text, isCut } = startOf(index.text(name.number));
    return {
      ...name,
      words: index.lengths.at(name.number),
      text,
      isCut,
      marks: yield* marksOfLong(text, this.marker(new Set(query.terms.keys()))),
      terms: yield* searcher.distinctiveTerms(text, DISTINCTIVE_TERMS),
    };
  }

  private readQuery(parameters: Parameters): Work<Query> {
    return this.searcher[parameters.isOn('complete') ? 'readTyped' : 'read'](parameters.query);
  }

  private *hits(searcher: Searcher, query: Query, parameters: Parameters): Work<HitsAnswer> {
    const { page, size, lastPage } = parameters.paging;
    const first = (page - 1) * size;
    const { hits: found, documents, terms } = yield* searcher.search(query, first, first + size);
    const marksOf = this.marker(terms);
    const hits: HitAnswer[] = [];
    for (const [at, hit] of found.entries()) {
      const title = hit.title?.normalize('NFC') || undefined;
      const titleMarks = title === undefined ? undefined : marksOf(title);
      hits.push({
        number: documents[first + at],
        ...hit,
        ...(yield* shortened(hit.sentence, marksOf)),
        title,
        titleMarks,
      });
      yield;
    }
    const areAllKnown = documents.length <= first + size;
    const total = !parameters.isOn('count') ? undefined : areAllKnown ? documents.length : yield* searcher.count(query);
    return { model: parameters.model, page, size, hits, hasMore: !areAllKnown && page < lastPage, total };
  }

  /** An update renumbers documents, so an id counts for more than a number beside it. */
  private *findDocument(parameters: Parameters): Work<DocumentName> {
    const { index } = this;
    const id = parameters.get('id');
    const given = parameters.wholeNumber('number', 0, 2 ** 31 - 1, id === null ? undefined : 0);
    const number = id === null ? given : yield* this.numberNear(given, id);
    if (number >= index.manifest.documents)
      throw new HttpError(404, `the index has no document ${id === null ? `number ${given}` : excerpt(id)}.`);
    return { number, doc: index.id(number), title: index.title(number) || undefined };
  }

  /** Looks outwards, since a document seldom moves far. Infinity if there is none with this id. */
  private *numberNear(guess: number, id: string): Work<number> {
    const { documents } = this.index.manifest;
    const start = Math.min(guess, documents);
    for (let distance = 0; distance <= Math.max(start, documents - start); distance++) {
      for (const number of [start + distance, start - distance - 1])
        if (number >= 0 && number < documents && this.index.id(number) === id) return number;
      if (distance % IDS_BETWEEN_PAUSES === 0) yield;
    }
    return Infinity;
  }

  private marker(terms: Set<string>): Marker {
    return (text) => marksIn(text, terms, this.searcher.analyzer);
  }
}
