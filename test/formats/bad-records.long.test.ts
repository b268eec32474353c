import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertRefused, millrace, output, rows, scratch, shell, succeeded } from '../support/command.ts';

const record = (id, text = `w${id} common`) => `${JSON.stringify({ id, text })}\n`;
const records = (from, to) => Array.from({ length: to - from }, (_, index) => record(from + index)).join('');

test('a repeated id is refused with both lines, by every job that tells documents apart', () => {
  const cwd = scratch({
    'f.jsonl': records(0, 30) + record(20),
    'd/a.tsv': 'x\ta\n',
    'd/b.tsv': 'y\ta\nx\tb\n',
    'f.csv': 'id,text\n1,"a\nb"\n1,c\n',
  });
  for (const job of ['tf', 'df', 'tfidf --split-size 200 --reducers 2', 'index -o index', 'itemsets --top 1']) {
    assertRefused(
      millrace(`${job} f.jsonl`, { cwd }),
      /f\.jsonl, line 31: the id "20" was already used in line 21\..*--skip-bad-records/,
    );
  }
  assertRefused(millrace('tf d', { cwd }), /b\.tsv, line 2: the id "x" was already used in an earlier file/);
  assertRefused(millrace('tf f.csv', { cwd }), /line 4: the id "1" was already used in line 2/);
  assert.equal(output('df d --allow-repeated-ids', { cwd }), 'a\t2\nb\t1\n');
});

test('--skip-bad-records gives the result of the clean file on every runner, and counts what it skipped', () => {
  const dirty = `${records(0, 9)}{"id":\n${record(3, 'repeat')}${records(9, 20)}[]\n${record(3, 'repeat')}${record('')}${records(20, 30)}`;
  const cwd = scratch({ 'clean.jsonl': records(0, 30), 'dirty.jsonl': dirty });
  const expected = output('tfidf clean.jsonl', { cwd });
  for (const splits of ['', '--split-size 150 --reducers 3']) {
    const { stdout, stderr } = succeeded(millrace(`tfidf dirty.jsonl --skip-bad-records ${splits}`, { cwd }));
    assert.equal(stdout, expected);
    assert.match(stderr, /skipped dirty\.jsonl, line 10: .* not valid JSON.*bad records skipped 5/s);
  }
  assert.equal(
    succeeded(shell(output('tfidf dirty.jsonl --skip-bad-records --explain shell', { cwd }))).stdout,
    expected,
  );
  output('index clean.jsonl -o clean', { cwd });
  output('index dirty.jsonl --skip-bad-records --split-size 150 -o dirty', { cwd });
  assert.equal(
    output('search dirty common w25 --top 99', { cwd }),
    output('search clean common w25 --top 99', { cwd }),
  );
});

for (const [job, clean, dirty, count] of [
  ['df --docs csv', 'id,text\n1,a\n3,c\n', 'id,text\n1,a\n2,b,b\n3,c\n4,"open\n', 2],
  ['df --docs tsv', '1\ta\n3\tc\n', '1\ta\n2\n3\tc\n', 1],
  ['pagerank --weighted', 'a b 1\nb c 2\n', 'a b 1\nlonely\nb c 2\nc d heavy\n', 2],
  ['itemsets --min-count 1', 'a,b\nc,d\n', 'a,b\n"x,y\nc,d\n', 1],
  ['itemsets --min-count 1 --baskets pairs', '1,a\n3,"c"\n', '1,a\n2\n2,"open\n3,"c"\n', 2],
]) {
  test(`${job} skips bad records only when asked to`, () => {
    assertRefused(millrace(`${job} -`, { input: dirty }), /standard input, line \d: /);
    const { stdout, stderr } = succeeded(millrace(`${job} - --skip-bad-records`, { input: dirty }));
    assert.equal(stdout, output(`${job} -`, { input: clean }));
    assert.match(stderr, new RegExp(`bad records skipped ${count}\\b`));
  });
}

test('a gzip that is cut short gives its whole lines when skipping; other damage is always an error', () => {
  const packed = gzipSync(Array.from({ length: 60_000 }, (_, index) => `w${index}x\n`).join(''), { level: 0 });
  const cut = packed.subarray(0, packed.indexOf('w50000x') + 4);
  assertRefused(millrace('wordcount -', { input: cut }), /near line 50001: the gzip data is cut short/);
  const { stdout, stderr } = succeeded(millrace('wordcount - --skip-bad-records', { input: cut }));
  assert.equal(stdout.match(/^w\d+x\t1$/gm).length, stdout.split('\n').length - 1);
  assert.equal(stdout.split('\n').length - 1, 50_000);
  assert.match(stderr, /the rest was skipped.*bad records skipped 1/s);

  const flipped = Buffer.from(packed).fill(0x41, 999, 1000);
  assertRefused(millrace('wordcount - --skip-bad-records', { input: flipped }), /is damaged/);
  for (const tail of ['plain text\n', '\0\0plain']) {
    assertRefused(
      millrace('wordcount -', { input: Buffer.concat([gzipSync('a\n'), Buffer.from(tail)]) }),
      /followed by other data|is damaged/,
    );
  }
  assert.deepEqual(rows('wordcount -', { input: Buffer.concat([gzipSync('a\n'), Buffer.alloc(99_999)]) }), [
    ['a', '1'],
  ]);
});

test('limits give a quick refusal, and what is below them is read', () => {
  const nested = (depth) => `{"id":1,"text":"[[[","x":${'['.repeat(depth)}${']'.repeat(depth)}}`;
  assert.equal(output('df - --docs jsonl', { input: nested(99_000) }), '');
  assertRefused(
    millrace('df - --docs jsonl', { input: nested(100_001) }),
    /line 1: the JSON is nested more than 100,000 deep/,
  );
  assertRefused(
    millrace('df - --docs jsonl', { input: record('i'.repeat(70_000), '') + record(2) }),
    /line 1: the id is longer than 65,536/,
  );
  assertRefused(millrace('wordcount -', { input: 'a'.repeat(2 ** 20 + 1) }), /a word is longer than 1\.0 MiB/);
  assertRefused(
    millrace('pagerank -', { input: 'a'.repeat(65 * 2 ** 20) }),
    /line 1: the record is longer than 64\.0 MiB/,
  );
});
