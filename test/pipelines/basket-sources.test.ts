// What `itemsets` makes of its input when no option says.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch, succeeded } from '../support/command.ts';

const mined = (args, files) => succeeded(millrace(`itemsets ${args}`, { cwd: scratch(files) }));

test('a one-hot table gives its items, for any splits', () => {
  for (const splits of ['', '--split-size 8']) {
    const { stdout } = mined(`o.csv --min-support 50% ${splits}`, {
      'o.csv': 'tea,jam,bun\n1,1,0\n1,0,1\n1,1,0\n0,0,1\n',
    });
    assert.equal(stdout, 'tea\t3\t0.75\nbun\t2\t0.5\njam\t2\t0.5\njam,tea\t2\t0.5\n');
  }
});

test('each split of a matrix finds a header that is longer than the head, and its blank rows', () => {
  const names = Array.from({ length: 900 }, (_, item) => `${'long name '.repeat(9)}${item}`);
  const row = (...items) => `${names.map((_, item) => (items.includes(item) ? 1 : ''))}\n`;
  const wide = `${names}\n${(row(3, 899) + row() + row(899) + row(5, 6)).repeat(20)}`;
  assert.equal(mined('wide --top 1 --split-size 50K', { wide }).stdout, `${names[899]}\t40\t0.5\n`);
});

test('a basket may have an id of two columns', () => {
  const files = { 'm.csv': 'member,day,item\n1,d1,tea\n1,d2,jam\n2,d1,bun\n' };
  const { stdout } = mined('m.csv --baskets pairs --id-field member --id-field day --min-count 1', files);
  assert.equal(stdout, ['bun', 'jam', 'tea'].map((item) => `${item}\t1\t${1 / 3}\n`).join(''));
});

test("SPMF's notes are no baskets", () => {
  const { stdout } = mined('s --min-count 2', { s: '@CONVERTED_FROM_TEXT\n@ITEM=1=tea\n@ITEM=2=jam\n1 2\n1 2\n' });
  assert.equal(stdout, 'jam\t2\t1\njam,tea\t2\t1\ntea\t2\t1\n');
});

test('an export is found unaided and split between its rows, and an empty item is counted', () => {
  const files = { 'r.csv': 'InvoiceNo,Description,Note\n1,tea,"a\n3,jam,\nb"\n1,,\n2,tea,\n' };
  const { stdout, stderr } = mined('r.csv --min-count 1 --split-size 12', files);
  assert.equal(stdout, 'tea\t2\t1\n');
  assert.match(stderr, /empty items skipped 1\b/);
});

test('a folder holds baskets if its files plainly do, and otherwise documents', () => {
  const sales = { 'd/may.csv': 'order,item\n1,Tea\n', 'd/june.json': '[{"order":1,"item":"Jam"}]' };
  assert.match(mined('d --min-count 1', sales).stdout, /^Jam,Tea\t1\t1$/m);
  assert.equal(mined('d --top 1 --separator ,', { 'd/a.csv': 'id,text\n1,Tea time\n2,Tea\n' }).stdout, 'tea\t2\t1\n');
  assertRefused(
    millrace('itemsets a b --top 1', { cwd: scratch({ a: 'order,item\n1,tea\n', b: 'tea,jam\n' }) }),
    /a: this is a sales export/,
  );
});

test('JSON holds baskets unless it has texts, and a web page is prose', () => {
  assert.equal(output('itemsets - --top 1', { input: '[["Tea","Jam"],[],["Tea"],["Bun"]]' }), 'Tea\t2\t0.5\n');
  assert.equal(mined('d.jsonl --top 1', { 'd.jsonl': '{"id":1,"text":"Tea","tags":["x"]}\n' }).stdout, 'tea\t1\t1\n');
  assert.equal(mined('p.html --top 1', { 'p.html': '<p>Tea time</p><p>Tea</p>' }).stdout, 'tea\t2\t1\n');
});
