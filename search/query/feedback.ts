// Queries that take their terms from documents: --like and --expand.
import { SCHEMES } from '../../algorithms/postings/weights.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { MIB, sum } from '../../lib/units.ts';
import type { Scored } from '../selection.ts';
import type { Index } from '../store/reader.ts';
import { inWholeWords } from '../words/spellings.ts';
import { wordReaderOf } from '../words/word-reader.ts';
import type { Work } from '../work.ts';
import { type Query, withTerms } from './query.ts';
import type { Collection } from './reader.ts';

const MOST_CHARACTERS_READ = MIB;
const TERMS_BETWEEN_PAUSES = 1024;

/** As many as Lucene's MoreLikeThis takes. */
const LIKE_TERMS = 25;

/** RM3's textbook settings. */
export const FEEDBACK = { documents: 10, terms: 10, weight: 0.5 };

export interface TermUse {
  term: string;
  /** The first word that stands for it. */
  word: string;
  count: number;
  df: number;
  /** tf · ln(N / df) */
  score: number;
}

/** The terms at the start of a text, by falling score. */
export function* termUsesIn(
  portions: Iterable<string>,
  { index, analyzer, vocabularies }: Collection,
): Work<TermUse[]> {
  const uses = new Map<string, TermUse>();
  let characters = 0;
  for (const text of inWholeWords(portions)) {
    for (const { word, term } of wordReaderOf(analyzer).wordsOf(text)) {
      const use = uses.get(term);
      if (use) use.count++;
      else uses.set(term, { term, word, count: 1, df: 0, score: 0 });
    }
    characters += text.length;
    if (characters > MOST_CHARACTERS_READ) break;
    yield;
  }
  const known: TermUse[] = [];
  for (const use of uses.values()) {
    use.df = vocabularies.text.df(use.term);
    if (use.df === 0) continue;
    use.score = use.count * SCHEMES.raw.idf(index.manifest.documents, use.df);
    if (known.push(use) % TERMS_BETWEEN_PAUSES === 0) yield;
  }
  return known.sort((a, b) => b.score - a.score || b.count - a.count);
}

function weightsOf({ terms }: Query, factor = 1): Map<string, number> {
  return new Map(Array.from(terms.values(), ({ term, repeats = 1, weight = 1 }) => [term, factor * repeats * weight]));
}

/** The id may also be as the TSV output escapes it. */
export function documentNamed(index: Index, id: string): number {
  const document = index.numberOf(id) ?? (id.includes('\\') ? index.numberOf(unescapeField(id)) : undefined);
  if (document !== undefined) return document;
  const example = index.manifest.documents > 0 ? `, such as ${excerpt(index.id(0))}` : '';
  throw new InputError(`no document has the id ${excerpt(id)}. Give an id as a search shows it${example}.`);
}

/** Adds the most distinctive terms that a document shares with any other. */
export function* likeQuery(query: Query, document: number, collection: Collection): Work<Query> {
  const uses = yield* termUsesIn(collection.index.text(document), collection);
  const weights = weightsOf(query);
  for (const { term, count } of uses.filter(({ df }) => df > 1).slice(0, LIKE_TERMS)) {
    weights.set(term, (weights.get(term) ?? 0) + 1 + Math.log(count));
  }
  return { ...withTerms(query, weights), without: document, knownWords: sum([...weights.values()]) };
}

/**
 * RM3. A term's chance is its share of each top document's words, averaged by the documents' scores. The likeliest terms
 * get one part of the weight, and the query's own the rest.
 */
export function* expandedQuery(query: Query, top: Scored[], collection: Collection): Work<Query> {
  const { index, analyzer } = collection;
  // RM3 takes it that stop words are gone. Where they are not, Anserini's rule drops words in a tenth of the documents.
  const mostDf =
    analyzer.settings.stopWords.length > 0 ? Infinity : Math.max(FEEDBACK.documents, index.manifest.documents / 10);
  const hasScores = top.some(({ score }) => score > 0);
  const chances = new Map<string, number>();
  for (const { document, score } of top.filter(({ score }) => score > 0 || !hasScores)) {
    const uses = yield* termUsesIn(index.text(document), collection);
    const length = sum(uses.map(({ count }) => count));
    for (const { term, count, df } of uses) {
      if (df <= mostDf) chances.set(term, (chances.get(term) ?? 0) + ((hasScores ? score : 1) * count) / length);
    }
  }
  const likeliest = [...chances].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, FEEDBACK.terms);
  const total = sum(likeliest.map(([, chance]) => chance));
  const weights = weightsOf(query, (1 - FEEDBACK.weight) / Math.max(1, query.knownWords));
  for (const [term, chance] of likeliest)
    weights.set(term, (weights.get(term) ?? 0) + (FEEDBACK.weight * chance) / total);
  return withTerms(query, weights);
}
