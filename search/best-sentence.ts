// A sentence's score is the cosine model's, with its own tf and the corpus's df. The first of the best wins.

import type { Scheme } from '../algorithms/postings/weights.ts';
import type { Analyzer } from '../algorithms/text/words.ts';
import type { Index } from './store/reader.ts';

const SENTENCES_AT_ONCE = 500;

export interface BestSentence {
  sentence: string;
  sentenceScore: number;
}

interface Candidate {
  sentence: string;
  place: number;
  terms: string[];
  /** The weights of the query's terms, added up. */
  shared: number;
}

export class SentenceScorer {
  constructor(
    private readonly index: Index,
    private readonly analyzer: Analyzer,
    private readonly scheme: Scheme,
    private readonly queryTerms: string[],
  ) {}

  /** Looking up each word's df is the cost, so the likeliest sentences go first, and the rest are soon given up. */
  best(sentences: Iterable<string>): BestSentence {
    let best: (BestSentence & { place: number }) | undefined;
    const settle = (candidates: Candidate[]) => {
      for (const candidate of candidates.splice(0).sort((a, b) => b.shared - a.shared)) {
        const { sentenceScore: toBeat = 0, place = 0 } = best ?? {};
        const score = this.scoreOf(candidate, toBeat);
        if (score > toBeat || (score === toBeat && candidate.place < place))
          best = { ...candidate, sentenceScore: score };
      }
    };
    const wanted = new Set(this.queryTerms);
    const candidates: Candidate[] = [];
    let place = 0;
    for (const sentence of sentences) {
      best ??= { sentence, sentenceScore: 0, place };
      const terms = this.analyzer.terms(sentence);
      let shared = 0;
      for (const weight of this.weights(terms.filter((term) => wanted.has(term)))) shared += weight;
      if (shared > 0 && candidates.push({ sentence, place, terms, shared }) === SENTENCES_AT_ONCE) settle(candidates);
      place++;
    }
    settle(candidates);
    return { sentence: best?.sentence ?? '', sentenceScore: best?.sentenceScore ?? 0 };
  }

  /** Returns something lower than `toBeat` as soon as the score is sure to be. */
  private scoreOf({ terms, shared }: Candidate, toBeat: number): number {
    let score = 1;
    let squares = 0;
    for (const weight of this.weights(terms)) {
      squares += weight * weight;
      score = Math.min(1, shared / (Math.sqrt(squares) * Math.sqrt(this.queryTerms.length)));
      if (score < toBeat) break;
    }
    return score;
  }

  /** In a fixed order, so that sentences with the same words tie exactly. */
  private *weights(terms: string[]): Generator<number> {
    const { index, scheme } = this;
    terms.sort();
    for (let start = 0, end = 1; start < terms.length; start = end++) {
      while (terms[end] === terms[start]) end++;
      const df = index.findTerm(terms[start])?.count;
      if (df) yield scheme.tf(end - start, 1) * scheme.idf(index.manifest.documents, df);
    }
  }
}
