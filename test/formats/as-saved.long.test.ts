// Every kind of file that a job reads, saved in every way, gives the result of the clean file.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertRefused, millrace, output, scratch, shell, succeeded } from '../support/command.ts';

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const halves = (text) => [Buffer.from(text).subarray(0, 9), Buffer.from(text).subarray(9)];

/** Several faults at once, to keep the count of runs down. */
const SAVINGS = {
  'a BOM, CRLF and blank rows': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n\r\n`,
  'UTF-16 with no final newline': (text) => Buffer.from(`\ufeff${text.trimEnd()}`, 'utf16le'),
  'big-endian UTF-16 without a BOM': utf16be,
  'ISO-8859-1 with CR': (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
  'trailing and non-breaking spaces, decomposed': (text) => text.normalize('NFD').replaceAll('\n', '\u00a0 \n'),
  'two gzip members': (text) => Buffer.concat(halves(text).map((half) => gzipSync(half))),
};

const corpus = scratch({
  'c/crêpe': 'la crème et le blé',
  'c/café': 'le café crème',
  edges: 'été hiver\nhiver noël\n',
});
output('index c -o index', { cwd: corpus });

const READERS = {
  documents: ['tf {} --docs csv --split-size 16', 'id,text\nété,crème brûlée\nb,crème\n'],
  edges: ['pagerank {} --weighted --split-size 16', 'été\thiver\t0,5\nété\tnoël\t2\nnoël\tété\t1\n'],
  baskets: ['itemsets {} --min-count 2 --split-size 16', 'crème,blé\nblé,crème,café\n'],
  pairs: ['itemsets {} --baskets pairs --min-count 2', '1;crème\n2;crème\n1;blé\n'],
  'stop words': [`wordcount ${corpus}/c --stopwords {}`, 'crème\nblé\n'],
  queries: [`search ${corpus}/index --queries {}`, 'é1\tcrème\n2\tblé\n'],
  ranks: [`search ${corpus}/index crème --ranks {}`, 'crêpe\t0,9\ncafé\t0.1\n'],
  'personal nodes': [`pagerank ${corpus}/edges --personalize {}`, 'été\t2\nnoël\t1\n'],
};

function read(command, content, name = 'file') {
  return millrace(command.replace('{}', name), { cwd: scratch({ [name]: content }) });
}

for (const [kind, [command, clean]] of Object.entries(READERS)) {
  test(`${kind}, however they are saved`, () => {
    const expected = succeeded(read(command, clean)).stdout;
    assert.ok(expected.length > 0);
    for (const [name, save] of Object.entries(SAVINGS)) {
      assert.equal(succeeded(read(command, save(clean))).stdout.normalize('NFC'), expected, name);
    }
  });
}

const SPREADSHEETS = {
  edges:
    'sep=;\r\nTrade;;;\r\nNote;TARGET;Source;Weight\r\n"two\nlines";hiver;été;0,5\r\n;;;\r\n;noël;été;2\r\n"a ""b""";été;noël;1\r\n',
  queries: 'My questions,,\nQuery,Note,ID\n"crème,\n",x,é1\n,,\nblé,y,2\n',
  ranks: 'sep=;\nPageRank;Node\n0,9;crêpe\n"0.1";"café"\n',
  'personal nodes': 'sep=;\nNode;Weight\nété;2,0\n;\nnoël;1\n',
};

for (const [kind, sheet] of Object.entries(SPREADSHEETS)) {
  test(`${kind}, from a spreadsheet`, () => {
    const [command, clean] = READERS[kind];
    assert.equal(succeeded(read(command, sheet, 'sheet.csv')).stdout, succeeded(read(command, clean)).stdout);
  });
}

test('queries that stand before their ids are refused', () => {
  assertRefused(read(READERS.queries[0], 'le blé\t1\ncrème\t2\n'), /line 1: .*Swap the columns/);
});

test('a row of totals among the ranks draws a warning', () => {
  assert.match(
    succeeded(read(READERS.ranks[0], `${READERS.ranks[1]}Total\t1\n`)).stderr,
    /warning: .*"Total" is taken as a node/,
  );
});

test('a line end in a field that the head does not show takes --multiline, for any splits', () => {
  const edges = `${'a,b,note\n'.repeat(9000)}b,c,"two\nlines"\n`;
  for (const splits of ['', '--split-size 27001']) {
    assertRefused(read(`pagerank {} ${splits}`, edges), /line 9001: .*--multiline/);
    assert.equal(
      succeeded(read(`pagerank {} --multiline ${splits}`, edges)).stdout,
      output('pagerank -', { input: 'a b\nb c' }),
    );
  }
});

test('encodings may be mixed within a folder, and each guess is reported', () => {
  const text = 'Uglúk Grishnákh';
  const cwd = scratch({ 'd/a': text, 'd/b': Buffer.from(text, 'latin1'), 'd/c': utf16be(text) });
  const { stdout, stderr } = succeeded(millrace('df d', { cwd }));
  assert.equal(stdout, 'grishnákh\t3\nuglúk\t3\n');
  assert.match(stderr, /d\/b .*windows-1252.*d\/c .*utf-16be/s);
});

test('odd paths serve as input, option, output and temporary folder', () => {
  const odd = `-a b, "c" 'é' #1`;
  const cwd = scratch({ [odd]: 'a b\n', [`${odd} stop`]: 'a' });
  const options = [`--output=${odd} out`, `--tmp-dir=${odd} temp`, '--overwrite'];
  for (const job of [['wordcount', `--stopwords=${odd} stop`], ['pagerank'], ['itemsets', '--top=1'], ['index']]) {
    output([...job, ...options, '--', odd], { cwd });
  }
  assert.match(output(['search', '--', `${odd} out`, 'b'], { cwd }), /^0\t/);
  succeeded(
    shell('"$M" streaming -input "./-a b?*1" -output "$ODD streamed" --tmp-dir "./$ODD temp" -mapper cat', {
      cwd,
      env: { ODD: `./${odd}` },
    }),
  );
});
