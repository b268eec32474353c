import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SCHEME_NAMES } from '../../algorithms/postings/weights.ts';
import { sum } from '../../lib/units.ts';
import { createModel } from '../../search/models.ts';
import { Ranking } from '../../search/ranking.ts';
import { finish } from '../../search/work.ts';
import { plainAnalyzer, plainIndex, plainRanking } from '../support/plain-index.ts';
import { randomSource } from '../support/random.ts';

const BM25 = { model: 'bm25', scheme: 'log', k1: 1.2, b: 0.75 };
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const termOf = (random) => `w${Math.floor(300 ** (random.next() ** 1.5))}`;
const placeOf = (random) => (random.next() < 0.15 ? random.pick(['\0_a', '\0_b']) : termOf(random));

/** A few are long, so that positions and tfs need several bytes. */
function randomDocument(random, hasTitle) {
  const length = random.next() < 0.004 ? random.below(1500) : random.below(14);
  return {
    text: many(length, () => placeOf(random)),
    title: many(hasTitle ? random.below(4) : 0, () => placeOf(random)),
  };
}

function randomClause(random, depth) {
  const field = random.next() < 0.15 ? 'title' : undefined;
  const kind = random.pick(depth === 0 ? ['term', 'phrase'] : ['term', 'phrase', 'and', 'or', 'or', 'not']);
  if (kind === 'term') return { kind, field, term: random.next() < 0.05 ? 'unknown' : termOf(random) };
  if (kind === 'phrase') return { kind, field, places: many(1 + random.below(3), () => placeOf(random)) };
  if (kind === 'not') return { kind, clause: randomClause(random, depth - 1) };
  return { kind, clauses: many(random.below(4), () => randomClause(random, depth - 1)) };
}

function randomSelection(random) {
  const words = [...new Set(many(random.pick([0, 1, 2, 3, 4, 6, 40]), () => termOf(random))), 'unknown'];
  const terms = words.map((term) => ({
    term,
    repeats: random.pick([1, 1, 3]),
    weight: random.pick([1, 1, 1, 0.03, 7.5]),
  }));
  const clauses = words.map((term) => ({ kind: 'term', term }));
  const match = random.pick([
    undefined,
    undefined,
    randomClause(random, 0),
    randomClause(random, 3),
    { kind: 'and', clauses: clauses.slice(0, -1) },
    { kind: 'and', clauses: [{ kind: 'or', clauses }, randomClause(random, 2)] },
  ]);
  return { terms, match };
}

function randomSettings(random) {
  return {
    model: random.pick(['bm25', 'bm25', 'bm25', 'bm25', 'cosine', 'query-cosine', 'dot']),
    scheme: random.pick(SCHEME_NAMES),
    k1: random.pick([0, 0.3, 1.2, 1.2, 9, 1e99]),
    b: random.pick([0, 0.4, 0.75, 1]),
  };
}

/** As updates leave them: interleaved, and with removed documents. */
function updatedSegments(random, documents) {
  const segments = many(4, () => []);
  for (const number of documents.keys()) {
    const segment = segments[random.pick([0, 0, 0, 0, 1, 1, 1, 2, 2, 3])];
    if (random.next() < 0.1) segment.push(randomDocument(random, true));
    segment.push(number);
  }
  return segments;
}

const CASES = {
  'one segment': { count: 9000, queries: 60 },
  'updated segments': { count: 2500, queries: 120, isUpdated: true },
  'boosted documents': { count: 2500, queries: 60, isUpdated: true, isBoosted: true },
  'a few documents': { count: 5, queries: 100 },
  'format 1': { count: 700, queries: 80, format: 1 },
};

for (const [name, { count, queries, isUpdated, isBoosted, format = 2 }] of Object.entries(CASES)) {
  test(`hits, scores and counts are those of a plain scan: ${name}`, () => {
    const random = randomSource(name.length);
    const documents = many(count, () => randomDocument(random, format === 2));
    const index = plainIndex(documents, { format, segments: isUpdated && updatedSegments(random, documents) });
    const boosts = isBoosted && Float64Array.from(documents, () => random.pick([1, 1, 1 + 2 * random.next()]));
    const ranking = new Ranking(index, plainAnalyzer, boosts);
    for (let round = 0; round < queries; round++) {
      const [selection, settings] = [randomSelection(random), randomSettings(random)];
      const [model, limit] = [createModel(index, settings), random.pick([1, 3, 10, 10, 200, Infinity])];
      const expected = plainRanking(documents, selection, settings, boosts);
      const query = JSON.stringify({ selection, settings, limit });
      const best = finish(ranking.best(selection, model, limit));
      assert.deepEqual(best, expected.slice(0, limit), query);
      assert.equal(finish(ranking.count(selection)), expected.length, query);
      for (const scored of best.slice(-1)) {
        const shares = ranking.shares(selection, model, scored);
        assert.ok(Math.abs(sum(shares) - scored.score) <= 1e-12 * scored.score, query);
        for (const [at, { term }] of selection.terms.entries())
          assert.ok(shares[at] === 0 || documents[scored.document].text.includes(term), query);
      }
    }
  });
}

test('queries that take turns, or are given up, do not disturb each other, even when the cache of lists overflows', () => {
  const random = randomSource(2);
  const documents = many(150, () => ({ text: many(20, () => `w${random.below(900)}`), title: [] }));
  const index = plainIndex(documents);
  const ranking = new Ranking(index, plainAnalyzer, undefined, 3_000_000);
  const running = many(9, (turn) => {
    const terms = many(300, (at) => ({ term: `w${70 * turn + at}` }));
    const clauses = many(300, (at) => ({ kind: 'phrase', places: [`w${at}`, `w${random.below(900)}`] }));
    const selection = { terms, match: { kind: 'or', clauses } };
    const settings = { ...BM25, model: ['cosine', 'query-cosine', 'bm25'][turn % 3] };
    const work = ranking.best(selection, createModel(index, settings), 5);
    return { work, pauses: 0, expected: plainRanking(documents, selection, settings).slice(0, 5) };
  });
  for (let turn = 0; running.length > 0; turn++) {
    const query = running.shift();
    const step = turn === 60 ? undefined : query.work.next();
    if (step?.done) {
      assert.deepEqual(step.value, query.expected);
      assert.ok(query.pauses > 3);
    } else if (step) running.push({ ...query, pauses: query.pauses + 1 });
  }
});

test('a long search for a phrase pauses, and goes on where it was after another model has had a turn', () => {
  const documents = many(400, (at) => ({
    text: [...many(200 + (at % 90), () => 'a'), ...many(at % 3, () => 'b')],
    title: [],
  }));
  const index = plainIndex(documents);
  const ranking = new Ranking(index, plainAnalyzer);
  const selection = { terms: [{ term: 'b' }], match: { kind: 'phrase', places: [...many(40, () => 'a'), 'b'] } };
  const allSettings = ['cosine', 'dot'].map((model) => ({ ...BM25, model }));
  const works = allSettings.map((settings) => ranking.best(selection, createModel(index, settings), 400));
  let steps = [];
  let turns = 0;
  for (; !(steps[0]?.done && steps[1].done); turns++)
    steps = works.map((work, at) => (steps[at]?.done ? steps[at] : work.next()));
  assert.ok(turns > 2);
  assert.deepEqual(
    steps.map(({ value }) => value),
    allSettings.map((settings) => plainRanking(documents, selection, settings)),
  );
});

test('a tf that is too large for a skip entry still wins', () => {
  const documents = many(600, (at) => ({
    text: many(at === 500 ? 70_000 : at === 3 ? 66_000 : 1, () => 'a'),
    title: [],
  }));
  const index = plainIndex(documents);
  const settings = { ...BM25, k1: 1e6, b: 0 };
  const work = new Ranking(index, plainAnalyzer).best({ terms: [{ term: 'a' }] }, createModel(index, settings), 1);
  assert.equal(finish(work)[0].document, 500);
});

test('a top ten does not look into blocks whose maxima are too low', () => {
  // After the first block, documents are long. Garbage in place of their postings would give them huge tfs.
  const documents = many(1280, (at) => ({ text: ['a', ...many(at < 128 ? at % 3 : 40, () => 'b')], title: [] }));
  for (const document of documents.filter((_, at) => at % 128 === 127)) document.text[1] = 'a';
  const index = plainIndex(documents);
  const selection = { terms: [{ term: 'a' }] };
  const { postingsStart, postingsEnd } = index.findTerm('a').parts[0];
  const secondBlock = postingsStart + 10 * 16 + 16;
  assert.equal(postingsEnd - secondBlock, 9 * 16);
  index.segments[0].postings.bytes.fill(0xff, secondBlock, postingsEnd);
  index.segments[0].lengths.fill(1, 128);
  for (const settings of [BM25, { ...BM25, k1: 0.5, b: 1 }]) {
    const best = finish(new Ranking(index, plainAnalyzer).best(selection, createModel(index, settings), 10));
    assert.deepEqual(best, plainRanking(documents, selection, settings).slice(0, 10));
  }
});
