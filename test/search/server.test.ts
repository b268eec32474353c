import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch } from '../support/command.ts';
import { get, serve } from '../support/server.ts';

const filler = Object.fromEntries(
  Array.from({ length: 23 }, (_, index) => [`d/${index}`, `${'wheel '.repeat(index + 1)}grain`]),
);
const cwd = scratch({
  ...filler,
  'd/mill': 'Nothing here. The 😀 Miller’s WHEELS, and cafe\u0301, turn. Sluice, sluices and sluice.',
  'd/long': `${'😀 padding '.repeat(25_000)}needle`,
  secret: 'outside the index',
});
output('index d -o index --language en --stem', { cwd });
const index = join(cwd, 'index');
const address = await serve(index, '--allow-host', 'Search.Example');
const api = async (route, parameters = {}) =>
  (await get(address, `/api/${route}?${new URLSearchParams(parameters)}`)).body;

test('it listens on loopback, and describes the index', async () => {
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.deepEqual((({ name, documents }) => [name, documents])(await api('index')), ['index', 25]);
});

test('pages of hits are those of the command, under every model', async () => {
  for (const model of (await api('index')).models) {
    const { hits } = JSON.parse(
      output(['search', index, 'wheel', 'grain', '--model', model, '--top', '99', '--format', 'json']),
    );
    const pages = await Promise.all(
      [1, 2, 3, 4].map((page) => api('search', { q: 'wheel grain', model, page, size: 8 })),
    );
    assert.deepEqual(
      pages.flatMap((page) => page.hits.map(({ doc, score }) => [doc, score])),
      hits.map(({ doc, score }) => [doc, score]),
    );
    assert.deepEqual(
      pages.map(({ hasMore }) => hasMore),
      [true, true, false, false],
    );
  }
});

test('matches are marked in the best sentence, and a half-typed word is completed on request', async () => {
  const marked = ({ sentence, marks }) => marks.map(([start, end]) => sentence.slice(start, end));
  const { hits, dropped, unknown } = await api('search', { q: 'the miller wheel café sluic3' });
  assert.deepEqual([marked(hits[0]), dropped, unknown], [['Miller’s', 'WHEELS', 'café'], ['the'], ['sluic3']]);
  assert.deepEqual((await api('search', { q: 'slu' })).hits, []);
  for (const q of ['slu', '"slu']) assert.equal((await api('search', { q, complete: 1 })).completed, 'sluice');
  for (const q of ['slu ', '-slu', '"slu"'])
    assert.equal((await api('search', { q, complete: 1 })).completed, undefined);
  const [long] = (await api('search', { q: 'needle' })).hits;
  assert.deepEqual(marked(long), ['needle']);
  assert.ok(long.sentence.length < 410 && long.sentence.isWellFormed());
});

test('a document comes with its most distinctive terms, and a long one is cut', async () => {
  const documentWith = async (q) => api('document', { number: (await api('search', { q })).hits[0].number });
  const { doc, terms, isCut } = await documentWith('sluice');
  assert.deepEqual(
    [doc, isCut, terms[0]],
    ['mill', false, { term: 'sluic', word: 'sluice', count: 3, df: 1, score: 3 * Math.log(25) }],
  );
  const long = await documentWith('needle');
  assert.ok(long.isCut && long.text.length <= 200_000 && long.text.isWellFormed());
});

test('what is past a limit, or is no route, is refused', async () => {
  for (const [path, status, message] of [
    [`/api/search?q=${'a'.repeat(1001)}`, 400, /at most 1,000 characters/],
    ['/api/search?q=a&size=101', 400, /size takes .* to 100/],
    ['/api/search?q=a&page=101', 400, /page takes .* to 100/],
    ['/api/search?q=a&model=__proto__', 400, /model takes one of/],
    ['/api/document?number=25', 404, /no document/],
    ['/api/document?number=../secret', 400, /whole number/],
    ...['/../secret', '/%2e%2e/secret', '/index.json', '//page.js', '/constructor', `/${cwd}/secret`].map((path) => [
      path,
      404,
      /nothing at/,
    ]),
  ]) {
    const answer = await get(address, path);
    assert.equal(answer.status, status, path);
    assert.match(answer.body.error, message);
  }
  assert.equal((await get(address, '/', { method: 'POST' })).status, 405);
  assert.equal((await get(address, '/api/search?q=%ff%')).status, 200);
});

test('a foreign Host header is refused', async () => {
  const statusFor = async (host) => (await get(address, '/api/index', { headers: { host } })).status;
  for (const host of ['localhost:9', '[::1]', 'search.example']) assert.equal(await statusFor(host), 200, host);
  for (const host of ['other.example', 'localhost.other.example', '127.0.0.1@other.example'])
    assert.equal(await statusFor(host), 403, host);
});

test('a port that is taken, and a folder that is no index, are explained', () => {
  assertRefused(millrace(['serve', index, '--port', new URL(address).port]), /it is in use/);
  assertRefused(millrace(['serve', cwd]), /is not an index/);
});
