import { SCHEMES } from '../algorithms/postings/weights.ts';
import { type Analyzer, createAnalyzer } from '../algorithms/text/words.ts';
import { SentenceFinder } from './best-sentence.ts';
import { createModel, type Model, type ModelSettings } from './models.ts';
import { expandedQuery, FEEDBACK, likeQuery, type TermUse, termUsesIn } from './query/feedback.ts';
import { asksForSomething, emptyQuery, type Query, selectionOf } from './query/query.ts';
import { type Collection, readQuery } from './query/reader.ts';
import { preferringSigns } from './query/signs.ts';
import { completionsOf, openWordOf, suggestionFor } from './query/typing.ts';
import { MOST_QUERY_TERMS, Ranking } from './ranking.ts';
import type { Scored } from './selection.ts';
import { rawSentencesOf, type SentenceRule } from './sentences.ts';
import type { Index } from './store/reader.ts';
import { Vocabulary } from './words/vocabulary.ts';
import type { Work } from './work.ts';

export interface SearchSettings extends ModelSettings {
  top: number;
  all: boolean;
  /** Without a rule, hits have no sentence, which saves reading their text. */
  sentences?: SentenceRule;
  why: boolean;
  expand?: boolean;
  /** How many terms all of a query's `prefix*` and `word~` may stand for. */
  mostVariants?: number;
  boosts?: Float64Array;
}

export interface Hit {
  doc: string;
  title?: string;
  score: number;
  sentence: string;
  sentenceScore: number;
  /** Each term's share of the score. */
  why?: { term: string; share: number }[];
}

export interface Answer {
  hits: Hit[];
  /** The numbers of all the top documents, also of those that were not asked for as hits. */
  documents: number[];
  /** The terms to mark in them. */
  terms: Set<string>;
}

const MOST_COMPLETIONS_TRIED = 8;

export class Searcher {
  readonly analyzer: Analyzer;
  private readonly model: Model;
  private readonly idf: Model['idf'];

  private constructor(
    private readonly collection: Collection,
    private readonly ranking: Ranking,
    private readonly settings: SearchSettings,
  ) {
    this.analyzer = collection.analyzer;
    this.model = createModel(collection.index, settings);
    this.idf = createModel(collection.index, { ...settings, model: 'bm25' }).idf;
  }

  static async open(index: Index, settings: SearchSettings): Promise<Searcher> {
    const analyzer = await createAnalyzer(index.manifest.analyzer);
    const vocabularies = {
      text: new Vocabulary(index, analyzer, 'text'),
      title: new Vocabulary(index, analyzer, 'title'),
    };
    return new Searcher({ index, analyzer, vocabularies }, new Ranking(index, analyzer, settings.boosts), settings);
  }

  /** A searcher with other settings, which shares this one's tables. */
  with(settings: Omit<SearchSettings, 'boosts'>): Searcher {
    return new Searcher(this.collection, this.ranking, settings);
  }

  read(text: string, { hasOperators = true } = {}): Work<Query> {
    const { all, mostVariants = MOST_QUERY_TERMS } = this.settings;
    return readQuery(text, this.collection, { all, hasOperators, mostVariants, idf: this.idf });
  }

  /** Where the last word is unknown or leaves no hit, it is taken as the start of the commonest word that gives one. */
  *readTyped(text: string): Work<Query> {
    const query = yield* this.read(text);
    const open = openWordOf(text, this.collection);
    if (!open || open.isExcluded) return query;
    const isUnknown = open.term !== '' && open.vocabulary.df(open.term) === 0;
    if (!isUnknown && (yield* this.hasHits(query))) return query;
    const isAlone = open.mark[0] === 0;
    for (const completed of yield* completionsOf(open, isAlone ? 1 : MOST_COMPLETIONS_TRIED)) {
      const whole = yield* this.read(text.slice(0, open.mark[0]) + completed);
      if (yield* this.hasHits(whole)) return { ...whole, completed };
    }
    return query;
  }

  /** The text with its last word finished, in the commonest ways. Those that leave no hit are offered only if all do. */
  *completions(text: string, limit: number): Work<string[]> {
    const open = openWordOf(text, this.collection);
    if (!open) return [];
    const before = text.slice(0, open.mark[0]);
    const all = (yield* completionsOf(open, before ? limit + MOST_COMPLETIONS_TRIED : limit)).map(
      (word) => before + word,
    );
    const fruitful: string[] = [];
    for (const whole of before ? all : []) {
      if ((yield* this.hasHits(yield* this.read(whole))) && fruitful.push(whole) === limit) break;
    }
    return fruitful.length > 0 ? fruitful : all.slice(0, limit);
  }

  /** "Did you mean": the text of the query with its unknown words respelt. */
  suggest(query: Query): Work<string | undefined> {
    return suggestionFor(query, this.collection);
  }

  /** A query for documents like this one, within what another query requires and excludes. */
  like(document: number, within = emptyQuery('')): Work<Query> {
    return likeQuery(within, document, this.collection);
  }

  *distinctiveTerms(text: string, limit: number): Work<TermUse[]> {
    return (yield* termUsesIn([text], this.collection)).slice(0, limit);
  }

  /** Finding sentences is the larger part of the work, so a page of results asks only for its own. */
  *search(asked: Query, from = 0, to = Infinity): Work<Answer> {
    const { collection, settings } = this;
    const query = yield* this.expanded(asked);
    const best = yield* this.best(query, settings.top);
    const finder = settings.sentences && new SentenceFinder(collection, SCHEMES[settings.scheme], query);
    const hits: Hit[] = [];
    for (const scored of best.slice(from, to)) hits.push(yield* this.describe(scored, query, finder));
    return { hits, documents: best.map(({ document }) => document), terms: new Set(query.terms.keys()) };
  }

  /** How many documents match. */
  *count(asked: Query): Work<number> {
    const query = yield* this.expanded(asked);
    const selection = selectionOf(query);
    const count = yield* this.ranking.count(selection);
    if (query.without === undefined || count === 0) return count;
    // A document holds its own terms, so only operators can keep it from being among the matches.
    if (!selection.match && query.added.size > 0) return count - 1;
    return (yield* this.best({ ...query, signs: [] }, count)).length;
  }

  private *hasHits(query: Query): Work<boolean> {
    if (!asksForSomething(query)) return false;
    const selection = selectionOf(query);
    return selection.match ? (yield* this.ranking.best(selection, this.model, 1)).length > 0 : query.knownWords > 0;
  }

  private *expanded(query: Query): Work<Query> {
    const top = this.settings.expand ? yield* this.best(query, FEEDBACK.documents) : [];
    return top.length > 0 ? yield* expandedQuery(query, top, this.collection) : query;
  }

  private *best(query: Query, limit: number): Work<Scored[]> {
    const { signs, without } = query;
    const selection = selectionOf(query);
    const byWords = (most: number) => this.ranking.best(selection, this.model, most);
    const most = without === undefined ? limit : limit + 1;
    const best = yield* signs.length > 0 ? preferringSigns(this.collection.index, signs, most, byWords) : byWords(most);
    return without === undefined ? best : best.filter(({ document }) => document !== without).slice(0, limit);
  }

  private *describe(scored: Scored, query: Query, finder?: SentenceFinder): Work<Hit> {
    const { index } = this.collection;
    const { sentences, why } = this.settings;
    const { document, score } = scored;
    const doc = index.id(document);
    if (!finder || !sentences) return { doc, score, sentence: '', sentenceScore: 0 };
    const title = index.hasTitles && index.title(document);
    const best = yield* finder.best(rawSentencesOf(index.text(document), sentences));
    const hit: Hit = title ? { doc, title, score, ...best } : { doc, score, ...best };
    if (why) hit.why = this.sharesOf(scored, query);
    yield;
    return hit;
  }

  /** Of the terms that the user did not give, only those that add something. */
  private sharesOf(scored: Scored, query: Query): Hit['why'] {
    const selection = selectionOf(query);
    return this.ranking
      .shares(selection, this.model, scored)
      .map((share, at) => ({ term: selection.terms[at].term, share }))
      .filter(({ term, share }) => share > 0 || (!query.added.has(term) && this.collection.index.findTerm(term)));
  }
}
