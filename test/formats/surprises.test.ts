// --peek, and the warnings for a result that can only be a misreading.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { millrace, output, ROOT, scratch, succeeded } from '../support/command.ts';

const warningsOf = (args, cwd) => succeeded(millrace(`${args} --quiet`, { cwd })).stderr;

test('--peek shows what was recognised and five records, and runs nothing', () => {
  const rows = Array.from({ length: 9 }, (_, index) => `${index};"row\n\x1b${'x'.repeat(300 * index)}"\n`);
  const cwd = scratch({ 'r.csv.gz': gzipSync(`Id;Body\n${rows.join('')}broken`) });
  const [findings, records] = output('index r.csv.gz --peek -o out', { cwd }).split('\n\n');
  assert.match(findings, /r\.csv\.gz: text in utf-8, compressed with gzip\n.*--docs csv.*semicolons.*text is "Body"/s);
  assert.match(records, /^0\trow \ufffd\n(\d\trow \ufffdx{193}…\n){4}$/);
  assert.ok(!existsSync(join(cwd, 'out')));
});

test('--peek on every other kind of job', () => {
  const peeked = (args, input) => output(`${args} - --peek`, { input }).split('\n\n')[1];
  assert.equal(peeked('sort', '<html>b\na'), '<html>b\na\n');
  assert.equal(peeked(`run ${ROOT}/examples/word-count.ts`, 'a\tb\r\n'), 'a\tb\n');
  assert.equal(peeked('pagerank --weighted', 'to,from,weight\na,b,2\n'), 'b\ta\t2\n');
  assert.equal(peeked('itemsets', 'tea;jam\nbun;tea\n'), 'tea\tjam\nbun\ttea\n');
  assert.equal(peeked('rules --baskets pairs', 'order,item\n1,tea\n2,jam\n'), '1\ttea\n2\tjam\n');
});

test('one document in all draws a warning, unless --docs has asked for it', () => {
  const cwd = scratch({ 'd/book.txt': 'one\ntwo\n' });
  assert.match(warningsOf('tfidf d', cwd), /one document in all.*--docs paragraphs/);
  assert.equal(warningsOf('tfidf d --docs files', cwd) + warningsOf('wordcount d', cwd), '');
});

test('record files among others are named', () => {
  const cwd = scratch({
    'beir/corpus.jsonl': '{"_id":"d","title":"","text":"mill"}\n',
    'beir/queries.jsonl': '{"_id":"q","text":"wheel"}\n',
    'beir/qrels/test.tsv': 'query-id\tcorpus-id\tscore\nq\td\t1\n',
    'mixed/README': 'Reviews',
    'mixed/train.csv': 'id,text\n1,a\n',
  });
  const { stderr } = millrace('tf beir --quiet', { cwd });
  assert.match(stderr, /corpus\.jsonl.*queries\.jsonl/s);
  assert.match(warningsOf('tf mixed', cwd), /mixed\/train\.csv holds records.*--docs files/);
});

test('a book with wrapped lines draws a warning, and paragraphs are the remedy', () => {
  const paragraph = `The miller${' turned the wheel and the stones ground on'.repeat(12)}.`.replace(
    /(.{55,}?) /g,
    '$1\n',
  );
  const cwd = scratch({
    'book.txt': `${paragraph}\n\n`.repeat(5),
    'titles.txt': 'The miller turned the wheel again and again.\n'.repeat(50),
  });
  assert.match(warningsOf('tf book.txt', cwd), /book\.txt looks like prose with wrapped lines.*--docs paragraphs/);
  assert.match(output('df book.txt --docs paragraphs', { cwd }), /^miller\t5$/m);
  assert.equal(warningsOf('tf titles.txt', cwd) + warningsOf('wordcount book.txt', cwd), '');
});
