import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertRefused, millrace, output, succeeded } from '../support/command.ts';

const EXPECTED = 'crème fraîche\t3\t1\n12" pie\t2\t0.6666666666666666\n12" pie,crème fraîche\t2\t0.6666666666666666\n';

const LINES = {
  commas: 'crème fraîche,12" pie\n crème fraîche , 12" pie,,\n,,\ncrème fraîche,oats',
  'semicolons, with a comma in a name':
    'crème fraîche;12" pie\r\ncrème fraîche;12" pie\r\ncrème fraîche;oats, rolled\r\n',
  'tabs, decomposed': 'cre\u0300me fraîche\t12" pie\ncrème\u00a0fraîche\u00a0\t12" pie\ncrème fraîche\n',
  'quotes and spaces': '"crème fraîche" "12"" pie"\n"crème fraîche"  "12"" pie" \n"crème fraîche"\n',
  "Excel's sep= and a header": Buffer.from(
    'sep=;\rItem1;Item2\rcrème fraîche;12" pie\rcrème fraîche;12" pie\rcrème fraîche;\r',
    'latin1',
  ),
};

for (const [name, input] of Object.entries(LINES)) {
  test(`baskets with ${name}`, () => assert.equal(output('itemsets - --min-count 2', { input }), EXPECTED));
}

const PAIRS = {
  'no header': ['7,crème fraîche\n8,12" pie\n9,crème fraîche\n7,12" pie\n8,crème fraîche\n7,12" pie\n'],
  'an unknown header': ['Commande;Objet\n7;crème fraîche\n8;12" pie\n9;crème fraîche\n7;12" pie\n8;crème fraîche\n'],
  'a title, more columns and a line end in a field': [
    'Sales\nNote,PRODUCT,Customer,Order ID\n"a\nb",crème fraîche,c,x\n,12" pie,c,y\n,crème fraîche,c,z\n,12" pie,c,x\n,crème fraîche,c,y\n',
  ],
  'columns by name': [
    'n\twas\twer\n1\tcrème fraîche\tx\n1\t12" pie\ty\n1\tcrème fraîche\tz\n1\t12" pie\tx\n1\tcrème fraîche\ty\n',
    '--id-field Wer --item-field was',
  ],
};

for (const [name, [input, args = '']] of Object.entries(PAIRS)) {
  test(`pairs with ${name}`, () => {
    assert.equal(output(`itemsets - --baskets pairs --min-count 2 --reducers 2 ${args}`, { input }), EXPECTED);
  });
}

test('--separator takes a name or the character, and a doubtful guess draws a warning', () => {
  for (const separator of [',', 'comma']) {
    assert.equal(output(`itemsets - --min-count 1 --separator ${separator}`, { input: 'a b\n' }), 'a b\t1\t1\n');
  }
  const { stderr } = succeeded(
    millrace('itemsets - --top 1', { input: `${'whole milk\n'.repeat(300)}jam,whole milk\n` }),
  );
  assert.match(stderr, /warning: .*holds commas.*--separator/);
});

test('a sales export that is read as lines draws a warning', () => {
  const { stderr } = succeeded(millrace('itemsets - --top 1', { input: 'id,product\n1,jam\n' }));
  assert.match(stderr, /warning: .*--baskets pairs/);
});

test('bad rows are refused with their line', () => {
  const pairs = (input) => millrace('itemsets - --baskets pairs --top 1', { input });
  assertRefused(pairs('1,a\n,b\n'), /line 2: ",b" does not have .* an item in column 2/);
  assertRefused(pairs('1,a\n2,b,c\n'), /line 2: .* has 3 columns/);
  assertRefused(pairs('1,a\n2,"b\n3,c\n'), /line 2: a quoted field is never closed/);
  assertRefused(pairs('x,y,z\n1,a,2\n2,b,3\n'), /cannot tell which of the columns.*--item-field/);
  assertRefused(millrace('itemsets - --top 1', { input: 'a,b\n"c,d\n' }), /line 2: a quoted field is never closed/);
});
