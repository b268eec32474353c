// Inputs at the edges of what people bring. Each job must be right, and stay within --memory.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { residentBytes } from '../../bench/memory.ts';
import { MILLRACE, scratch, shell, succeeded } from '../support/command.ts';
import { startJob } from '../support/processes.ts';

const MEMORY_MIB = 400;
const cwd = scratch();
const sh = (script) => succeeded(shell(script, { cwd, timeout: 1_800_000 })).stdout.trim();

/** Runs a job under a limit of 256 open files, and returns what `check` prints of its result. */
async function within(context, job, check) {
  const script = `ulimit -n 256; exec "$0" ${job} --memory ${MEMORY_MIB}M --quiet > result`;
  const running = startJob(['-c', script, MILLRACE], { cwd }, 'sh');
  let peak = 0;
  const sampling = setInterval(() => {
    peak = Math.max(peak, residentBytes(running.child.pid));
  }, 20);
  await running.ended;
  clearInterval(sampling);
  succeeded(running);
  context.diagnostic(`${job}: ${Math.round(peak / 2 ** 20)} MiB`);
  assert.ok(peak > 0 && peak <= MEMORY_MIB * 2 ** 20, `${job} took ${peak} bytes`);
  return sh(check);
}

test('a document of 200 MB, on one line', async (context) => {
  sh(
    `mkdir large; seq -f 'w%g and the mill turns.' 100000 | tr '\\n' ' ' > piece; for n in $(seq 75); do cat piece; done > large/a; echo the end > large/b`,
  );
  assert.ok(Number(sh('wc -c < large/a')) > 200e6);
  assert.equal(await within(context, 'tf large/a', 'grep ^mill result'), 'mill\t0\t7500000');
  assert.match(await within(context, 'tfidf large --normalize --top 1', 'cat result'), /^and\ta\t0\.57\d+\nend\tb\t1$/);
  assert.equal(await within(context, 'itemsets large --min-count 2', 'cat result'), 'the\t2\t1');
  assert.match(
    await within(context, 'index large -o large.index', '"$M" search large.index w77'),
    /^a\t.*w77 and the mill turns/,
  );
  sh('rm -r large large.index');
});

test('100,000 small files', async (context) => {
  for (let index = 0; index < 100_000; index++) {
    if (index % 1000 === 0) mkdirSync(join(cwd, `small/${index / 1000}`), { recursive: true });
    writeFileSync(join(cwd, `small/${Math.floor(index / 1000)}/${index}.txt`), `all w${index}\n`);
  }
  assert.equal(await within(context, 'tfidf small', 'wc -l < result'), '200000');
  assert.equal(await within(context, 'pagerank small --top 1', 'wc -l < result'), '1');
  assert.equal(await within(context, 'itemsets small --baskets lines --min-count 2', 'cat result'), 'all\t100000\t1');
  assert.match(
    await within(context, 'index small -o small.index', '"$M" search small.index w54321'),
    /^54\/54321\.txt\t/,
  );
  sh('rm -r small small.index');
});

test('20 million distinct words', async (context) => {
  sh(`seq -f 'w%.0f' 20000000 | paste -d ' ' ${'- '.repeat(100)} > words`);
  const total = `awk '{ n += $NF } END { print NR, n }' result`;
  assert.equal(await within(context, 'wordcount words', `LC_ALL=C sort -c result && ${total}`), '20000000 20000000');
  assert.equal(await within(context, 'tfidf words', 'wc -l < result'), '20000000');
  assert.equal(await within(context, 'itemsets words --min-count 2', 'wc -l < result'), '0');
  assert.match(await within(context, 'index words -o words.index', '"$M" search words.index w20000000'), /^199999\t/);
  sh('rm -r words words.index');
});

test('one key with 50 million values', async (context) => {
  sh('yes key | head -n 50000000 > same');
  assert.equal(await within(context, 'tfidf same', 'wc -l < result; tail -n 1 result'), '50000000\nkey\t49999999\t0');
  assert.equal(
    await within(
      context,
      `streaming -input same -mapper cat -reducer 'wc -l' -output counted`,
      'cat counted/part-00000',
    ),
    '50000000',
  );
  writeFileSync(
    join(cwd, 'job.ts'),
    `import { definePipeline, defineReducer } from 'millrace';
     const reducer = defineReducer((key, values, { emit }) => { let count = 0; for (const _ of values) count++; emit(key, count); });
     definePipeline({ steps: [{ reducer }] });`,
  );
  assert.equal(await within(context, 'run job.ts same', 'cat result'), 'key\t50000000');
});
