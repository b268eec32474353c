import assert from 'node:assert/strict';
import { test } from 'node:test';
import { basketsIn } from '../support/read-baskets.ts';

const jsonLines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** The same four baskets, of which the third is empty. */
const FOUR = {
  '0 and 1': 'tea,jam,bun\n1,1,0\n1,0,1\n0,0,0\n0,0,1\n',
  "pandas' booleans and index":
    ',tea,jam,bun\n0,True,True,False\n1,True,False,True\n2,False,False,False\n3,False,False,True\n',
  'floats and an id': 'TID;tea;jam;bun\n7;1,0;1,0;0,0\n3;1,0;0,0;1,0\n9;0,0;0,0;0,0\n4;0,0;0,0;1,0\n',
  'names of people': 'who\ttea\tjam\tbun\nAda\tyes\tyes\tno\nBo\tyes\tno\tyes\nCy\tno\tno\tno\nDi\tno\tno\tyes\n',
  "R's short header":
    '"tea" "jam" "bun"\n"1" TRUE TRUE FALSE\n"2" TRUE FALSE TRUE\n"3" FALSE NA FALSE\n"4" FALSE FALSE TRUE\n',
  't and ?': 'tea,jam,bun\nt,t,?\nt,?,t\n?,?,?\n?,?,t\n',
  'blanks below a title': 'Sales,,\n,,\ntea,jam,bun\nx,x,\nx,,x\n,,\n\n,,x\n',
  'a column of lists': 'order_id,items,paid\n1,"tea,jam",3\n2,"tea, bun",4\n3,,0\n4,bun,1\n',
  'lists without quotes': 'TID,Items\nT1,tea,jam\nT2,tea,bun\nT3,\nT4,bun\n',
  'lists with pipes': 'id,products\n1,tea|jam\n2,tea|bun\n3,\n4,bun\n',
  "Python's lists": `Customer,Product\na,"['tea', 'jam']"\na,"['tea', 'bun']"\nb,[]\nb,['bun']\n`,
  "R's sets": '"","items"\n"1","{tea,jam}"\n"2","{tea,bun}"\n"3","{}"\n"4","{bun}"\n',
  'numbered columns beside an id': 'id,Item 1,Item 2\n1,tea,jam\n2,tea,bun\n3,,\n4,bun,\n',
  'JSON lists.jsonl': jsonLines(['tea', 'jam'], ['tea', 'bun'], [], ['bun']),
  'numbered fields.jsonl': jsonLines({ 1: 'tea', 2: 'jam' }, { 1: 'tea', 2: 'bun' }, {}, { 1: 'bun' }),
  'a field of lists.jsonl': jsonLines(
    ...[['tea', 'jam'], ['tea', 'bun'], null, ['bun']].map((food, id) => ({ id, food })),
  ),
  'lists of records.jsonl': jsonLines(
    ...[['tea', 'jam'], ['tea', 'bun'], [], ['bun']].map((names) => ({ items: names.map((sku) => ({ n: 1, sku })) })),
  ),
  'fields of flags.jsonl': jsonLines(
    { id: 1, tea: true, jam: true },
    { id: 2, tea: true, bun: true, jam: false },
    { id: 3 },
    { id: 4, bun: 1 },
  ),
  'dense ARFF':
    "% Notes\n@RELATION 'a shop'\n@attribute 'tea' { t}\n@attribute jam {no,yes}\n@attribute \"bun\"\t{0, 1}\n@data\nt,yes,0\n't', no, 1 % late\n?,?,0\n?,no,1,{1}\n",
  'sparse ARFF':
    '@relation s\n@attribute tea {0,1}\n@attribute jam {0,1}\n@attribute bun {0,1}\n@data\n{0 1, 1 1}\n{0 1,2 1}\n{}\n{1 0, 2 1}\n',
  'sparse ARFF with {t}':
    '@relation s\n@attribute tea {t}\n@attribute jam {t}\n@attribute bun {t}\n@data\n{2 ?}\n{0 t,2 t}\n{}\n{0 ?,1 ?}\n',
  'ARFF of numbers, after long notes': `${'% a note\n'.repeat(900)}@relation s\n@attribute tea numeric\n@attribute jam real\n@attribute bun integer\n@data\n1,1.0,0\n{0 1,2 1}\n0,0,0\n0,0,1\n`,
};

for (const [name, content] of Object.entries(FOUR)) {
  test(`found unaided: ${name}`, async () => {
    const { baskets, warnings } = await basketsIn(content, {}, name);
    assert.deepEqual([baskets.sort(), warnings], [['', 'bun', 'tea+bun', 'tea+jam'], '']);
  });
}

const READ = [
  ['quantities', 'InvoiceNo,tea,jam,bun\n501,6.0,0.0,0\n502,0.0,-2,12\n', {}, ['tea', 'bun'], /above 0/],
  ['a matrix without a header', '1,0,1\n0,1,1\n', {}, ['1+3', '2+3'], /without a header.*--baskets lines/],
  ['the same as lines', '1,0,1\n', { baskets: 'lines' }, ['1+0+1']],
  ['a row of units', 'id,tea,jam\n,-,-\n1,1,0\n2,0,0\n', {}, ['tea', '']],
  ['items called by numbers', '10,20,30\n1,1,0\n0,0,1\n', {}, ['10+20', '30']],
  ['a column of no flags', 'tea,day,jam\n1,Mon,0\n1,Mon,1\n', {}, ['tea', 'tea+jam'], /left out the columns "day"/],
  ['a column left out', 'tea,day,jam\n1,1,0\n1,0,1\n', { 'id-field': ['day'] }, ['tea', 'tea+jam']],
  ['an item called ticket', 'ticket,tea\n1,0\n1,1\n', {}, ['ticket', 'ticket+tea']],
  ['the items 0 and 1', '0 1\n1 0\n0 1\n', {}, ['0+1', '1+0', '0+1']],
  ['items that are letters', 'a,b\nx,y\nt,f\n', {}, ['a+b', 'x+y', 't+f']],
  ['padded lists of numbers', '1,2,3\n1,,\n0,1,\n', {}, ['1+2+3', '1', '0+1']],
  [
    'a cart and an article',
    'cart,article\narticle,tea\ncart\n',
    { header: 'no' },
    ['cart+article', 'article+tea', 'cart'],
  ],
  ["pandas' numbered columns", '0,1\ntea,jam\nbun,\n', {}, ['tea+jam', 'bun']],
  ['pipes', 'tea|plum jam\nbun|tea\n', {}, ['tea+plum jam', 'bun+tea']],
  ['lines in quotes', '"tea,jam"\n"tea,bun"\n"jam,tea,bun"\n', {}, ['tea+jam', 'tea+bun', 'jam+tea+bun']],
  ['an id before the items', 'T1 tea jam\nT2 bun\n', { baskets: 'lines', 'id-field': ['1'] }, ['tea+jam', 'bun']],
  ['a list by number', '1\ttea,jam\n2\tbun\n', { 'item-field': '2' }, ['tea+jam', 'bun']],
  ['comments among numbers', '# one, "two\n1 2\n% three\n2 3\n', {}, ['1+2', '2+3']],
  ['tags', '#tea #jam\n1 2\n#jam\nbun\n', {}, ['#tea+#jam', '1+2', '#jam', 'bun']],
  ['handles', '@ada @bo\n@bo\n', {}, ['@ada+@bo', '@bo']],
  [
    'SPMF with names before and far after',
    `@CONVERTED_FROM_TEXT\n@ITEM=1=tea, "green"\n1 2 3\n${'# note\n'.repeat(20_000)}4\n@ITEM=2=a=b\n@ITEM=3=a=b\n`,
    {},
    ['tea, "green"+a=b+a=b (3)', '4'],
  ],
  [
    'nominal ARFF',
    "@relation w\n@attribute sky {sunny,'it\\'s wet'}\n@attribute heat real\n@attribute wind {low,high}\n@attribute play {yes,no}\n@data\n'it\\'s wet',20,?,no\n{1 5,2 high}\n",
    {},
    ["sky=it's wet+play=no", 'wind=high+sky=sunny+play=yes'],
    /left out "heat"/,
  ],
  [
    'ids of two columns',
    'a,b,item\nx:y,z,tea\nx,y:z,jam\nx\\,y,bun\n',
    { baskets: 'pairs', 'id-field': ['a', 'b'] },
    ['x\\:y:z=tea', 'x:y\\:z=jam', 'x\\\\:y=bun'],
  ],
  [
    'pairs.jsonl',
    '{"order":{"no":9007199254740993},"sku":"tea"}\n{"order":{"no":2},"sku":null}\n',
    { baskets: 'pairs' },
    ['9007199254740993=tea'],
  ],
  [
    'a field in a list.jsonl',
    jsonLines({ tags: ['x'], lines: [{ what: 'tea' }, { what: 7 }] }),
    { 'item-field': 'lines.what' },
    ['tea+7'],
  ],
];

for (const [name, content, options, expected, warning = /^$/] of READ) {
  test(`baskets from ${name}`, async () => {
    const { baskets, warnings } = await basketsIn(content, options, name);
    assert.deepEqual(baskets, expected);
    assert.match(warnings, warning);
  });
}

test('lines that look like something else draw a warning with the option', async () => {
  for (const [content, warning] of [
    ['id,text\n1,the mill\n2,the river\n', /table of texts.*--text-field/],
    ['The mill stood still.\nThe river ran on.\n', /prose.*--docs lines/],
    ['Food,Food\ntea,jam\n1,1\n0,1\n', /--baskets matrix/],
    ['# Exported today\ntea,jam\n', /starts with a note/],
    ['1,tea\n1,jam\n2,tea\n', /--baskets pairs/],
    ['1\ttea,jam\n2\ttea,bun\n3\tjam,bun\n', /--item-field 2/],
    ['user,film,stars\n1,7,4\n1,8,5\n2,7,3\n', /header.*--header yes/],
    [`sky,wind\n${'sunny,low\nwet,high\n'.repeat(4)}`, /header.*--header yes/],
  ]) {
    assert.match((await basketsIn(content)).warnings, warning);
    assert.equal((await basketsIn(content, { baskets: 'lines' })).warnings, '');
  }
});

const ARFF = '@relation r\n@attribute a {x,y}\n@attribute b {x,y}\n@data\n';

test('what cannot be baskets is refused, with its place and a remedy', async () => {
  for (const [content, message, options, name] of [
    [`tea,jam\n${'1,0\n'.repeat(300)}1,maybe\n`, /line 302: "maybe" in column "jam" is not 0, 1/],
    [`tea,jam\n${'1,0\n'.repeat(300)}1\n`, /line 302: "1" has 1 cell/],
    ['id,tea,jam\n1,1,0\n2,1,1\nTotal,2,1\n', /line 4: .*row of sums/, { baskets: 'matrix' }],
    ['tea,jam\nbun,tea\n', /no matrix/, { baskets: 'matrix' }],
    ['order_id,product\n1,tea\n', /--baskets pairs/],
    ['a,b\nc,d\n', /no column "food" among "a", "b"/, { 'item-field': 'food' }],
    ['a,b\nc,d\n', /cannot tell where the items are/, { 'id-field': ['a'] }],
    ['{"items":["a"]}\n{"other":1}\n', /line 2: no field "items"/, {}, 'f.jsonl'],
    ['{"items":[["a"]]}\n', /line 1: a list in a list/, {}, 'f.jsonl'],
    ['1 2 -1 3 -1 -2\n', /SPMF file of sequences.*sed/],
    [`@CONVERTED_FROM_TEXT\n${'@ITEM=1=a\n'.repeat(500)}1 -1 -2\n`, /line 502: .*SPMF file of sequences/],
    ['1 2:9:4 5\n3:2:2\n', /SPMF file with utilities/],
    ['@ITEM=1=tea\n1 two\n', /line 2: "1 two" is not a list of item numbers/],
    [`${ARFF}x,y\n`, /Leave out --baskets/, { baskets: 'pairs' }],
    [`${ARFF}x,z\n`, /line 5: "z" is not among the values of "b"/],
    [`${ARFF}x\n`, /line 5: "x" has 1 value for 2 attributes/],
    [`${ARFF}{2 x}\n`, /line 5: .* indexes/],
    [`${ARFF}x,y,{3}\n`, /line 5: .*weight/],
    ['@relation r\n@attribute a real\n@data\n5.1\n', /line 4: .*Discretize/],
    ['@relation r\n@attribute a string\n@data\n', /no attribute is nominal/],
    ['@relation r\n@attribute a {x}\n', /ends before its @data/],
  ]) {
    await assert.rejects(basketsIn(content, options, name), { exitCode: 2, message });
  }
});
