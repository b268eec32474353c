// A query is spelt as the text is.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rows, scratch } from '../support/command.ts';

const CASES = [
  ['İstanbul güzel\nIşık yandı\nev', '--language tr', 'istanbul IŞIK'],
  ['infor\u00admation\nﬁnal\nother', '', 'information final'],
  ['Łódź\nĐà\nother', '--fold-accents', 'lodz da'],
  ['trabajo\nempleo\ny', '--language es', 'trabajo y empleo'],
];

for (const [text, options, query] of CASES) {
  test(`search ${options} ${query} finds a document for each word`, () => {
    const hits = rows(`search --corpus text ${options} ${query}`.split(/ +/), { cwd: scratch({ text }) });
    assert.deepEqual(hits.map(([doc]) => doc).sort(), ['0', '1']);
  });
}
