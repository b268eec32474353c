import assert from 'node:assert/strict';
import { test } from 'node:test';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { assertSameLines, DIST, output, scratch, shell, succeeded } from '../support/command.ts';
import { randomSource, randomText } from '../support/random.ts';

test('in the tests, a kernel that reads or writes past a region is stopped', () => {
  const kernel = new Kernel(kernelCode('lines'), { text: 1000, index: 120 });
  kernel.load('text', Buffer.alloc(1000, '\n'));
  assert.equal(kernel.run.countLineEnds(1000), 1000);
  assert.throws(() => kernel.run.countLineEnds(1200), /unreachable/);
  assert.throws(() => kernel.run.indexLines(1000), /unreachable/);
});

const random = randomSource(1);
const cwd = scratch({ text: Array.from({ length: 2000 }, () => randomText(random, 40)).join('\n') });
const onLinux = { skip: process.platform !== 'linux' };

test('with little address space, jobs and executables give the same bytes', onLinux, () => {
  const jobs = ['wordcount text --top 9', 'tfidf text --normalize', 'index text -o index --overwrite', 'sort text'];
  for (const job of jobs.flatMap((job) => [job, `${job} --workers 2 --split-size 200K`])) {
    const { stdout, stderr } = succeeded(shell(`ulimit -v 4000000; "$M" ${job} --quiet`, { cwd }));
    assertSameLines(stdout, output(job, { cwd }), job);
    assert.equal(stderr, '');
  }
  const pipe = 'node $DIST/wordcount-mapper.cjs < text | LC_ALL=C sort | node $DIST/sum-reducer.cjs';
  assertSameLines(succeeded(shell(`ulimit -v 4000000; ${pipe}`, { cwd })).stdout, output('wordcount text', { cwd }));
});

test("in a YARN container, a kernel's memory takes no more address space than its size", onLinux, () => {
  const report = `process.on('exit', () => console.error(/VmPeak:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1]))`;
  const peakGib = (script) => {
    const env = { CONTAINER_ID: 'container_1', MALLOC_ARENA_MAX: '2', SCRIPT: `${report}; ${script}` };
    return Number(succeeded(shell('node -e "$SCRIPT" < text', { cwd, env })).stderr) / 2 ** 20;
  };
  for (const mapper of ['wordcount', 'postings']) {
    const added = peakGib(`require('${DIST}/${mapper}-mapper.cjs').main([])`) - peakGib('');
    assert.ok(added > 0.1 && added < 0.7, `${mapper}-mapper adds ${added} GiB`);
  }
});
