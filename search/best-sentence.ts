// A sentence's score is the cosine model's, with its own tf and the corpus's df. The first of the best wins, but what
// was quoted comes before any score.

import type { Scheme } from '../algorithms/postings/weights.ts';
import { KIB } from '../lib/units.ts';
import type { Phrase } from './query/phrase.ts';
import type { Query } from './query/query.ts';
import type { Collection } from './query/reader.ts';
import { withSingleSpaces } from './sentences.ts';
import { type Sieve, type Word, type WordReader, wordReaderOf } from './words/word-reader.ts';
import type { Work } from './work.ts';

const SENTENCES_AT_ONCE = 500;
const CHARACTERS_BETWEEN_PAUSES = 64 * KIB;
const MOST_WORDS_IN_BOUND = 64;

/** Keeps rounding from dropping a sentence that would tie. */
const SAFETY = 1 + 1e-9;

export interface BestSentence {
  sentence: string;
  sentenceScore: number;
}

interface Passage {
  text: string;
  words: Word[];
}

interface Candidate {
  text: string;
  place: number;
  /** The weights of the query's terms, added up. */
  shared: number;
  /** And their squares. */
  squares: number;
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
  private readonly phrasesByLastPlace = new Map<string, Phrase[]>();
  private readonly longestPhrase: number;

  constructor(
    private readonly collection: Collection,
    private readonly scheme: Scheme,
    private readonly query: Query,
  ) {
    this.reader = wordReaderOf(collection.analyzer);
    let squares = 0;
    for (const { term, weight = 1 } of query.terms.values()) {
      if (!collection.index.findTerm(term)) continue;
      this.queryWeights.set(term, weight);
      squares += weight * weight;
    }
    this.queryNorm = Math.sqrt(squares);
    this.sieve = this.reader.sieveFor(this.queryWeights.keys());
    for (const phrase of new Map(query.phrases.map((places) => [places.join(' '), places])).values()) {
      const last = phrase[phrase.length - 1];
      if (!this.phrasesByLastPlace.get(last)?.push(phrase)) this.phrasesByLastPlace.set(last, [phrase]);
    }
    this.longestPhrase = query.phrases.reduce((most, { length }) => Math.max(most, length), 0);
  }

  *best(sentences: Iterable<string>): Work<BestSentence> {
    const contest: Contest = { quoted: 0, waiting: [] };
    const recent: Passage[] = [];
    let [place, characters] = [0, 0];
    for (const text of sentences) {
      contest.best ??= { text, place, shared: 0, squares: 0, score: 0 };
      if (this.longestPhrase === 0) this.enter(contest, text, 0, place++);
      else this.enter(contest, ...this.withPhrases({ text, words: this.reader.wordsOf(text) }, recent), place++);
      characters += text.length;
      if (characters < CHARACTERS_BETWEEN_PAUSES) continue;
      characters = 0;
      yield;
    }
    this.settle(contest);
    return { sentence: withSingleSpaces(contest.best?.text ?? ''), sentenceScore: contest.best?.score ?? 0 };
  }

  /**
   * The sentence, and how much it holds of what was quoted. If a phrase runs into it from the `recent` ones, they are
   * shown together, which counts for less than one sentence that holds it.
   */
  private withPhrases(sentence: Passage, recent: Passage[]): [string, number] {
    const before = recent.flatMap(({ words }) => words.slice(-this.longestPhrase));
    const words = before.concat(sentence.words);
    const starts = new Map<Phrase, number>();
    for (let end = before.length; end < words.length; end++) {
      for (const phrase of this.phrasesByLastPlace.get(words[end].place) ?? []) {
        const start = end + 1 - phrase.length;
        if (start >= 0 && phrase.every((place, step) => words[start + step].place === place)) starts.set(phrase, start);
      }
    }
    let reach = 0;
    for (const start of starts.values()) reach = Math.max(reach, before.length - start);
    const passage = [...lastHolding(recent, reach), sentence].map(({ text }) => text).join('');
    recent.splice(0, recent.length, ...lastHolding([...recent, sentence], this.longestPhrase - 1));
    const signs = starts.size > 0 ? this.query.signs.filter((pattern) => pattern.test(passage)).length : 0;
    return [passage, 2 * (starts.size + signs) - Math.min(1, reach)];
  }

  private enter(contest: Contest, text: string, quoted: number, place: number): void {
    if (quoted < contest.quoted) return;
    const candidate = { text, place, shared: 0, squares: 0, score: 0 };
    const wanted = this.reader.wordsOf(text, this.sieve).filter(({ term }) => this.queryWeights.has(term));
    this.weigh(wanted, (weight, term) => {
      candidate.shared += weight * (this.queryWeights.get(term) as number);
      candidate.squares += weight * weight;
    });
    if (quoted > contest.quoted) Object.assign(contest, { quoted, waiting: [], best: { ...candidate } });
    if (candidate.shared > 0 && contest.waiting.push(candidate) === SENTENCES_AT_ONCE) this.settle(contest);
  }

  /** Reading all of a sentence's words is the cost, so the likeliest go first, and the rest are soon given up. */
  private settle(contest: Contest): void {
    for (const candidate of contest.waiting.splice(0).sort((a, b) => b.shared - a.shared)) {
      const { score: toBeat, place } = contest.best as Candidate;
      if (toBeat > 0 && !this.mayReach(candidate, toBeat)) continue;
      let squares = 0;
      this.weigh(this.reader.wordsOf(candidate.text), (weight) => {
        squares += weight * weight;
      });
      candidate.score = Math.min(1, candidate.shared / (Math.sqrt(squares) * this.queryNorm));
      if (candidate.score > toBeat || (candidate.score === toBeat && candidate.place < place)) contest.best = candidate;
    }
  }

  /** Each other term lowers the score by at least what one use of it does. */
  private mayReach({ text, shared, squares }: Candidate, score: number): boolean {
    let room = SAFETY * (shared / (score * this.queryNorm)) ** 2 - squares;
    const seen: string[] = [];
    if (room < 0) return false;
    this.reader.everyRun(text, ({ words }) => {
      for (const word of words) {
        if (seen.includes(word.term) || this.queryWeights.has(word.term)) continue;
        if (seen.push(word.term) > MOST_WORDS_IN_BOUND) return false;
        room -= this.weightOf(word, 1) ** 2;
      }
      return room >= 0;
    });
    return room >= 0;
  }

  /** In a fixed order, so that sentences with the same words tie exactly. */
  private weigh(words: Word[], take: (weight: number, term: string) => void): void {
    if (words.length > 1) words.sort((a, b) => (a.term < b.term ? -1 : a.term === b.term ? 0 : 1));
    for (let start = 0, end = 1; start < words.length; start = end++) {
      const { term } = words[start];
      while (end < words.length && words[end].term === term) end++;
      take(this.weightOf(words[start], end - start), term);
    }
  }

  private weightOf(word: Word, count: number): number {
    const { index, vocabularies } = this.collection;
    word.df ??= vocabularies.text.df(word.term);
    return word.df && this.scheme.tf(count, 1) * this.scheme.idf(index.manifest.documents, word.df);
  }
}

/** The fewest last sentences that hold this many words. Those with no words are passed over. */
function lastHolding(sentences: Passage[], wordCount: number): Passage[] {
  let start = sentences.length;
  for (let held = 0; held < wordCount && start > 0; ) held += sentences[--start].words.length;
  return sentences.slice(start).filter(({ words }) => words.length > 0);
}
