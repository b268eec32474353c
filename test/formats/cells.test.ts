import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cleanName } from '../../formats/tables/row.ts';
import { RowCutter } from '../../formats/tables/row-cutter.ts';
import { escapeField, unescapeField } from '../../lib/records/escape.ts';
import { randomSource } from '../support/random.ts';

/** One cell from `at` on, as its text and where it ends; undefined if its quote is never closed. */
function plainCell(text, at, { separators, quoting }) {
  const enders = `${separators}\n${quoting === 'across lines' ? '\r' : ''}`;
  const endFrom = (from) => from + [...text.slice(from)].findIndex((character) => enders.includes(character));
  if (quoting === 'escapes' || !/^ *"/.test(text.slice(at))) {
    const end = endFrom(at);
    const cell = text.slice(at, end).replace(text[end] === '\n' ? /\r$/ : /$/, '');
    return [quoting === 'escapes' ? unescapeField(cell) : cell, end];
  }
  const quoted = /^ *"((?:[^"]|"")*)"(?!")/.exec(text.slice(at));
  if (!quoted || (quoting === 'in line' && quoted[1].includes('\n'))) return undefined;
  const end = endFrom(at + quoted[0].length);
  if (/^[ \t\r]*$/.test(text.slice(at + quoted[0].length, end))) return [quoted[1].replaceAll('""', '"'), end];
  const opensLaterRow = quoted[1].includes('\n') && `${separators[0]}\n`.includes(quoted[1].at(-1));
  return opensLaterRow ? undefined : [text.slice(at, end), end];
}

function plainRows(given, dialect) {
  const isSpaced = dialect.separators[0] === ' ';
  const text = (isSpaced ? given.replaceAll('\u00a0', ' ') : given).replace(/(?<=[^\n])$/, '\n');
  const rows = [];
  for (let at = 0, line = 0; at < text.length; ) {
    const start = at;
    const isComment = dialect.commentMarks && /^[ \t\r]*[#%]/.test(text.slice(at));
    let cells = isComment ? undefined : [];
    for (let isEnded = isComment; !isEnded; at++) {
      if (isSpaced) at += /^[ \t]*/.exec(text.slice(at))[0].length;
      const [cell, end] = plainCell(text, at, dialect) ?? [];
      if (cell === undefined) cells = undefined;
      if (!cells) break;
      if (!isSpaced || cell !== '' || text[at] === '"') cells.push(cell);
      isEnded = '\r\n'.includes(text[end]);
      at = end + Number(text.startsWith('\r\n', end));
    }
    if (!cells) at = text.indexOf('\n', start) + 1;
    if (!cells && !isComment) rows.push([line, 'bad']);
    if (cells?.some((cell) => cell.trim()))
      rows.push([line, dialect.holdsNames ? cells.map((cell) => escapeField(cleanName(cell))) : cells]);
    line += text.slice(start, at).match(/\n|\r$/g).length;
  }
  return rows;
}

function cutRows(chunks, dialect) {
  const rows = [];
  const cutter = new RowCutter(dialect, {
    row: (row) => rows.push([row.line, row.strings()]),
    reject: (_, line) => rows.push([line, 'bad']),
  });
  for (const chunk of chunks) cutter.push(Buffer.from(chunk));
  cutter.finish();
  return rows;
}

const PARTS = [
  ...',,,;\t  """\n\n\r\\tn#%',
  '\r\n',
  '""',
  ',"',
  '",',
  '"\n',
  'é',
  'e\u0301',
  '\u00a0',
  'a',
  'b',
  'w'.repeat(19),
];

test('the kernel cuts rows as its plain twin does, in any dialect and any chunks', () => {
  const random = randomSource(15);
  for (let round = 0; round < 6000; round++) {
    const dialect = {
      separators: random.pick([',', ',', '\t', ' \t', ';\t']),
      quoting: random.pick(['escapes', 'in line', 'across lines', 'across lines']),
      commentMarks: random.pick([undefined, '#%']),
      holdsNames: random.next() < 0.3,
    };
    const chunks = Array.from({ length: 1 + random.below(4) }, () =>
      Array.from({ length: random.below(14) }, () => random.pick(PARTS)).join(''),
    );
    const text = chunks.join('');
    assert.deepEqual(cutRows(chunks, dialect), plainRows(text, dialect), JSON.stringify({ chunks, dialect }));
  }
});

test('rows far larger than the kernel, and more than one batch of them', () => {
  const long = 'a "long"\nfield,'.repeat(200_000);
  const text = `${'1,2\n'.repeat(9000)}x,"${long.replaceAll('"', '""')}"\n${','.repeat(700_000)}z`;
  const rows = cutRows([text], { separators: ',', quoting: 'across lines' });
  assert.equal(rows.length, 9002);
  assert.deepEqual(rows[9000], [9000, ['x', long]]);
  assert.deepEqual([rows[9001][0], rows[9001][1].length], [209_001, 700_001]);
});
