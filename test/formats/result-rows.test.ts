// The kernel behind --format, against a plain twin.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatRows } from '../../formats/results/rows.ts';
import { RESULT_FORMATS } from '../../lib/columns.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { chunkSizes, concat, inChunks } from '../support/random.ts';

const columns = { term: 'text', score: 'number', items: 'items', doc: 'text' };

const quotedIf = (isNeeded, text) => (isNeeded ? `"${text.replaceAll('"', '""')}"` : text);

function plainCell(value, format) {
  if (typeof value === 'number') return String(value);
  const text = Array.isArray(value) ? value.map((item) => quotedIf(/[,"\r\n]/.test(item), item)).join(',') : value;
  const isFormula = format === 'csv' && /^[\0- ']*[=+\-@＝＋－＠]/.test(text) && !/^-(\d+\.?\d*|\.\d+)$/.test(text);
  const needsQuotes = /^$|^[ #]| $|[^ -\uffff]|"/.test(text) || (format === 'csv' && /[,;]/.test(text));
  return quotedIf(needsQuotes, isFormula ? `'${text}` : text);
}

function plainRows(rows, format) {
  if (format === 'jsonl') return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
  const lineOf = (cells) => `${cells.map((cell) => plainCell(cell, format)).join(format === 'csv' ? ',' : '\t')}\n`;
  return [Object.keys(columns), ...rows.map(Object.values)].map(lineOf).join('');
}

function asLine({ term, score, items, doc }) {
  const list = items.map((item) => escapeField(item).replaceAll(',', '\\,')).join(',');
  return `${escapeField(term)}\t${score}\t${list}\t${escapeField(doc)}\n`;
}

const formatted = (text, layout, sizes = [1 << 20]) =>
  concat(formatRows(inChunks(Buffer.from(text), sizes), layout)).toString();

test('each format is what its plain twin writes', () => {
  const unit = fc.constantFrom(...'atn57.-=+@＝，\'",;# \\\t\n\r\0\x1fé😀', 'a word of more than 32 bytes in length');
  const text = fc.string({ unit, maxLength: 4 });
  const items = fc.array(fc.string({ unit, minLength: 1, maxLength: 3 }), { maxLength: 3 });
  const score = fc.oneof(fc.integer(), fc.double(), fc.constantFrom(Number.NaN, Infinity, -Infinity));
  const rows = fc.array(fc.record({ term: text, score, items, doc: text }), { maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(rows, fc.constantFrom(...RESULT_FORMATS), chunkSizes, (given, format, sizes) =>
      assert.equal(formatted(given.map(asLine).join(''), { format, columns }, sizes), plainRows(given, format)),
    ),
    { numRuns: 60 },
  );
});

test('long lines, and many short ones, fit however much they grow', () => {
  const long = { term: '\x01'.repeat(400_000), score: 1, items: Array(100_000).fill('"'), doc: '' };
  const short = Array(70_000).fill({ term: '', score: 0, items: [], doc: '' });
  for (const [format, rows] of [
    ['jsonl', [long, ...short]],
    ['csv', [short[0], long]],
  ])
    assert.ok(formatted(rows.map(asLine).join(''), { format, columns }) === plainRows(rows, format), format);
});

test('in CSV a formula stays text, and a negative number stays a number', () => {
  const layout = { format: 'csv', columns: { node: 'text', rank: 'number' } };
  const lines = ['=1+1\t-0.5', '-5\t1', '-2+3\t1', '@SUM(A1,A2)\t1', "'=x\t1", "'tis\t1", 'a\\rb\t1'];
  const rows = ["'=1+1,-0.5", '-5,1', "'-2+3,1", `"'@SUM(A1,A2)",1`, "''=x,1", "'tis,1", '"a\rb",1'];
  assert.equal(formatted(`${lines.join('\n')}\n`, layout), `node,rank\n${rows.join('\n')}\n`);
});

test('a line with too few fields or too many is refused', () => {
  const layout = { format: 'jsonl', columns: { word: 'text', count: 'number' } };
  for (const text of ['a\n', 'a\t1\t2\n'])
    assert.throws(() => formatted(text, layout), /one field for each of the columns word, count/);
});
