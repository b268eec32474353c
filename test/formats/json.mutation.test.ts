import assert from 'node:assert/strict';
import { test } from 'node:test';
import readJson from '../../formats/readers/json.ts';
import { mutations } from '../support/mutate.ts';
import { convertedOrRefused, formatName, recordsOf } from '../support/table-readers.ts';

const LIST = '[{"id": 1, "text": "a\\n\\u00e9 é", "x": [-1.5e3, true, null, {}]},\n {"id": 2, "text": ""}]';
const SAMPLES = [
  LIST,
  `{"meta": {"n": 2}, "data": ${LIST}, "errors": []}`,
  '{"id":{"0":1,"1":2},"text":{"0":"a","1":"b"}}',
  '{"columns":["id","text"],"index":[0,1],"data":[[1,"a"],[2,"b"]]}',
  '{"d1":{"text":"a"},"d2":{"text":"b"}}',
  '["a","b"]\n["c"]',
];

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

test('damaged JSON gives records or a refusal, and agrees with JSON.parse', async () => {
  for (const [seed, sample] of SAMPLES.entries()) {
    for (const bytes of mutations(sample, seed)) {
      const text = String(bytes);
      formatName(text);
      const lines = await convertedOrRefused(readJson, text, { chunkBytes: 16 });
      // JSON lines pass as they are, and are checked as rows.
      const records = lines === undefined || lines === text ? undefined : recordsOf(lines);
      const list = parsed(text);
      if (Array.isArray(list) && list.every((item) => item?.constructor === Object)) assert.deepEqual(records, list);
    }
  }
});
