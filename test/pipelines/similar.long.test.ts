// `similar` against all pairs of the vectors that `tfidf` gives with the same options, on every runner but Hadoop.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertSameLines, millrace, output, scratch, shell, succeeded } from '../support/command.ts';
import { asField, asLines } from '../support/plain.ts';
import { randomSource, randomText } from '../support/random.ts';
import { assertNeighbours, plainNeighbours } from '../support/similar.ts';

const JOBS = [
  ['--top 3', '--scheme sklearn --min-df 3 --max-df 40%', { top: 3 }],
  ['--min-score 0.05 --details', '--ngrams 1-2 --max-features 900', { minScore: 0.05 }],
];

for (const [index, [search, weights, wanted]] of JOBS.entries()) {
  test(`similar ${search} ${weights} gives the same bytes for any splits, memory, reducers and runner`, () => {
    const random = randomSource(index);
    const texts = Array.from({ length: 90 }, () => randomText(random, random.pick([0, 1, 5, 60, 300])));
    texts.push(randomText(random, 6000, 1e6), ...texts.slice(0, 10));
    const ids = texts.map((_, at) => asField(`d${(at * 37) % 101}${['', ' é', '\t"x', '\\n,'][at % 4]}`));
    const cwd = scratch({ 'all.tsv': asLines(texts.map((text, at) => [ids[at], asField(text)])) });
    const job = `similar all.tsv ${search} ${weights}`;
    const found = output(job, { cwd });
    assertNeighbours(found, plainNeighbours(ids, output(`tfidf all.tsv --normalize ${weights}`, { cwd }), wanted));
    const inParts = `"$M" ${job} --reducers 3 --memory 100K --split-size 9K -o out && cat out/part-*`;
    for (const script of [inParts, `"$M" ${job} --explain shell | sh`])
      assertSameLines(succeeded(shell(script, { cwd })).stdout, found, script);
  });
}

test('a long job is warned of before it compares, and many copies of a document are no work', () => {
  const input = 'one two three four five six seven eight nine ten\n'.repeat(60_000);
  const { stdout, stderr } = succeeded(millrace('similar - --top 1 --scheme sklearn', { input }));
  assert.match(stderr, /warning: common terms will make this run for long.* --max-df \d+ [\s\S]*compare:/);
  assertSameLines(stdout, asLines(Array.from({ length: 60_000 }, (_, id) => [id, id === 0 ? 1 : 0, 1])));
});
