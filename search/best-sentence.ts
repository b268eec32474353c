// A sentence's score is the cosine model's, with its own tf and the corpus's df. The first of the best wins, but what
// was quoted comes before any score.

import type { Scheme } from '../algorithms/postings/weights.ts';
import type { Query } from './query/query.ts';
import type { Collection } from './query/reader.ts';
import { type Passage, Quotations } from './quotations.ts';
import { withSingleSpaces } from './sentences.ts';
import { type Sieve, type Word, type WordReader, wordReaderOf } from './words/word-reader.ts';
import type { Work } from './work.ts';

const SENTENCES_AT_ONCE = 500;
const MOST_WORDS_IN_BOUND = 64;
const MOST_WORDS_INSERTED = 16;

/** Keeps rounding from dropping a sentence that would tie. */
const SAFETY = 1 + 1e-9;

export interface BestSentence {
  sentence: string;
  sentenceScore: number;
}

interface Candidate {
  text: string;
  place: number;
  /** The weights of the query's terms, added up. */
  shared: number;
  /** And their squares. */
  squares: number;
  /** A guess at its score, from its length. */
  promise: number;
  score: number;
}

/** The sentences of one document that are still in the running. */
interface Contest {
  /** How much they hold of what was quoted. */
  quoted: number;
  waiting: Candidate[];
  best?: Candidate;
}

export class SentenceFinder {
  private readonly reader: WordReader;
  /** Of the query's terms that some document holds. */
  private readonly queryWeights = new Map<string, number>();
  private readonly queryNorm: number;
  private readonly sieve: Sieve;
  /** The weight of one use of a term whose idf is 1. */
  private readonly singleUse: number;
  private readonly usualSquaresPerCharacter: number;
  private readonly quotations: Quotations | undefined;

  constructor(
    private readonly collection: Collection,
    private readonly scheme: Scheme,
    query: Query,
  ) {
    this.reader = wordReaderOf(collection.analyzer);
    let squares = 0;
    for (const { term, weight = 1 } of query.terms.values()) {
      if (!collection.index.findTerm(term)) continue;
      this.queryWeights.set(term, weight);
      squares += weight * weight;
    }
    this.queryNorm = Math.sqrt(squares);
    this.singleUse = scheme.tf(1, 1);
    // As if every eighth character began a word that is in one document of a hundred.
    this.usualSquaresPerCharacter = (this.singleUse * scheme.idf(100, 1)) ** 2 / 8;
    this.sieve = this.reader.sieveFor(this.queryWeights.keys());
    this.quotations = query.phrases.length > 0 ? new Quotations(query) : undefined;
  }

  *best(portions: Iterable<string[]>): Work<BestSentence> {
    const contest: Contest = { quoted: 0, waiting: [] };
    const recent: Passage[] = [];
    let place = 0;
    for (const sentences of portions) {
      if (place > 0) yield;
      for (const text of sentences) {
        if (!contest.best && text.trim()) contest.best = candidateOf(text, place);
        const found = this.quotations?.endingIn({ text, words: this.reader.wordsOf(text) }, recent);
        this.enter(contest, found?.passage ?? text, found?.quoted ?? 0, place++);
      }
    }
    this.settle(contest);
    return { sentence: withSingleSpaces(contest.best?.text ?? ''), sentenceScore: contest.best?.score ?? 0 };
  }

  private enter(contest: Contest, text: string, quoted: number, place: number): void {
    if (quoted < contest.quoted) return;
    if (quoted > contest.quoted) Object.assign(contest, { quoted, waiting: [], best: candidateOf(text, place) });
    const words = inOrderOfTerms(this.reader.wordsOf(text, this.sieve));
    if (words.length === 0) return;
    const candidate = candidateOf(text, place);
    for (let start = 0, end = 0; start < words.length; start = end) {
      end = endOfTerm(words, start);
      const queryWeight = this.queryWeights.get(words[start].term);
      if (queryWeight === undefined) continue;
      const weight = this.weightOf(words[start], end - start);
      candidate.shared += weight * queryWeight;
      candidate.squares += weight * weight;
    }
    candidate.promise = candidate.shared ** 2 / (candidate.squares + text.length * this.usualSquaresPerCharacter);
    if (candidate.shared > 0 && contest.waiting.push(candidate) === SENTENCES_AT_ONCE) this.settle(contest);
  }

  /** Reading all of a sentence's words is the cost, so the likeliest goes first, and the rest are soon given up. */
  private settle(contest: Contest): void {
    const { waiting } = contest;
    for (let at = 1; at < waiting.length; at++) {
      if (waiting[at].promise > waiting[0].promise) [waiting[0], waiting[at]] = [waiting[at], waiting[0]];
    }
    for (const candidate of waiting) {
      const { score: toBeat, place } = contest.best as Candidate;
      if (toBeat > 0 && !this.mayReach(candidate, toBeat)) continue;
      candidate.score = Math.min(1, candidate.shared / (this.normOf(candidate.text) * this.queryNorm));
      if (candidate.score > toBeat || (candidate.score === toBeat && candidate.place < place)) contest.best = candidate;
    }
    contest.waiting = [];
  }

  /** Each other term lowers the score by at least what one use of it does. */
  private mayReach({ text, shared, squares }: Candidate, score: number): boolean {
    const { reader } = this;
    const seen: string[] = [];
    let room = SAFETY * (shared / (score * this.queryNorm)) ** 2 - squares;
    for (let from = 0; room >= 0 && seen.length < MOST_WORDS_IN_BOUND; from = reader.end) {
      const run = reader.nextRun(text, from);
      if (!run) break;
      for (const word of run.words) {
        if (this.queryWeights.has(word.term) || seen.includes(word.term)) continue;
        seen.push(word.term);
        room -= this.weightOf(word, 1) ** 2;
      }
    }
    return room >= 0;
  }

  private normOf(text: string): number {
    const words = inOrderOfTerms(this.reader.wordsOf(text));
    let squares = 0;
    for (let start = 0, end = 0; start < words.length; start = end) {
      end = endOfTerm(words, start);
      const weight = this.weightOf(words[start], end - start);
      squares += weight * weight;
    }
    return Math.sqrt(squares);
  }

  private weightOf(word: Word, count: number): number {
    const { scheme } = this;
    if (word.scheme !== scheme) {
      const df = this.collection.vocabularies.text.df(word.term);
      word.idf = df && scheme.idf(this.collection.index.manifest.documents, df);
      word.scheme = scheme;
    }
    return (count === 1 ? this.singleUse : scheme.tf(count, 1)) * word.idf;
  }
}

function candidateOf(text: string, place: number): Candidate {
  return { text, place, shared: 0, squares: 0, promise: 0, score: 0 };
}

/** Sums have a fixed order, so that sentences with the same words tie exactly. Most are too short for `sort` to pay. */
function inOrderOfTerms(words: Word[]): Word[] {
  if (words.length > MOST_WORDS_INSERTED) return words.sort((a, b) => (a.term < b.term ? -1 : Number(a.term > b.term)));
  for (let next = 1; next < words.length; next++) {
    const word = words[next];
    let at = next;
    for (; at > 0 && words[at - 1].term > word.term; at--) words[at] = words[at - 1];
    words[at] = word;
  }
  return words;
}

function endOfTerm(sorted: Word[], start: number): number {
  let end = start + 1;
  while (end < sorted.length && sorted[end].term === sorted[start].term) end++;
  return end;
}
