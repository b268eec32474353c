import { SCHEMES } from '../algorithms/postings/weights.ts';
import { type Analyzer, createAnalyzer } from '../algorithms/text/words.ts';
import { InputError } from '../lib/errors.ts';
import { SentenceScorer } from './best-sentence.ts';
import { createModel, type ModelSettings } from './models.ts';
import { type Phrase, placesIn, type Query, termsOf } from './query.ts';
import { MOST_QUERY_TERMS, type QueryTerm, Ranking, type Scored } from './ranking.ts';
import { type SentenceRule, sentencesOf } from './sentences.ts';
import type { Index } from './store/reader.ts';

export interface SearchSettings extends ModelSettings {
  top: number;
  all: boolean;
  /** Without a rule, hits have no sentence, which saves reading their text. */
  sentences?: SentenceRule;
  why: boolean;
  boosts?: Float64Array;
}

export interface Hit {
  doc: string;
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
  /** Terms that no document holds. */
  unknown: string[];
}

const MOST_REMEMBERED_WORDS = 200_000;

/** Stemming is slow, and the hits' text repeats its words. */
function remembering(analyzer: Analyzer): Analyzer {
  if (analyzer.keepsAllWords) return analyzer;
  const known = new Map<string, string>();
  function termOf(word: string): string {
    if (known.size === MOST_REMEMBERED_WORDS) known.clear();
    if (!known.has(word)) known.set(word, analyzer.termOf(word));
    return known.get(word) as string;
  }
  return { ...analyzer, termOf, terms: (text) => analyzer.words(text).map(termOf).filter(Boolean) };
}

export class Searcher {
  private readonly ranking: Ranking;

  private constructor(
    private readonly index: Index,
    readonly analyzer: Analyzer,
    private readonly settings: SearchSettings,
    private readonly rankings = new Map<string, Ranking>(),
  ) {
    const { model, scheme, k1, b, boosts } = settings;
    const key = [model, scheme, k1, b].join();
    this.ranking = rankings.get(key) ?? new Ranking(index, createModel(index, settings), boosts);
    rankings.set(key, this.ranking);
  }

  static async open(index: Index, settings: SearchSettings): Promise<Searcher> {
    return new Searcher(index, remembering(await createAnalyzer(index.manifest.analyzer)), settings);
  }

  /** A searcher with other settings, which shares this one's tables. */
  with(settings: Omit<SearchSettings, 'boosts'>): Searcher {
    return new Searcher(this.index, this.analyzer, { ...settings, boosts: this.settings.boosts }, this.rankings);
  }

  /** Finding sentences is the larger part of the work, so a page of results asks only for its own. */
  search(query: Query, from = 0, to = Infinity): Answer {
    const { index, settings } = this;
    if (query.terms.size > MOST_QUERY_TERMS) {
      throw new InputError(`the query has more than ${MOST_QUERY_TERMS} distinct words. Shorten it.`);
    }
    const inPhrases = new Set(query.required.flatMap(termsOf));
    const isRequired = (term: string) => settings.all || inPhrases.has(term);
    const unknown = [...query.terms.keys()].filter((term) => !index.findTerm(term));
    if (unknown.some(isRequired)) return { hits: [], documents: [], unknown };
    const terms = [...query.terms].flatMap(([term, repeats]) => {
      const entry = index.findTerm(term);
      return entry ? [{ term, entry, repeats, isRequired: isRequired(term) }] : [];
    });

    // Postings settle a phrase of one term. Longer ones are looked for in the text.
    const isOneTerm = (phrase: Phrase) => phrase.length === 1 && termsOf(phrase).length === 1;
    const excluded = query.excluded.filter(isOneTerm).flatMap(([term]) => index.findTerm(term) ?? []);
    const [wanted, unwanted] = [query.required, query.excluded].map((list) =>
      list.filter((phrase) => !isOneTerm(phrase)),
    );
    const readsText = wanted.length + unwanted.length > 0;
    const matchesAll = query.required.length > 0 && inPhrases.size === 0;
    this.ranking.score({ terms, excluded, matchesAll, limit: readsText ? undefined : settings.top });
    const best = readsText ? this.bestWithPhrases(wanted, unwanted) : this.ranking.best(settings.top);
    return {
      hits: best.slice(from, to).map((scored) => this.describe(scored, terms)),
      documents: best.map(({ document }) => document),
      unknown,
    };
  }

  /** Reads the candidates from the best down, until there are enough hits. */
  private bestWithPhrases(wanted: Phrase[], unwanted: Phrase[]): Scored[] {
    const hits: Scored[] = [];
    for (let checked = 0, limit = this.settings.top; ; checked = limit, limit *= 8) {
      const candidates = this.ranking.best(limit);
      for (const candidate of candidates.slice(checked)) {
        const found = this.phrasesIn(candidate.document, [...wanted, ...unwanted]);
        if (!wanted.every((phrase) => found.has(phrase)) || unwanted.some((phrase) => found.has(phrase))) continue;
        if (hits.push(candidate) === this.settings.top) return hits;
      }
      if (candidates.length < limit) return hits;
    }
  }

  private phrasesIn(document: number, phrases: Phrase[]): Set<Phrase> {
    const found = new Set<Phrase>();
    const longest = Math.max(...phrases.map(({ length }) => length));
    let places: string[] = [];
    for (const sentence of sentencesOf(this.index.text(document), 'smart')) {
      places = places.slice(-longest).concat(placesIn(sentence, this.analyzer));
      const occurs = (phrase: Phrase) =>
        places.some((_, at) => phrase.every((place, step) => places[at + step] === place));
      for (const phrase of phrases) if (occurs(phrase)) found.add(phrase);
      if (found.size === phrases.length) break;
    }
    return found;
  }

  private describe(scored: Scored, terms: QueryTerm[]): Hit {
    const { index, analyzer } = this;
    const { sentences, why, scheme } = this.settings;
    const scorer = new SentenceScorer(
      index,
      analyzer,
      SCHEMES[scheme],
      terms.map(({ term }) => term),
    );
    const best = scorer.best(sentences ? sentencesOf(index.text(scored.document), sentences) : []);
    const hit: Hit = { doc: this.index.id(scored.document), score: scored.score, ...best };
    if (why) hit.why = this.ranking.shares(terms, scored).map((share, at) => ({ term: terms[at].term, share }));
    return hit;
  }
}
