import assert from 'node:assert/strict';
import { test } from 'node:test';
import { millrace, output, rows, scratch, succeeded } from '../support/command.ts';

const FRENCH = 'il fait beau et chaud\nil fait chaud et beau\nchaud chaud chaud macao\nchaud chaud chaud chocolat\n';
const ENGLISH = 'I like banana cake\nI like banana and banana milk\ngood night\n';

/** One document's weights, to six places. */
function weightsOf(table, id) {
  const own = table.filter(([, doc]) => doc === id);
  return Object.fromEntries(own.map(([term, , score]) => [term, Number(Number(score).toFixed(6))]));
}

test('four French lines', () => {
  assert.equal(output('df -', { input: FRENCH }), 'beau\t2\nchaud\t4\nchocolat\t1\net\t2\nfait\t2\nil\t2\nmacao\t1\n');
  const tf = output('tf -', { input: FRENCH });
  assert.match(tf, /chaud\t0\t1\nchaud\t1\t1\nchaud\t2\t3\nchaud\t3\t3\n.*\nil\t0\t1\nil\t1\t1\nmacao\t2\t1\n$/s);
  const tfidf = output('tfidf -', { input: FRENCH }).split('\n');
  for (const row of ['chaud\t3\t0', 'chocolat\t3\t1.3862943611198906', 'il\t0\t0.6931471805599453']) {
    assert.ok(tfidf.includes(row), row);
  }
});

test('three English lines with two stop words', () => {
  const cwd = scratch({ 'stop.txt': 'I\nand\n' });
  const weights = (scheme) => {
    const table = rows(`tfidf - --stopwords stop.txt --scheme ${scheme}`, { input: ENGLISH, cwd });
    return ['0', '1', '2'].map((id) => weightsOf(table, id));
  };
  assert.deepEqual(weights('sublinear'), [
    { like: 0.176091, banana: 0.176091, cake: 0.477121 },
    { like: 0.176091, banana: 0.2291, milk: 0.477121 },
    { good: 0.477121, night: 0.477121 },
  ]);
  assert.deepEqual(weights('log'), [
    { like: 0.053009, banana: 0.053009, cake: 0.143628 },
    { like: 0.053009, banana: 0.084017, milk: 0.143628 },
    { good: 0.143628, night: 0.143628 },
  ]);
});

test("scikit-learn's and Spark's weights", () => {
  const input = 'aa bb\naa cc\n';
  assert.deepEqual(weightsOf(rows('tfidf - --scheme sklearn', { input }), '0'), { aa: 0.579739, bb: 0.814802 });
  assert.deepEqual(weightsOf(rows('tfidf - --scheme spark', { input }), '0'), { aa: 0, bb: 0.405465 });
});

test('a word in 9 of 55 documents', () => {
  const input = 'rare\n'.repeat(9) + 'other\n'.repeat(46);
  assert.deepEqual(weightsOf(rows('tfidf -', { input }), '8'), { rare: 1.810109 });
});

test('accented names in four encodings', () => {
  const text = 'Uglúk Grishnákh';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const input of [Buffer.from(text, 'latin1'), text, utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)]) {
    assert.equal(output('wordcount -', { input }), 'grishnákh\t1\nuglúk\t1\n');
  }
});

test('what counts as one word', () => {
  assert.equal(output('wordcount -', { input: "café cafe\u0301 don't don’t हिन्दी" }), "café\t2\ndon't\t2\nहिन्दी\t1\n");
  assert.match(output('wordcount -', { input: '今天是个阴天' }), /^阴天\t1$/m);
});

test("JavaScript's own property names are ordinary words and ids", () => {
  const input = 'constructor\tconstructor __proto__\n__proto__\ttoString __proto__\n';
  assert.deepEqual(rows('tf - --docs tsv --tokens whitespace --keep-case --lemmatize', { input }), [
    ['__proto__', 'constructor', '1'],
    ['__proto__', '__proto__', '1'],
    ['constructor', 'constructor', '1'],
    ['toString', '__proto__', '1'],
  ]);
});

test('keys sort as bytes, not as UTF-16', () => {
  assert.equal(output('wordcount - --tokens whitespace --reducers 2', { input: '😀 ～' }), '～\t1\n😀\t1\n');
  assert.equal(output('sort', { input: '😀\n～\n' }), '～\n😀\n');
});

test('U+2028 does not end a line', () => {
  assert.equal(output('tf -', { input: 'a\u2028b\n' }), 'a\t0\t1\nb\t0\t1\n');
});

test('only empty documents give an empty result and a note', () => {
  const cwd = scratch({ 'docs/a': '', 'docs/b': '' });
  for (const job of ['wordcount', 'tf', 'df', 'tfidf', 'tfidf --top 2', 'tfidf --normalize']) {
    const { stdout, stderr } = succeeded(millrace(`${job} docs`, { cwd }));
    assert.equal(stdout, '');
    assert.match(stderr, /the result is empty/);
  }
});
