import assert from 'node:assert/strict';
import { test } from 'node:test';
import readJson from '../../formats/readers/json.ts';
import { assertRefused, millrace, output, scratch, shell } from '../support/command.ts';
import { converted, formatName, recordsOf, refusal } from '../support/table-readers.ts';

const A = { id: 'a', text: 'mill "race"\n' };
const B = { id: 'b', text: 'café', more: { list: [1, -2.5e-7, true, null, {}, []] } };
const json = JSON.stringify;
const read = async (content, options) => recordsOf(await converted(readJson, content, options));

test('JSON is recognised by its content', () => {
  const lines = `${json(A)}\n${json(B)}\n`;
  for (const content of [
    lines,
    `\n\r\n${lines}`,
    `\ufeff${lines}`,
    `${json(A)}\n{"id": oops\n`,
    `${json(A)}\r\n${json(A)}`,
  ])
    assert.equal(formatName(content, 'x.txt'), 'JSON lines', content);
  for (const content of [
    json([A]),
    json([A], null, 2),
    json(A),
    json(A, null, 1).repeat(2),
    '["a","b"]',
    '[[1,2]]',
    '["a"]\n["b"]\n',
    '[{"a":',
  ])
    assert.equal(formatName(content), 'JSON', content);
  assert.equal(formatName('broken\n', 'x.jsonl'), 'JSON lines');
  assert.equal(formatName(json({ data: [A] }), 'x.ndjson.gz'), 'JSON lines');
  assert.equal(formatName(json([A]), 'x.jsonl'), 'JSON');
});

test('text that only starts like JSON stays text', () => {
  const texts = [
    '[2024-01-01] started\n',
    '[1] Smith, Mills\n[2] Jones\n',
    '[12:30] hello\n',
    '[0.000000] Linux version\n',
    '{{Infobox mill}}\n',
    '[[Mill]] is a page\n',
    '[a link](to) it\n',
    '["Quoted"](to) it\n',
    '[section]\nkey=1\n',
    '[ ] to do\n',
    '{"a":1}\t{"b":2}\n',
    '["a","b"]\t1\n',
    '{\n"title": "Front matter"\n}\n\nThen prose.\n',
    "{'python': 1}\n",
  ];
  for (const text of texts) assert.equal(formatName(text), undefined, text);
});

test('every layout gives the same records, wherever the chunks end', async () => {
  const layouts = [
    [A, B],
    { version: 1, tags: ['x'], data: [A, B], errors: [], next: null },
    { id: 7, name: 'export', posts: [A, B] },
    { took: 1, hits: { total: 2, hits: [A, B] } },
    { schema: { fields: [{ name: 'id' }] }, data: [A, B] },
    { a: { text: A.text }, b: { text: B.text, more: B.more } },
  ];
  const texts = layouts.flatMap((value) => [json(value), json(value, null, '\t')]);
  texts.push(
    json(A) + json(B),
    `${json(A, null, 2)}\n${json(B, null, 2)}`,
    `${json(A)},\n${json(B)},\n`,
    `${json([A])}\n${json([B])}`,
  );
  for (const text of texts) assert.deepEqual(await read(text, { chunkBytes: 3 }), [A, B], text);
  const many = Array.from({ length: 3000 }, (_, index) => (index % 2 ? A : B));
  assert.deepEqual(await read(json(many, null, 1), { chunkBytes: 61 }), many);
});

test('numbers stay as written, and lists and strings become records', async () => {
  const text = '[{"id": 12345678901234567890, "x": [1.50, NaN]}, "mill", ["a", 2], []]';
  const lines = '{"id":12345678901234567890,"x":[1.50,null]}\n{"text":"mill"}\n{"1":"a","2":2}\n{}\n';
  assert.equal(await converted(readJson, text), lines);
  assert.deepEqual(await read('["a","b"]\n["c"]\n'), [{ 1: 'a', 2: 'b' }, { 1: 'c' }]);
  assert.deepEqual(await read('{"sentences":["a"]}'), [{ text: 'a' }]);
  for (const empty of ['[]', '{"data":[]}']) assert.deepEqual(await read(empty), []);
});

test("pandas' orients and maps by id are read as rows", async () => {
  const texts = [
    '{"id":{"0":"a","1":"b"},"text":{"0":"x","1":"y"}}',
    '{"text":{"a":"x","b":"y"},"id":{"a":"a","b":"b"}}',
    '{"id":["a","b"],"text":["x","y"]}',
    '{"columns":["id","text"],"index":[0,1],"data":[["a","x"],["b","y"]]}',
    '{"a":"x","b":"y"}',
  ];
  const rows = [
    { id: 'a', text: 'x' },
    { id: 'b', text: 'y' },
  ];
  for (const text of texts) assert.deepEqual(await read(text), rows, text);
  assert.deepEqual(await read('{"q1":{"0":"x"},"q2":{"0":"y"}}'), [{ q1: 'x', q2: 'y' }]);
  assert.deepEqual(await read('{"words":{"7":"x"}}'), [{ words: 'x', id: '7' }]);
  assert.deepEqual(await read('{"0":{"id":"a"},"1":{"id":"b"}}'), [
    { key: '0', id: 'a' },
    { key: '1', id: 'b' },
  ]);
});

test('one record stays one record, whatever lists it has', async () => {
  for (const record of [
    { ...A, comments: [A, B, B] },
    { title: 'a', story: 'b' },
    { id: 1, items: ['tea', 'jam'] },
  ])
    assert.deepEqual(await read(json(record)), [record]);
  for (const record of [
    { intro: 'a', outro: 'b' },
    { intro: 'a', replies: [A, B] },
  ])
    assert.deepEqual(await read(json(record), { fields: ['Intro'] }), [record]);
});

test('a shape that could be read in two ways is refused or warned of', async () => {
  await assert.rejects(read(json({ train: [A], test: [B] })), refusal(/several lists of records: "train", "test".*jq/));
  await assert.rejects(read('{"a":["b","c"],"b":["c"]}'), refusal(/an object of lists/));
  await assert.rejects(read('{"p":{"r":1,"s":2},"q":{"r":3,"s":4}}'), refusal(/its rows or its columns/));
  const warnings = [];
  assert.deepEqual(await read(json({ data: [A], included: [B] }), { warnings }), [A]);
  assert.match(warnings[0], /not those in "included"/);
});

test('broken JSON is refused with its line', async () => {
  const faults = [
    ['[\n{"a":1},\n{"a":', /line 3: the JSON is cut short/],
    ['[\n{"a":1},\n', /line 2: the JSON is cut short/],
    ['{"data":[{"a":1}]', /line 1: the JSON is cut short/],
    ['[\n{"a":1 2}]', /line 2: the JSON has "2}]" where a comma or } should be/],
    ['[{"a":"x\ny"}]', /line 1: .* where a closing quote/],
    ['[{"a":"\\x"}]', /a valid escape/],
    ['[{"a":1},]', /where a value should be/],
    ['[{"a":1}]\nmore', /line 2: .* where its end should be/],
    [`[${'{"a":1},\n'.repeat(50_000)}{"a":01}]`, /line 50001:/],
    ['['.repeat(200_000), /nested more than 100,000 deep/],
  ];
  for (const [text, message] of faults) await assert.rejects(read(text), refusal(message));
});

test('a wrapper or a first line that is larger than the look ahead is streamed', async () => {
  const long = { id: 'a', text: 'x'.repeat(9 << 20) };
  assert.equal(await converted(readJson, `${json(long)}\n${json(B)}\n`), `${json(long)}\n${json(B)}\n`);
  assert.equal(await converted(readJson, json({ posts: [B, long], count: 2 })), `${json(B)}\n${json(long)}\n`);
});

test('a job reads an array, and sort keeps its lines', () => {
  const cwd = scratch({
    'd.json': '[{"id":"a","text":"mill\\nriver"},{"id":"b","text":"caf\\u00e9"}]',
    cut: '[{"id":1,"text":"a"},',
  });
  assert.deepEqual(
    output('tf d.json --docs jsonl', { cwd })
      .match(/\p{L}+/gu)
      .sort(),
    ['a', 'a', 'b', 'café', 'mill', 'river'],
  );
  assert.equal(output('sort cut', { cwd }), '[{"id":1,"text":"a"},\n');
  assertRefused(millrace('tf cut --docs jsonl', { cwd }), /cut, line 1: the JSON is cut short/);
});

test('a record without end is refused in bounded memory', () => {
  const script = `ulimit -v 4000000; (printf '[{"id":1,"text":"'; tr '\\0' x < /dev/zero) | $DIST/wordcount-mapper.cjs --docs jsonl`;
  assertRefused(shell(script, { timeout: 120_000 }), /line 1: the record is longer than 64.0 MiB/);
});
