import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertRefused, millrace, output, rows, rowsOf, scratch, shell, succeeded } from '../support/command.ts';

const page = (...addresses) => `<p>mill ${addresses.map((address) => `<a href="${address}">on</a>`).join(' ')}`;

const cwd = scratch({
  'site/index.html': page(
    ...['guide/', 'guide', 'guide/index.html#top', ' my%20caf%C3%A9.html?a=1&amp;b=2 ', 'notes/', 'old.html'],
    ...['#top', '', './', 'index.html', 'gone.html', 'logo.png', 'notes.txt', '../old.html', 'http://['],
    ...['mailto:a@example.org', 'javascript:go()', '//example.org/old.html', 'https://example.org/docs/based.html'],
  ),
  'site/guide/index.html': page('..', '/notes/one', '..\\based.html', '/docs/old.html'),
  'site/guide/README.md': 'The mill’s [first note](../notes/one.html) and [home][].\n\n[home]: /',
  'site/based.html': `${page('one.md')}<base href="notes/"><base href="guide/">${page('#top')}`,
  'site/my cafe\u0301.html': Buffer.from(`\ufeff${page('100%25 %231.html')}`, 'utf16le'),
  'site/100% #1.html': '',
  'site/old.html.gz': gzipSync(page('/')),
  'site/notes/README.md': '[one](one.md) [again](./one/) `[code](../index.html)` ![image](../based.html)',
  'site/notes/one.md': 'mill',
  'site/notes.txt': `${page('index.html')} [text](index.html)`,
  'site/logo.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0', 'latin1'),
  'pair/start.html': page('end.html'),
  'pair/end.html': page(),
  'odd/%41.html': '<base href="https://example.org/">',
});

const LINKS = [
  ['based.html', 'notes/README.md'],
  ['based.html', 'notes/one.md'],
  ['guide/README.md', 'index.html'],
  ['guide/README.md', 'notes/one.md'],
  ['guide/index.html', 'based.html'],
  ['guide/index.html', 'index.html'],
  ['guide/index.html', 'notes/one.md'],
  ['index.html', 'guide/index.html'],
  ['index.html', 'my cafe\u0301.html'],
  ['index.html', 'notes/README.md'],
  ['index.html', 'old.html.gz'],
  ['my cafe\u0301.html', '100% #1.html'],
  ['notes/README.md', 'notes/one.md'],
  ['old.html.gz', 'index.html'],
];

test('each link between two pages comes once, from a folder, an archive, many tasks and a script', () => {
  assert.deepEqual(rows('links site', { cwd }), LINKS);
  succeeded(shell('tar czf site.tgz site', { cwd }));
  assert.deepEqual(rows('links site.tgz --reducers 3 --split-size 100', { cwd }), LINKS);
  assert.deepEqual(rowsOf(succeeded(shell(output('links site --explain shell', { cwd }), { cwd })).stdout), LINKS);
});

test('--dead lists the links to no file', () => {
  assert.deepEqual(rows('links site --dead', { cwd }), [
    ['guide/index.html', '/docs/old.html'],
    ['index.html', '/gone.html'],
  ]);
});

test('--site says which full addresses and which paths from the root lie in the folder', () => {
  const [usual, found] = [LINKS, rows('links site --site http://www.example.org/docs', { cwd })].map((list) =>
    list.map((link) => link.join(' ')),
  );
  assert.deepEqual(
    found.filter((link) => !usual.includes(link)),
    ['guide/index.html old.html.gz', 'index.html based.html'],
  );
  assert.ok(!found.includes('old.html.gz index.html'));
  assertRefused(millrace('links site --site example.org', { cwd }), /--site .*an address such as/);
});

test('links, pagerank and search --ranks put the page with the most links first', () => {
  const script = `$M index site -o index && $M links site | $M pagerank - > ranks.tsv &&
    $M search index mill --k1 0 --ranks ranks.tsv --top 1 --format json`;
  assert.equal(JSON.parse(succeeded(shell(script, { cwd })).stdout).hits[0].doc, 'notes/one.md');
});

test('pagerank does not take the first link for a header', () => {
  const ranked = rowsOf(succeeded(shell('$M links pair | $M pagerank -', { cwd })).stdout);
  assert.deepEqual(
    ranked.map(([node]) => node),
    ['end.html', 'start.html'],
  );
});

test('what would lose links is warned of', () => {
  const { stderr } = succeeded(millrace('links odd', { cwd }));
  assert.match(stderr, /has the base .* pass --site/);
  assert.match(stderr, /starts with % for a comment/);
  assert.match(stderr, /no HTML or Markdown file of the input links to another/);
});
