import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch } from '../support/command.ts';

const cwd = scratch({
  'wrapped.txt': 'The king of\nSpain.\n\nKings of Spain\n',
  'posts.csv': 'id,text\nx,"b a\nb a"\ny,c c c\nz,b d\n',
});
const run = (args) => output(args, { cwd });

test('wordcount joins the words that the options leave, within a document only', () => {
  const pairs = (docs) => run(`wordcount wrapped.txt --ngrams 2 --language en --stem ${docs}`);
  assert.equal(pairs(''), 'king spain\t1\n');
  assert.equal(pairs('--docs paragraphs'), 'king spain\t2\n');
  assert.equal(pairs('--docs files'), 'king spain\t2\nspain king\t1\n');
});

test('--max-features ranks by total count and then by term, and leaves the order of the result alone', () => {
  assert.equal(run('wordcount posts.csv --ngrams 1-2 --max-features 4'), 'a\t2\nb\t3\nb a\t2\nc\t3\n');
  assert.equal(run('wordcount posts.csv --max-features 2 --top 3'), 'b\t3\nc\t3\n');
  assert.equal(run('df posts.csv --max-features 2'), 'b\t2\nc\t1\n');
  assert.equal(run('tfidf posts.csv --max-df 1 --max-features 1 --normalize'), 'c\ty\t1\n');
});

test('a result without terms says why', () => {
  const { stdout, stderr } = millrace('tf posts.csv --ngrams 5 --max-features 3', { cwd });
  assert.equal(stdout, '');
  assert.match(stderr, /no document has enough words for --ngrams/);
});

test('sizes that make no range are refused, and index takes none', () => {
  for (const sizes of ['0', '2-1', '1,2', '1-101'])
    assertRefused(millrace(`tf posts.csv --ngrams ${sizes}`, { cwd }), /--ngrams takes .* such as 1-2, not/);
  assertRefused(millrace('index posts.csv -o index --ngrams 2', { cwd }), /ngrams/);
});
