// The programs of `similar`, in this process, where their kernels assert the bounds of every access.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { SCHEMES } from '../../algorithms/postings/weights.ts';
import { Comparison } from '../../algorithms/similarity/comparison.ts';
import { Span } from '../../lib/bytes/span.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import { assertSameLines, rowsOf, scratch } from '../support/command.ts';
import { asLines, plainJobs } from '../support/plain.ts';
import { runProgram, sorted } from '../support/programs.ts';
import { randomSource, randomText } from '../support/random.ts';
import { assertNeighbours, plainNeighbours } from '../support/similar.ts';

const [TINY, AMPLE] = [2 ** 16, 2 ** 26];

async function vectorsOf(texts, { scheme = 'raw', memoryBytes = AMPLE } = {}) {
  const args = [`--documents=${texts.length}`];
  const postings = await runProgram('mappers/text/postings', `${texts.join('\n')}\n`, { args: ['--full'] });
  const regrouped = await runProgram('reducers/text/regroup', sorted(postings), { args });
  args.push(`--scheme=${scheme}`);
  const lines = await runProgram('reducers/similar/vectors', sorted(regrouped), { args, memoryBytes });
  return { lines, weighing: { scheme: SCHEMES[scheme], documentCount: texts.length } };
}

/** Without the reducer around it, which would raise a tiny memory. */
function neighboursOf(
  { weighing, lines },
  { top, minScore = 0 },
  memoryBytes,
  { others = lines, queries = lines } = {},
) {
  let rows = '';
  const out = new RecordWriter((chunk) => {
    rows += chunk;
  });
  const task = { out, reporter: new Reporter('test'), memoryBytes };
  const comparison = new Comparison(task, weighing, { top, minScore, details: true });
  for (const line of queries.split('\n').slice(0, -1)) comparison.addQuery(Span.of(line));
  comparison.compareWith(join(scratch({ others }), 'others'));
  out.flush();
  return runProgram('reducers/top', sorted(rows), { args: top ? [`--limit=${top}`] : [] });
}

function twinOf(texts, scheme, search) {
  const documents = texts.map((text, index) => [String(index), text]);
  const weights = plainJobs(documents).tfidf({ scheme, normalize: true });
  return plainNeighbours(Object.keys(texts), weights, search);
}

/** With copies, near-copies and texts without words. */
function randomTexts(random, count) {
  const texts = ['...'];
  const fresh = () => randomText(random, random.pick([1, 2, 5, 30, 80]), random.pick([8, 300, 5000]));
  const makers = [fresh, fresh, () => random.pick(texts), () => `${random.pick(texts)} ${randomText(random, 1)}`];
  while (texts.length < count) texts.push(random.pick(makers)());
  return texts;
}

const SEARCHES = [
  ['raw', { top: 1 }],
  ['spark', { top: 4, minScore: 0.2 }],
  ['sublinear', { minScore: 0.6 }],
  ['relative', { top: 1000 }],
  ['log', { minScore: 1 }],
];

for (const [index, [scheme, search]] of SEARCHES.entries()) {
  test(`neighbours by ${scheme} with ${JSON.stringify(search)} are those of all pairs, in one segment or many`, async () => {
    const texts = randomTexts(randomSource(index), 150);
    const vectors = await vectorsOf(texts, { scheme });
    const found = await neighboursOf(vectors, search, AMPLE);
    assertNeighbours(found, twinOf(texts, scheme, search));
    const lines = rowsOf(vectors.lines);
    const others = asLines([...lines.slice(70), ...lines.slice(0, 70)]);
    assertSameLines(await neighboursOf(vectors, search, TINY, { others }), found);
  });
}

test('a vector may be larger than memory, and so lie in several segments', async () => {
  const random = randomSource(7);
  const words = Array.from({ length: 9000 }, (_, index) => `w${index}`);
  const share = (part) => words.filter(() => random.next() < part).join(' ');
  const huge = words.join(' ');
  const texts = [share(0.01), huge, huge, share(0.001), share(0.6), 'other', share(0.02), `${huge} ${huge}`];
  const vectors = await vectorsOf(texts, { memoryBytes: TINY });
  for (const search of [{ top: 2 }, { minScore: 1 }]) {
    const found = await neighboursOf(vectors, search, TINY);
    assertNeighbours(found, twinOf(texts, 'raw', search));
    assertSameLines(await neighboursOf(await vectorsOf(texts), search, AMPLE), found);
  }
});

test('pruning loses no neighbour among several tiles of documents', async () => {
  const random = randomSource(8);
  const vectors = await vectorsOf(Array.from({ length: 9000 }, () => randomText(random, 1 + random.below(6), 2000)));
  const queries = asLines(rowsOf(vectors.lines).filter((_, index) => index % 200 === 0));
  const all = rowsOf(await neighboursOf(vectors, {}, AMPLE, { queries }));
  for (const { top = Infinity, minScore = 0 } of [{ top: 3 }, { minScore: 0.4 }, { top: 20, minScore: 0.1 }]) {
    const wanted = all.filter(([id, , cosine], index) => cosine >= minScore && all[index - top]?.[0] !== id);
    const search = { top: Number.isFinite(top) ? top : undefined, minScore };
    assertSameLines(await neighboursOf(vectors, search, AMPLE, { queries }), asLines(wanted));
  }
});

test('the warning of a long job names a --max-df, unless --min-score prunes the common terms', async () => {
  async function reportOf(documentCount, ...args) {
    const line = `a0\ta0\tid\t9\t20\t1,${documentCount / 2}:common\t1,3:rare\n`;
    const options = { args: [`--documents=${documentCount}`, ...args] };
    const effort = await runProgram('mappers/similar/effort', line.repeat(2000), options);
    return runProgram('reducers/similar/effort', sorted(effort));
  }
  assert.match(await reportOf(1e8), /^warning\tcommon terms .* about (9\d|100) billion .* --max-df 33554432 /);
  assert.equal(await reportOf(1e8, '--min-score=0.9'), '');
  assert.equal(await reportOf(1e6), '');
});

test('lines that are not vectors are refused', async () => {
  const good = 'a0\ta0\tid\t2\t1.5\t1,2:word\n';
  const faults = [
    ['a0\ta0\tid\n', /line 1 .*a field is missing/],
    ['a0\ta0\tid\t2\t0\t1,2:word\n', /the norm is not above 0/],
    ['a0\ta0\tid\t2\t1.5\tword\n', /an entry is not `tf,df:term`/],
    [`a0\ta0\tid\t2\t1.5${'\t1,2:a'.repeat(5000)}\n`, /the line is too long/],
  ];
  function compare(queries, others) {
    const args = ['--documents=3', `--vectors=${join(scratch({ others }), 'others')}`];
    return runProgram('reducers/similar/neighbours', queries, { args });
  }
  for (const [bad, message] of faults) {
    await assert.rejects(compare(good, bad), message);
    await assert.rejects(compare(bad, good), message);
  }
});
