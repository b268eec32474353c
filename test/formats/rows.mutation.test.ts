import assert from 'node:assert/strict';
import { test } from 'node:test';
import { documentOptions } from '../../formats/documents/form.ts';
import { readDocuments } from '../../formats/documents/read.ts';
import { fieldFinder } from '../../formats/tables/json-fields.ts';
import { Row } from '../../formats/tables/row.ts';
import { Span } from '../../lib/bytes/span.ts';
import { exitCodeOf } from '../../lib/errors.ts';
import { readValues } from '../../lib/options.ts';
import { DIST } from '../support/command.ts';
import { mutations } from '../support/mutate.ts';

process.env.millrace_reader_folder = DIST;

const RECORDS = [
  String.raw`{"id":7,"text":"caf\u00e9 \ud83d\ude00 \u20ac\u0041 \"a\" \\ \/ \b\f\n\r\t and more than sixteen bytes","x":[]}`,
  ' { "x" : [1, -2.5e+3, 0.1E7, true, false, null, {"text": "inner", "y": {}}], "text" : null , "id" : "é" } ',
  String.raw`{"text":"first","id":120,"te\u0078t":"last"}`,
];

test('what the JSON kernel accepts, JSON.parse reads as the same fields', () => {
  const find = fieldFinder(['id', undefined, 'text']);
  const row = new Row();
  let accepted = 0;
  for (const [seed, record] of RECORDS.entries()) {
    assert.ok(find(Span.of(record), row), record);
    const seeds = Array.from({ length: 20 }, (_, round) => 20 * seed + round);
    for (const bytes of [Buffer.from(record), ...seeds.flatMap((seed) => [...mutations(record, seed)])]) {
      const [line] = bytes.toString().split('\n');
      if (!find(Span.of(line), row)) continue;
      const { id, text } = JSON.parse(line);
      const found = row.strings();
      if (typeof id === 'number') found[0] = Number(found[0]);
      assert.deepEqual(found, [id ?? '', '', text ?? ''], line);
      accepted++;
    }
  }
  assert.ok(accepted > 300, `${accepted} lines were accepted`);
});

const TABLES = {
  'a.csv': 'sep=;\r\nMy export\r\n\r\nid;title;body\r\n1;Mill;"a ""wet""\nwheel; turning"\r\n2;;café\r\n',
  'a.tsv': 'a\tx\\ny\nb\tthe wheel\n',
  'r.tsv': '"review"\t"liked"\n"1"\t"lovely\nsoup"\t1\n"2"\t"cold tea"\t0\n',
  'a.jsonl': `${RECORDS.join('\n')}\n`,
};

for (const [path, sample] of Object.entries(TABLES)) {
  test(`damaged copies of ${path} are read or refused`, async () => {
    const outcomes = new Set();
    for (const bytes of mutations(sample, 1)) {
      const piece = {
        file: { index: 0, id: path, path, isNamed: true },
        start: 0,
        isPartial: false,
        bytes: () => [bytes],
      };
      const task = { pieces: [piece], reporter: { warn() {}, count() {} } };
      const sink = {
        begin() {},
        text: (bytes, start, end) => assert.ok(start <= end && end <= bytes.length),
        end() {},
      };
      await readDocuments(task, readValues(documentOptions, { docs: 'rows' }), sink).then(
        () => outcomes.add('read'),
        (error) => {
          assert.equal(exitCodeOf(error), 2, `${JSON.stringify(bytes.toString('latin1'))}: ${error.stack}`);
          assert.ok(error.message.startsWith(path), error.message);
          outcomes.add('refused');
        },
      );
    }
    assert.equal(outcomes.size, 2);
  });
}
