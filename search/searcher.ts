import { SCHEMES } from '../algorithms/postings/weights.ts';
import { type Analyzer, createAnalyzer } from '../algorithms/text/words.ts';
import { InputError } from '../lib/errors.ts';
import { SentenceScorer } from './best-sentence.ts';
import { createModel, type Model, type ModelSettings } from './models.ts';
import type { Query } from './query.ts';
import { MOST_QUERY_TERMS, Ranking } from './ranking.ts';
import type { Clause, Scored, ScoringTerm } from './selection.ts';
import { type SentenceRule, sentencesOf } from './sentences.ts';
import type { Index } from './store/reader.ts';
import { finish } from './work.ts';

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
  private readonly model: Model;

  private constructor(
    private readonly index: Index,
    readonly analyzer: Analyzer,
    private readonly settings: SearchSettings,
    private readonly ranking = new Ranking(index, analyzer, settings.boosts),
  ) {
    this.model = createModel(index, settings);
  }

  static async open(index: Index, settings: SearchSettings): Promise<Searcher> {
    return new Searcher(index, remembering(await createAnalyzer(index.manifest.analyzer)), settings);
  }

  /** A searcher with other settings, which shares this one's tables. */
  with(settings: Omit<SearchSettings, 'boosts'>): Searcher {
    return new Searcher(this.index, this.analyzer, { ...settings, boosts: this.settings.boosts }, this.ranking);
  }

  /** Finding sentences is the larger part of the work, so a page of results asks only for its own. */
  search(query: Query, from = 0, to = Infinity): Answer {
    const { index, settings } = this;
    if (query.terms.size > MOST_QUERY_TERMS) {
      throw new InputError(`the query has more than ${MOST_QUERY_TERMS} distinct words. Shorten it.`);
    }
    const unknown = [...query.terms.keys()].filter((term) => !index.findTerm(term));
    const terms = [...query.terms]
      .filter(([term]) => index.findTerm(term))
      .map(([term, repeats]) => ({ term, repeats }));
    const clauses: Clause[] = query.required.map((places) => ({ kind: 'phrase', places }));
    if (settings.all || clauses.length === 0) {
      const words = [...query.terms.keys()].map((term): Clause => ({ kind: 'term', term }));
      clauses.push({ kind: settings.all && words.length + clauses.length > 0 ? 'and' : 'or', clauses: words });
    }
    for (const places of query.excluded) clauses.push({ kind: 'not', clause: { kind: 'phrase', places } });
    const best = finish(this.ranking.best({ terms, match: { kind: 'and', clauses } }, this.model, settings.top));
    return {
      hits: best.slice(from, to).map((scored) => this.describe(scored, terms)),
      documents: best.map(({ document }) => document),
      unknown,
    };
  }

  private describe(scored: Scored, terms: ScoringTerm[]): Hit {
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
    if (why)
      hit.why = this.ranking
        .shares({ terms }, this.model, scored)
        .map((share, at) => ({ term: terms[at].term, share }));
    return hit;
  }
}
