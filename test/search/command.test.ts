import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertRefused,
  hasTerminal,
  MILLRACE,
  millrace,
  onTerminal,
  output,
  rows,
  scratch,
  succeeded,
} from '../support/command.ts';

const cwd = scratch({
  french: 'il fait beau et chaud\nil fait chaud et beau\nchaud chaud chaud macao\nchaud chaud chaud chocolat\n',
  english: 'I like banana cake\nI like banana and banana milk\ngood night\n',
  'stop.txt': 'I\nand\n',
  'query.txt': 'banana\r\nmilk\r\n',
  'sea/a, 1.txt': 'The king of Spain sails. Whales\tswim \\ dive! White whales are rare.',
  'sea/b.txt': 'A king in Spain saw a white sail. The whale is white.',
  'sea/c.txt': 'To be, or not to be. \x1b[2J',
  'sea/d.txt': '',
});
output('index french -o fr', { cwd });
output('index sea -o sea.index --language en --stem', { cwd });

const scores = (args, options) =>
  rows(`search ${args}`, { cwd, ...options })
    .map(([doc, score]) => `${doc}:${Number(Number(score).toFixed(6))}`)
    .join(' ');
const found = (...args) =>
  rows(['search', 'sea.index', ...args], { cwd })
    .map(([doc]) => doc[0])
    .sort()
    .join('');

test('four French lines', () => {
  assert.match(output('index --dump fr', { cwd }), /^beau\t2\t0,1\nchaud\t4\t0,1,2,3\n.*\nil\t2\t0,1\nmacao\t1\t2\n$/s);
  const exact = (model) =>
    rows(`search fr --all il chaud --model ${model}`, { cwd }).map((row) => row.slice(0, 2).join(':'));
  assert.deepEqual(exact('query-cosine'), ['0:1', '1:1']);
  assert.deepEqual(exact('dot'), ['0:0.4804530139182014', '1:0.4804530139182014']);
  for (const model of ['cosine', 'query-cosine', 'dot'])
    assert.equal(scores(`fr chaud --model ${model}`), '0:0 1:0 2:0 3:0');
  assert.match(scores('fr chaud'), /^2:0\.\d+ 3:0\.\d+ 0:0\.\d+ 1:0\.\d+$/);
});

test('one step, with no stored index, and nothing left behind', () => {
  const args = '--corpus english --stopwords stop.txt --query-file query.txt --model cosine --tmp-dir temp';
  assert.equal(scores(args), '1:0.921741 0:0.231354');
  assert.deepEqual(readdirSync(join(cwd, 'temp')), []);
});

test('BM25 on two lines, and a Chinese word', () => {
  assert.equal(scores('--corpus - bb', { input: 'aa bb\naa cc' }), '0:0.315067');
  assert.equal(scores('--corpus - aa', { input: 'aa bb\naa cc' }), '0:0.082873 1:0.082873');
  assert.match(scores('--corpus - 阴天', { input: '今天是个阴天\n晴天' }), /^0:\S+$/);
  assert.equal(scores('--corpus - a', { input: '' }), '');
});

test("the index's word options apply to the query, and its sources may go", () => {
  rmSync(join(cwd, 'sea'), { recursive: true });
  const { stdout, stderr } = succeeded(millrace('search sea.index the SWIMMING kraken', { cwd }));
  assert.match(stdout, /^a, 1\.txt\t[\d.]+\tWhales swim \\\\ dive!\t[\d.]+\n$/);
  assert.match(stderr, /stop words.*: the\n.*in no document: kraken\n$/);
  assert.match(output('index --dump sea.index', { cwd }), /^king\t2\ta\\, 1\.txt,b\.txt$/m);
});

test('operators', () => {
  assert.equal(found('whale', '-dive'), 'b');
  assert.equal(found('rare saw'), 'ab');
  assert.equal(found('--all', 'rare', 'saw'), '');
  assert.equal(found('--all', 'the', 'rare'), 'a');
  assert.equal(found('--all', 'rare', 'kraken'), '');
  assert.equal(found('"white whale"'), 'a');
  assert.equal(found('“king of Spain”', 'saw'), 'a');
  assert.equal(found('king', '-"king of spain"'), 'b');
  assert.equal(found('"not to be"'), 'c');
  assert.equal(found('rare-saw', '-', '-the'), 'ab');
  assert.equal(found('-whale'), '');
});

test('the first of equally good sentences wins, and --sentences moves the cuts', () => {
  const best = (args) => rows(`search --corpus - ${args}`, { input: 'Mr. Fox ran? Ran Mr Fox! Other.\nelse' })[0][2];
  assert.equal(best('fox'), 'Mr. Fox ran?');
  assert.equal(best('fox --sentences full-stop'), 'Fox ran? Ran Mr Fox! Other.');
});

test('formats', () => {
  const [[doc, score, sentence, sentenceScore, why]] = rows('search sea.index rare --why', { cwd });
  const as = (format) => output(`search sea.index rare --format ${format}`, { cwd });
  assert.equal(why, `rare=${score}`);
  assert.equal(as('plain'), `${doc} ${score} ${sentence} ${sentenceScore}\n`);
  assert.equal(as('trec'), `1 Q0 a,%201.txt 1 ${score} millrace\n`);
  assert.deepEqual(JSON.parse(as('json')), {
    query: 'rare',
    hits: [{ doc, score: Number(score), sentence, sentenceScore: Number(sentenceScore) }],
  });
});

test('listed queries have no operators, and each line names its query', () => {
  const list = scratch({
    good: 'id\ttext\nq1\t-macao\n\nq2\t"chocolat il" \n',
    bad: 'q1\til\nq2 il\n',
    twice: 'q\ta\nq\tb',
  });
  const firstTwo = (args, input) =>
    rows(`search fr --top 2 ${args}`, { cwd, input })
      .map((row) => row.slice(0, 2).join(':'))
      .join(' ');
  assert.equal(firstTwo(`--queries ${list}/good`), 'q1:2 q2:3 q2:0');
  assert.equal(firstTwo('', 'macao\r\n\nchaud -il -macao'), '1:2 3:3');
  assertRefused(
    millrace(`search fr --queries ${list}/bad`, { cwd }),
    /bad, line 2: "q2 il" is not an id, a TAB and a query/,
  );
  assert.equal(firstTwo('', Buffer.from('\ufeffmacao\r\nchocolat', 'utf16le')), '1:2 2:3');
  assertRefused(millrace(`search fr --queries ${list}/twice`, { cwd }), /line 2: the id "q" is used twice/);
});

test('a query on stdin is answered before the next is read', async () => {
  const search = spawn(MILLRACE, ['search', 'fr'], { cwd });
  search.stdin.write('macao\n');
  assert.match(String(await once(search.stdout, 'data')), /^1\t2\t/);
  search.stdin.end();
  assert.deepEqual(await once(search, 'exit'), [0, null]);
});

test('ranks multiply scores by the documented factor', () => {
  const list = scratch({ ranks: '0\t0.1\n1\t0.3\n', bad: '0\tmuch\n' });
  const base = Math.log(2) ** 2;
  const [high, low] = [1.5, 0.5].map((relative) => Number((base * (1 + 0.25 * Math.log(1 + relative))).toFixed(6)));
  assert.equal(scores(`fr il --model dot --ranks ${list}/ranks`), `1:${high} 0:${low}`);
  assert.equal(scores(`fr il --model dot --ranks ${list}/ranks --rank-weight 0`), '0:0.480453 1:0.480453');
  assert.match(millrace(`search fr il --ranks ${list}/ranks`, { cwd }).stderr, /no rank for 2 of 4 documents/);
  assertRefused(millrace(`search fr il --ranks ${list}/bad`, { cwd }), /bad, line 1/);
});

test("on a terminal, words are highlighted and a document's escape codes are not obeyed", {
  skip: !hasTerminal,
}, () => {
  assert.ok(
    onTerminal(`${MILLRACE} search sea.index rare whale`, cwd).includes(
      'White \x1b[1;33mwhales\x1b[0m are \x1b[1;33mrare\x1b[0m.',
    ),
  );
  const hostile = onTerminal(`${MILLRACE} search sea.index 2j`, cwd);
  assert.ok(hostile.includes('c.txt') && !hostile.includes('\x1b[2J'));
});

test('bad usage', () => {
  const refusals = [
    ['search', /name an index/],
    ['search fr il --stem', /--stem is fixed when an index is built/],
    ['search fr il --tpo 3', /no option --tpo/],
    ['search fr il --top', /--top takes a whole number/],
    ['search fr il --b 2', /--b takes a number from 0 to 1/],
    ['search fr il --query-file query.txt', /in one way only/],
    ['index french', /needs -o DIR/],
    ['index french -o fr', /already exists/],
  ];
  for (const [args, message] of refusals) assertRefused(millrace(args, { cwd }), message);
  assert.match(output('search fr il --help'), /Examples:/);
});
