// Files of queries and ranks, as other tools write them.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { listedQueries } from '../../search/queries.ts';
import { readBoosts } from '../../search/ranks.ts';
import { DIST, scratch } from '../support/command.ts';

process.env.millrace_reader_folder = DIST;
const listener = { warn() {}, count() {} };
const saved = (name, content) => join(scratch({ [name]: content }), name);

for (const [name, content, expected] of [
  ['beir.jsonl', '{"_id":"a","text":"mill","metadata":{}}\n{"_id":7,"text":"river"}\n', 'a=mill 7=river'],
  ['records.json', '[{"query":"mill","qid":1}]', '1=mill'],
  ['lists.json', '[["a","mill"],["b","river"]]', 'a=mill b=river'],
  ['no-ids.csv', 'question,answer\n"mill, river",yes\n', '0=mill, river'],
  ['typed', '# a note\n#1\t"open C:\\new\n2\tmill\triver\nid\ttext\n', '#1="open C:\\new 2=mill river id=text'],
  ['bare.csv', 'a,mill,river\n', 'a=mill,river'],
]) {
  test(`queries from ${name}`, async () => {
    const queries = await listedQueries(saved(name, content), listener);
    assert.equal(queries.map(({ id, text }) => `${id}=${text}`).join(' '), expected);
  });
}

test('records with unknown fields are refused with their names', async () => {
  await assert.rejects(listedQueries(saved('q.jsonl', '{"n":1,"frage":"x"}\n'), listener), /fields "n", "frage"/);
});

test('ranks may be JSON records or pairs', async () => {
  const index = { manifest: { documents: 2 }, id: (document) => 'ab'[document] };
  const boosts = (name, content) => readBoosts(saved(name, content), 1, index, listener);
  const expected = Float64Array.of(1 + Math.log1p(1.5), 1 + Math.log1p(0.5));
  assert.deepEqual(await boosts('r.json', '[{"score":3,"node":"a"},{"score":1,"node":"b"}]'), expected);
  assert.deepEqual(await boosts('r.json', '[["a",0.75],["b",0.25]]'), expected);
});
