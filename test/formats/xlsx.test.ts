import assert from 'node:assert/strict';
import { test } from 'node:test';
import readXlsx from '../../formats/readers/xlsx.ts';
import { assertRefused, millrace, output, scratch } from '../support/command.ts';
import { converted, formatName, refusal } from '../support/table-readers.ts';
import { SAMPLE_PARTS, workbookParts, zipOf } from '../support/workbooks.ts';

const WORKBOOK = 'an Excel workbook';
const read = (sheets, extras, options) => converted(readXlsx, zipOf(workbookParts(sheets, extras)), options);
const rowOf = (...cells) =>
  `<row>${cells.map(([style, value]) => `<c s="${style}"><v>${value}</v></c>`).join('')}</row>`;
const textRow = (text) => `<row><c t="str"><v>${text}</v></c></row>`;

test('a workbook is recognised by its parts, and a zip that holds one is not', () => {
  const book = zipOf(SAMPLE_PARTS);
  assert.equal(formatName(book), WORKBOOK);
  assert.equal(formatName(zipOf({ 'other.xml': '' }), 'a.xlsm'), WORKBOOK);
  assert.notEqual(formatName(zipOf({ 'a.xlsx': book }, 0), 'a.zip'), WORKBOOK);
  assert.notEqual(formatName(zipOf({ '[Content_Types].xml': '', 'word/embeddings/a.xlsx': book }, 0)), WORKBOOK);
});

test('cells of every kind become CSV, with each row on the line of its number', async () => {
  assert.equal(
    await converted(readXlsx, zipOf(SAMPLE_PARTS)),
    '\nid,text,more\n1000,millrace 水車,TRUE\n\n2024-02-29,"a,\r\n""b"" _x0041_",\n,,"#N/A"\n',
  );
});

test('numbers are as people see them, and dates are ISO text', async () => {
  const numbers = rowOf(
    [0, '0.30000000000000004'],
    [0, '12345678901234567'],
    [0, '1.23456789012E+17'],
    [3, 2.5],
    [4, 501],
  );
  assert.equal(await read({ numbers }), '0.3,12345678901234567,123456789012000000,2.5,00501\n');
  const dates = rowOf([1, 59], [1, 61], [2, 45351.5], [5, 0.25], [6, 1.5], [1, -1]);
  assert.equal(await read({ dates }), '1900-02-28,1900-03-01,2024-02-29T12:00:00,06:00:00,36:00:00,-1\n');
  assert.equal(await read({ dates: rowOf([1, 1]) }, { settings: 'date1904="1"' }), '1904-01-02\n');
});

test('the first visible sheet with data is read, and what is left out is named', async () => {
  const warnings = [];
  const sheets = {
    '.Old': textRow('a'),
    Empty: '<row><c/></row>',
    Data: `${textRow('b')}<row><c><f>1+1</f><v/></c></row>`,
    More: textRow('c'),
  };
  assert.equal(await read(sheets, {}, { warnings }), 'b\n');
  assert.match(warnings[0], /only the sheet "Data" was read, not ".Old", "More"/);
  assert.match(warnings[1], /1 formula with no saved value/);
});

test('damage and sheets past a limit are refused', async () => {
  await assert.rejects(read({ a: '<row><c t="s"><v>5</v></c></row>' }), refusal(/a cell's text is missing/));
  await assert.rejects(read({ a: '<row><c r="XFE1"/></row>' }), refusal(/more than 16,384 columns/));
  await assert.rejects(read({ a: '<row r="99999999999"/>' }), refusal(/more than 10,485,760 rows/));
  const wide = `<row>${'<c t="s"><v>0</v></c>'.repeat(1000)}</row>`;
  await assert.rejects(
    read({ wide }, { strings: `<si><t>${'x'.repeat(1e6)}</t></si>` }),
    refusal(/row 1 has more than/),
  );
});

test('a job reads a workbook, and refuses a cell past the limit in bounded memory', () => {
  const cwd = scratch({
    'a.xlsx': zipOf(SAMPLE_PARTS),
    'long.xlsx': zipOf(workbookParts({ a: textRow('x'.repeat(9e6)) })),
  });
  assert.match(output('wordcount a.xlsx --id-field 0', { cwd }), /^millrace\t1$/m);
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  assertRefused(
    millrace('wordcount long.xlsx', { cwd, env, timeout: 120_000 }),
    /a cell has more than 8,000,000 characters/,
  );
});
