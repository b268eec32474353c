// However a file is cut among tasks or unpacked ahead, its documents are those of the plain lines.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertRefused, assertSameLines, millrace, output, scratch, shell, succeeded } from '../support/command.ts';
import { randomSource } from '../support/random.ts';

const random = randomSource(15);
const word = () => `w${random.below(2 ** 20).toString(36)}`;
const GAPS = [' ', ' ', ' ', '\n', '\r\n', '", ', ',"', '\n7,"', '""'];
const texts = Array.from({ length: 3000 }, () =>
  Array.from({ length: 1 + random.below(50) }, () => word() + random.pick(GAPS)).join(''),
);
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const csv = `\ufeff"n",text\r\n${texts.map((text) => `5" nail,${quoted(text)}\r\n`).join('')}`;
const cwd = scratch({
  lines: texts.map((text) => `${text.replace(/\s+/g, ' ')}\n`).join(''),
  'rows.csv': csv,
  'rows.csv.gz': gzipSync(csv),
  'broken.csv.gz': gzipSync(`${csv}1,2,3\r\n`),
  paragraphs: texts.map((text) => text.trim() + random.pick(['\n\n', '\r\n \r\n\r\n', '\n\u00a0\n  '])).join(''),
});
const expected = output('tfidf lines --docs lines', { cwd });

for (const input of ['rows.csv', 'rows.csv.gz', 'paragraphs --docs paragraphs']) {
  test(`${input} is shared among tasks, and gives the rows of its plain lines`, () => {
    const { stdout, stderr } = succeeded(millrace(`tfidf ${input} --split-size 40K`, { cwd }));
    assertSameLines(stdout, expected);
    assert.match(stderr, /invert: .* to \d\d mappers/);
    assert.equal(/unpack input/.test(stderr), input.endsWith('.gz'));
    assertSameLines(succeeded(shell(output(`tfidf ${input} --explain shell`, { cwd }))).stdout, expected);
  });
}

test('a bad row in a file that was unpacked ahead has its own name and line', () => {
  const line = csv.split('\n').length;
  assertRefused(
    millrace('tf broken.csv.gz --split-size 99K', { cwd }),
    new RegExp(`broken\\.csv\\.gz, line ${line}: `),
  );
});
