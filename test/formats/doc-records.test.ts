import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rows, scratch } from '../support/command.ts';
import { readWith, textOf } from '../support/document-readers.ts';

const parsed = (text) => text.trimEnd().split('\n').map(JSON.parse);
const recordsOf = async (source, options) => parsed(await textOf('doc-records', source, options));

test("WikiExtractor's text need not be escaped", async () => {
  const source = `<doc id="7" url="u?a=1&b=2" title=""Mill" race">
Race

If a<b and c>d, use vector<int> & <doc> in &lt;a href="x"&gt;R&amp;D&lt;/a&gt;.
</doc>\n`;
  assert.deepEqual(await recordsOf(source), [
    {
      id: '7',
      url: 'u?a=1&b=2',
      title: '"Mill" race',
      text: 'Race\n\nIf a<b and c>d, use vector<int> & <doc> in R&D.',
    },
  ]);
});

test('TREC records lose their bookkeeping and their tags', async () => {
  const source = `<DOC>\r\n<DOCNO> N-1 </DOCNO><FILEID>x</FILEID>\r\n<HEADLINE><P>Mill\nsold</P></HEADLINE>
<TEXT><!-- x -->\nriver&hyph;side <F P=1>tea</F>1 < 2\n</TEXT></DOC>\n<!-- x -->\n<DOC id="N-2"><TEXT>jam</TEXT></DOC>`;
  assert.deepEqual(await recordsOf(source, { fields: ['Title'] }), [
    { id: 'N-1', fileid: 'x', title: 'Mill sold', text: 'Mill sold\n\nriver-side\n\ntea\n\n1 < 2' },
    { id: 'N-2', title: '', text: 'jam' },
  ]);
});

test('a crawled page is read as HTML, and cannot hide the next', async () => {
  const page = (id, html) =>
    `<DOC>\n<DOCNO>${id}</DOCNO>\n<DOCHDR>\nhttp://mill.test/\nServer: x\n</DOCHDR>\n${html}\n</DOC>\n`;
  assert.deepEqual(await recordsOf(page(1, '<title>T</title><b>t</b>ea<script>x') + page(2, 'jam')), [
    { id: '1', url: 'http://mill.test/', title: 'T', text: 'T\n\ntea' },
    { id: '2', url: 'http://mill.test/', text: 'jam' },
  ]);
});

test("Reuters' categories are fields, not text", async () => {
  const source = `<!DOCTYPE lewis SYSTEM "lewis.dtd">\n<REUTERS TOPICS="YES" NEWID="3"><TOPICS><D>rye</D><D>oat</D></TOPICS>
<TEXT>&#2;<TITLE>RYE &lt;UP></TITLE><BODY>It rose.&#3;</BODY></TEXT></REUTERS>`;
  assert.deepEqual(await recordsOf(source), [
    { id: '3', newid: '3', topics: 'rye oat', title: 'RYE <UP>', text: 'RYE <UP>\n\nIt rose.' },
  ]);
});

test('stray text and open records are told of, with their lines', async () => {
  const { text, warnings } = await readWith('doc-records', '<doc id=1>a</doc>\nlost\n<doc id=2>\nb\n<doc id=3>\nc');
  assert.deepEqual(parsed(text).map(Object.values).join(' '), '1,a 2,b 3,c');
  assert.match(warnings, /line 2: text outside any record was left out, such as "lost"/);
  assert.match(warnings, /line 3: this record is never closed/);
});

test('records are whole wherever chunks end', async () => {
  const wanted = Array.from({ length: 3000 }, (_, id) => ({ id: `${id}`, text: 'é'.repeat(id % 50) }));
  const source = wanted.map(({ id, text }) => `<doc id="${id}">\n${text}\n</doc><!-- x -->\n`).join('');
  for (const chunkBytes of [333, 70_001]) assert.deepEqual(await recordsOf(source, { chunkBytes }), wanted);
});

test('each record is a document of a job', () => {
  const cwd = scratch({
    wiki_00: '<doc id="a" url="u" title="T">\nmill\n</doc>\n<doc id="b" url="u" title="U">\nrye\n</doc>\n',
  });
  const pairs = rows('tf wiki_00', { cwd }).map((row) => row.slice(0, 2).sort().join(' '));
  assert.deepEqual(pairs, ['a mill', 'b rye']);
});
