import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertRefused, MILLRACE, millrace, output, rows, run, scratch, succeeded } from '../support/command.ts';

/** `term:doc` for each row of `tf`. */
const postings = (args, files, options) =>
  rows(`tf ${args}`, { cwd: scratch(files), ...options })
    .map(([term, doc]) => `${term}:${doc}`)
    .join(' ');

const refusal = (args, files, message) => assertRefused(millrace(`tf ${args}`, { cwd: scratch(files) }), message);

test('a folder gives a document a file, in byte order of paths, without hidden names', () => {
  const files = { 'd/b': 'x', 'd/a/z': 'x', 'd/a-b': 'x', 'd/B.gz': gzipSync('x'), 'd/.h': 'x', 'd/_s/f': 'x' };
  assert.equal(postings('d', files), 'x:B.gz x:a-b x:a/z x:b');
  assert.match(millrace('tf d', { cwd: scratch(files) }).stderr, /each file is a document \(--docs files\)/);
});

test('several inputs and globs have ids under the folder that they share', () => {
  const files = { 'p/q/1.txt': 'x', 'p/r/1.txt': 'x', 'p/r/2.md': 'x', 'p/r/_3.txt': 'x', 'p/[a].txt': 'y' };
  assert.equal(postings('p/r p/q', files), 'x:q/1.txt x:r/1.txt x:r/2.md');
  assert.equal(postings('p/*/*.txt', files), 'x:q/1.txt x:r/1.txt');
  assert.equal(postings('p/**/*.md', files), 'x:2.md');
  assert.equal(postings('p/[a].txt --docs files', files), 'y:[a].txt');
  refusal('p/*.pdf', files, /no file matches p\/\*\.pdf/);
  refusal('p p/q', files, /1\.txt is in the input twice/);
});

test('names that look like numbers or options stay names', () => {
  assert.equal(postings('007 1e3 -- --top', { '007': 'x', '1e3': 'x', '--top': 'x' }), 'x:--top x:007 x:1e3');
});

test('blank lines keep their numbers but are no documents', () => {
  const input = 'a\r\n\r\n \u00a0\t\n...\nb';
  for (const split of ['1', '1M']) {
    assert.equal(output(`tfidf - --split-size ${split}`, { input }), `a\t0\t${Math.log(3)}\nb\t4\t${Math.log(3)}\n`);
  }
  assert.equal(postings('f', { f: 'a\r\rb\r' }), 'a:0 b:2');
});

test('lines of several files are named by file', () => {
  assert.equal(postings('a b --docs lines --split-size 2', { a: 'x\nx\n', b: '\nx\n' }), 'x:a:0 x:a:1 x:b:1');
});

test('an empty file or record counts in N', () => {
  const cwd = scratch({
    'd/a': 'x',
    'd/b': '',
    't.tsv': 'a\tx\nb\t\n',
    'j.jsonl': '{"id":"a","text":"x"}\n{"id":"b","text":null}',
    'c.csv': 'id,text\na,x\nb,\n',
  });
  for (const input of ['d', 't.tsv', 'j.jsonl', 'c.csv'])
    assert.equal(output(`tfidf ${input}`, { cwd }), `x\ta\t${Math.LN2}\n`);
});

test('TSV columns are chosen by default, by header, by name or by number', () => {
  assert.equal(postings('f.tsv', { 'f.tsv': 'b\tx\tz\na\tx\\ny\n' }), 'x:b x:a y:a');
  assert.equal(postings('f.tsv --split-size 1', { 'f.tsv': 'Title\n\nText\tID\nx\t1\ny\t2\n' }), 'x:1 y:2');
  assert.equal(postings('f.tsv --id-field url --text-field body', { 'f.tsv': 'body\turl\nx\tu\n' }), 'x:u');
  assert.equal(postings('f.tsv', { 'f.tsv': '"id"\t"text"\r\n"a""b"\t"x\\ny"\r\n' }), 'ny:a"b x:a"b');
  assert.equal(postings('f.tsv --id-field 3 --text-field 1', { 'f.tsv': 'x\ty\tz\n' }), 'x:z');
  refusal(
    'f.tsv --text-field body',
    { 'f.tsv': 'a\tb\n' },
    /f\.tsv: no column is called "body"; the first row has "a", "b"/,
  );
});

test('JSON ids keep all their digits, and shards of records are records', () => {
  const files = {
    'd/1.jsonl': '{"n":"\\"1","id":12345678901234567891,"text":"x"}\n',
    'd/2.jsonl.gz': gzipSync('{"ID":7,"Text":"x"}'),
  };
  assert.equal(postings('d', files), 'x:12345678901234567891 x:7');
});

test('CSV as spreadsheets save it', () => {
  const forms = [
    'id,text\n1,"a,\nb"\n2,c\n',
    '\ufeffText;ID\r\n"a\r\nb";1\r\n;\r\nc;2',
    'sep=;\nMy export\n\nid;text\n1;a, b\n2;c\n',
    Buffer.from('\ufeffid\ttext\r\n1\ta b\r\n2\tc\r\n', 'utf16le'),
  ];
  for (const content of forms) assert.equal(postings('f.csv --split-size 4', { 'f.csv': content }), 'a:1 b:1 c:2');
  assert.equal(postings('f.csv --id-field 2 --text-field 1', { 'f.csv': 'a;1\nc;2\n' }), 'a:1 c:2');
});

test('a bad record is refused with its file and line, in any split', () => {
  const good = '{"id":1,"text":"x"}\n';
  refusal(
    'f.jsonl --split-size 30',
    { 'f.jsonl': `${good.repeat(7)}{"id":` },
    /f\.jsonl, line 8: .* is not valid JSON/,
  );
  refusal(
    'f.jsonl',
    { 'f.jsonl': `${good}{"id":2,"body":"x"}` },
    /line 2: no field "text" among "id", "body".*--text-field/,
  );
  refusal('f.jsonl', { 'f.jsonl': '{"id":1,"text":[{"x":1}]}' }, /line 1: the field "text" is neither/);
  refusal('f.tsv --split-size 4', { 'f.tsv': 'a\tx\n\nb x\n' }, /f\.tsv, line 3: the record has 1 column/);
  refusal('f.csv', { 'f.csv': 'id,text\n1,"a\nb"\n2,c,d\n' }, /f\.csv, line 4: the record has 3 fields where 2/);
  refusal('f.csv', { 'f.csv': 'id,text\n1,a\n2,"b\n3,c\n' }, /f\.csv, line 3: a quoted field is never closed/);
  refusal(
    'f.gz',
    { 'f.gz': gzipSync('a line\n'.repeat(99)).subarray(0, -9) },
    /f\.gz, near line \d+: the gzip data is cut short/,
  );
});

test('encodings are recognised, reported, or asked for', () => {
  const late = Buffer.concat([Buffer.from('a\n'.repeat(40_000)), Buffer.from('c\x9cur l\x92\xe9t\xe9\n', 'latin1')]);
  const { stdout, stderr } = succeeded(millrace('wordcount - --split-size 30K', { input: late }));
  assert.equal(stdout, "a\t40000\ncœur\t1\nl'été\t1\n");
  assert.match(stderr, /warning: standard input has bytes that are not UTF-8/);
  assert.match(millrace('tf -', { input: Buffer.from('été', 'latin1') }).stderr, /read as windows-1252/);

  const russian = { f: Buffer.from('eff0e8e2e5f220ece8f020eff0e8e2e5f2', 'hex') };
  refusal('f', russian, /f is not UTF-8.*--encoding/);
  assert.equal(postings('f --encoding windows-1251', russian), 'мир:0 привет:0');
});

test('a binary file is skipped in a folder, with a warning, and refused when it is named', () => {
  const files = { 'd/a.txt': 'x\0y', 'd/b.png': Buffer.from('\x89PNG\r\n\x1a\n words', 'latin1') };
  const { stdout, stderr } = succeeded(millrace('tfidf d --quiet', { cwd: scratch(files) }));
  assert.equal(stdout, 'x\ta.txt\t0\ny\ta.txt\t0\n');
  assert.match(stderr, /^tfidf: warning: d\/b\.png is not text: it looks like .*image, and was skipped.*\n/);
  refusal('d/b.png', files, /b\.png is not text/);
});

test('a link loop is passed over, and a broken link is an error', () => {
  const cwd = scratch({ 'd/a': 'x' });
  symlinkSync('.', join(cwd, 'd/loop'));
  assert.equal(output('tf d', { cwd }), 'x\ta\t1\n');
  symlinkSync('nowhere', join(cwd, 'd/broken'));
  assertRefused(millrace('tf d', { cwd }), /cannot read d\/broken: no such file/);
});

test('pipes serve as input and as stop words, and gzip may have several members', () => {
  const cwd = scratch({ 'f.gz': Buffer.concat([gzipSync('a b\n'), gzipSync('c\n')]) });
  const { stdout } = succeeded(run('bash', ['-c', `"${MILLRACE}" tf <(cat f.gz) --stopwords <(echo B)`], { cwd }));
  assert.equal(stdout, 'a\t0\t1\nc\t1\t1\n');
});
