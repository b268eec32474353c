import assert from 'node:assert/strict';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import {
  assertRefused,
  assertSameLines,
  DIST,
  millrace,
  output,
  ROOT,
  run,
  scratch,
  shell,
  succeeded,
} from '../support/command.ts';
import { randomSource, randomText } from '../support/random.ts';

const random = randomSource(1);
const book = Array.from({ length: 40 }, () => randomText(random, 200)).join('\n');
const cwd = scratch({ 'book.txt': book });
const piped = (script) => succeeded(shell(`export LC_ALL=C; ${script}`, { cwd }));

test('each mapper and reducer is one file that needs only node, and explains itself', () => {
  for (const kind of ['mapper', 'reducer']) {
    for (const source of readdirSync(join(ROOT, `${kind}s`), { recursive: true }).filter((name) =>
      name.endsWith('.ts'),
    )) {
      const name = basename(source).replace('.ts', `-${kind}.cjs`);
      const alone = join(scratch(), name);
      copyFileSync(join(DIST, name), alone);
      assert.match(succeeded(run(alone, ['--help'])).stdout, new RegExp(`^Usage: ${name}.*Reads: .*Writes: `, 's'));
      assert.doesNotMatch(readFileSync(alone, 'utf8'), /require\("(?!node:|stream")|node_modules\/(yargs|execa)/, name);
    }
  }
});

test('word count by hand, with the combiner run 0, 1 or 2 times', () => {
  const expected = output('wordcount book.txt', { cwd });
  for (const times of [1, 2, 3]) {
    const { stdout, stderr } = piped(
      `$DIST/wordcount-mapper.cjs --memory 20K < book.txt${' | sort | $DIST/sum-reducer.cjs'.repeat(times)}`,
    );
    assertSameLines(stdout, expected);
    assert.equal(stderr, '');
  }
  assertSameLines(piped('$M map wordcount < book.txt | $M sort | $M reduce sum').stdout, expected);
});

test("TF-IDF by hand, with equal keys in reverse order and Hadoop's trailing TAB", () => {
  const script = `$M map postings --memory 20K book.txt | sort -r | sort -s -t '\t' -k 1,3 | sed 's/$/\t/' | $M reduce tfidf --documents 40`;
  assertSameLines(piped(script).stdout, output('tfidf book.txt', { cwd }));
});

test('counters are reported when a runner is listening', () => {
  const { stderr } = millrace('map wordcount', { input: 'a b a', env: { mapreduce_task_id: 'task_1' } });
  assert.equal(stderr, 'reporter:counter:Millrace,words,3\n');
});

test('sum takes any decimal, and keys in either order that a sort gives to control bytes', () => {
  assert.equal(
    output('reduce sum', { input: 'a\x01\t1\na\t-2\t\na\t0.5\nb\t4294967296' }),
    'a\x01\t1\na\t-1.5\nb\t4294967296\n',
  );
});

test('reducers refuse what they would get wrong', () => {
  assertRefused(millrace('reduce sum', { input: 'b\t1\na\t1\n' }), /line 2 .*not sorted.*LC_ALL=C sort/);
  assertRefused(millrace('reduce sum', { input: 'a\t1\na\tmany\n' }), /line 2 .*"many" is not a number/);
  assertRefused(millrace('reduce sum', { input: 'a\n' }), /line 1 .*a field is missing/);
  assertRefused(millrace('reduce sum', { input: 'a\t9007199254740991\na\t1\n' }), /would not be exact/);
  assertRefused(millrace('reduce tf', { input: 'a\ta0\ta0\t1\tnonsense\n' }), /a posting is not/);
  assertRefused(millrace('reduce tfidf'), /Pass --documents N/);
  assertRefused(shell('echo a | $M map postings | $M reduce tfidf --documents 1 --details'), /--full/);
  assertRefused(millrace('reduce sum --nonsense'), /--nonsense.*--help/);
  assertRefused(millrace('map nonsense'), /no mapper "nonsense".*wordcount/);
});
