import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readPersonalFile } from '../../formats/graphs/personal.ts';
import { assertRefused, millrace, output, rows, scratch } from '../support/command.ts';
import { readingOf } from '../support/graph-reading.ts';

const edgesIn = async (content, options) => (await readingOf(content, options)).graph;
const [ADJACENCY, WEIGHTED] = [{ graph: 'adjacency' }, { weighted: true }];

const READINGS = [
  ['# a comment\n% another\n\n 1  2 \n2\t3\r\n', '1>2|2>3'],
  ['New York\tLos Angeles\nRome\tOslo', 'New York>Los Angeles|Rome>Oslo'],
  ['a, b\nb ,c\n,\n', 'a>b|b>c'],
  ['a,1;b,2\nb,2;c', 'a,1>b,2|b,2>c'],
  ['"a, ""x""",b\nb,"#c"', 'a, "x">b|b>#c'],
  ['"New York" Rome\nRome\u00a0Oslo', 'New York>Rome|Rome>Oslo'],
  [
    'http://a/x,y http://b#top\nhttp://b#top http://a/%20\nhttp://a/%20 C:\\x',
    'http://a/x,y>http://b#top|http://b#top>http://a/%20|http://a/%20>C:\\\\x',
  ],
  ['Source,Target\na,b', 'a>b'],
  ['My export\n\nweight;to_id;from_id\n0,5;a;b', 'b>a*0.5', { weighted: true }],
  ['sep=;\nx;y', 'x>y'],
  ['paper cites\n1 2\n2 3', '1>2|2>3'],
  ['home 1\n1 2\n2 home', 'home>1|1>2|2>home'],
  ['from to\nto from', 'from>to|to>from', { header: 'no' }],
  ['p q\na b', 'a>b', { header: 'yes' }],
  ['%%MatrixMarket matrix coordinate\n3 3 1\n1 2', '1>2|3'],
  ['a b 0,5\nb c 2,25', 'a>b*0.5|b>c*2.25', { weighted: true }],
  ['a b knows\nb c 7', 'a>b|b>c'],
  ['a b,c d', 'a b>c d', { separator: 'comma' }],
  ['a b\nc c', 'a>b|b>a|c>c', { undirected: true }],
  ['a\tb c\nd\ne f', 'a>b|a>c|e>f|d', { graph: 'adjacency' }],
  ['a\tb,c\nb\tc\nc', 'a>b|a>c|b>c', { graph: 'adjacency' }],
  ['constructor __proto__', 'constructor>__proto__'],
  ['a|b\nb|c', 'a>b|b>c'],
  ['a -- b\nb -- c', 'a>b|b>a|b>c|c>b'],
  ['# Undirected graph: x.txt\n1\t2', '1>2|2>1'],
  ['node1 node2\nnode2 node3', 'node1>node2|node2>node3'],
  ['from here to there\tb\nb\tc', 'from here to there>b|b>c'],
  ['person,friend\nann,bob\nbob,cy', 'ann>bob|bob>cy'],
  ['6,2,4,1289241911\n7,5,2,1289241941', '6>2|7>5'],
  ["a b {'cap': 1, 'weight': 2.5}\nb c {}", 'a>b*2.5|b>c', WEIGHTED],
  ['start,end,source,target\n1,2,a,b', 'a>b'],
  ['time,from_address,to_address\n1,a,b', 'a>b'],
  ['id,userA,userB,n\n1,5,6,2\n2,6,7,1', '5>6|6>7'],
  ['XX,1,AAA,7,BBB,8\nXX,1,BBB,8,AAA,7', 'AAA>BBB|BBB>AAA', { 'source-field': '3', 'target-field': '5' }],
  ['km,Arr,Dep\n3,a,b', 'b>a*3', { 'source-field': 'dep', 'target-field': 'arr', 'weight-field': 'km' }],
  [
    '{"e":{"a":1,"b":"x"},"w":3}',
    '1>x*3',
    { name: 'e.jsonl', 'source-field': 'e.a', 'target-field': 'e.b', 'weight-field': 'w' },
  ],
  ['Source,Target,Type,Id,Weight\na,b,Undirected,0,2\nb,c,Directed,1,3', 'a>b*2|b>a*2|b>c*3', WEIGHTED],
  ['Source,Target,Type\na,b,Undirected', 'a>b', { directed: true }],
  ['"","from","to","n"\n"1","a","b",4', 'a>b*4', WEIGHTED],
  ['"","V1","V2"\n"1","a","b"\n"2","b","c"', 'a>b|b>c'],
  ['"V1","V2"\n"a","b"', 'a>b'],
  ['"V1" "V2"\n"1" 5 6\n"2" 6 7', '5>6|6>7'],
  ['from\tto\n1\ta\tb\n2\tb\tc', 'a>b|b>c'],
  ['source target\n1 2 5\n2 3 2', '1>2*5|2>3*2', WEIGHTED],
  [',0,1\n0,5,6\n1,6,7\n2,7,5', '5>6|6>7|7>5'],
  [',a,b,c\na,0,2,0\nb,1,0,0\nc,0,0,0', 'a>b*2|b>a|c', WEIGHTED],
  ['a: b c\nb: c\nd:', 'a>b|a>c|b>c|d'],
  ['New York: Rome, Los Angeles\nRome: New York', 'New York>Rome|New York>Los Angeles|Rome>New York'],
  ['http://a: http://b http://c\nhttp://b:', 'http://a>http://b|http://a>http://c'],
  ['a:b,c\nb:c', 'a>b|a>c|b>c', ADJACENCY],
  ['0: 1 2 -1\n1: -1', '0>1|0>2'],
  ['user:1 5\nuser:2 6', 'user:1>5|user:2>6', ADJACENCY],
  ['a\tb,c\nb\tc\nc\ta\nd\tc', 'a>b|a>c|b>c|c>a|d>c'],
  ['a\tNew York,c\nc\tNew York\nb\ta\nd\ta\ne\ta', 'a>New York|a>c|c>New York|b>a|d>a|e>a', ADJACENCY],
  ['a\tb,c\nb\tc\nc\ta', 'a>b,c|b>c|c>a', { graph: 'edges' }],
  ['node,neighbors\na,"b,c"\nb,c', 'a>b|a>c|b>c'],
  ["a\t['b', 'c']\nd\t[]", 'a>b|a>c|d'],
];

for (const [content, expected, options] of READINGS) {
  test(JSON.stringify(content), async () => assert.equal(await edgesIn(content, options), expected));
}

test('a line that cannot be an edge is refused with its line', async () => {
  await assert.rejects(edgesIn('a b\nc\n'), /line 2: "c" is not two names separated by a space/);
  await assert.rejects(edgesIn('a,b\nc,\nd,e'), /line 2: .* separated by a comma/);
  await assert.rejects(edgesIn('a b\nc d e f\n'), /line 2: .* has 4 columns.*--graph adjacency/);
  await assert.rejects(edgesIn('a b\n"c d\n'), /line 2: a quoted field is never closed/);
  for (const weight of ['', '-1', 'NaN', '1e999', '1,234']) {
    await assert.rejects(
      edgesIn(`a\tb\t1\nb\tc\t${weight}`, { weighted: true }),
      /line 2: .* has no weight in column 3/,
    );
  }
});

test('headers, encodings and faults are the same for any splits', () => {
  const text = `# note\nsource,target,weight\n${'é,b,2\nb,c,1\n'.repeat(20)}`;
  const cwd = scratch({
    plain: text,
    packed: gzipSync(text),
    wide: Buffer.from(`\ufeff${text}`, 'utf16le'),
    bad: `${text}lone\n`,
  });
  const { stdout, stderr } = millrace('pagerank plain', { cwd });
  assert.match(
    stderr,
    /commas.*"source,target,weight" is taken as a header.*the weights in "weight" are ignored; --weighted/s,
  );
  for (const file of ['plain', 'packed', 'wide'])
    assert.equal(output(`pagerank ${file} --split-size 9`, { cwd }), stdout);
  assertRefused(millrace('pagerank bad --split-size 50', { cwd }), /bad, line 43: "lone"/);
});

const REFUSALS = [
  ['XX,1,AAA,7,BBB,8\nXX,1,BBB,8,AAA,7', /cannot be told among the cells "XX", "1", .*--source-field/],
  ['year,month,dep,arr\n2013,1,EWR,IAH\n2013,1,IAH,EWR', /among the columns "year", "month", "dep", "arr"/],
  ['ann knows bob\nbob knows cy', /cannot be told/],
  ['"1" 4 5\n"2" 5 6', /cannot be told/],
  ['Source,Type,Weight\na,Directed,1\nb,Directed,2', /cannot be told/],
  ['a,b\nc,d', /no column "x" among the cells "a", "b"/, { 'source-field': 'x' }],
  ['Source,Target,Type,Id\na,b,Directed,0', /weight cannot be told.*--weight-field/, WEIGHTED],
  ['a b NaN\nc d 1\nd e 2', /line 1: .* has no weight/, WEIGHTED],
  ['Id,Label\n1,a', /a table of nodes/],
  ['id,text\n1,mill race\n2,wheel', /a table of documents/],
  ['1 2 3 4\n2 3\n3 1', /--graph adjacency/],
  ['x: y\nz: w', /a name and a colon.*--graph adjacency/],
  ['0 1 1\n1 0 0\n0 1 0', /adjacency matrix whose rows have no names/],
  ['(1, 2)\n(2, 3)', /written as code/],
  ['The wheel turns, and the mill grinds corn.\nThe river runs, but it never stops.', /prose/],
  ['The wheel turns and the mill grinds corn.\nIt stops.', /prose/, ADJACENCY],
  ['a b', /contradict/, { directed: true, undirected: true }],
];

for (const [content, message, options] of REFUSALS) {
  test(`${JSON.stringify(content)} is refused`, () => assert.rejects(edgesIn(content, options), message));
}

test('what lies beside the edges is skipped, or warned of', async () => {
  const beside = (name, content) => readingOf(content, { name, isNamed: false });
  for (const [name, content] of [
    ['g/README.txt', 'Mill graph'],
    ['g/meta.mill', 'name: Mill'],
    ['g/people.csv', 'Id,Label\n1,a'],
  ]) {
    const { graph, warnings } = await beside(name, content);
    assert.equal(graph, '');
    assert.match(warnings, /so it was skipped/);
  }
  assert.match((await beside('g/mill-labels.txt', '1 7')).warnings, /facts about nodes/);
  assert.equal(await edgesIn('a b', { name: 'README' }), 'a>b');
});

test('an adjacency list with colons is ranked as one', () => {
  const ranks = rows('pagerank - --graph adjacency', { input: 'a: b c\nb: c\nc: a\nd: c\n' });
  assert.equal(
    ranks.map(([node, rank]) => `${node} ${Number(rank).toFixed(6)}`).join(),
    'c 0.394149,a 0.372527,b 0.195824,d 0.037500',
  );
});

test('personal nodes may have any name, and come as any table', async () => {
  const files = {
    tags: '# mine\n#tag\nNew York, NY\n',
    sheet: 'Weight,Node\n1,#tag\n1,"New York, NY"\n',
    'p.jsonl': '{"node":"#tag"}\n{"node":"New York, NY"}\n',
  };
  const folder = scratch(files);
  for (const name of Object.keys(files))
    assert.deepEqual(await readPersonalFile(`${folder}/${name}`, { warn() {}, count() {} }), [
      '#tag\t0.5',
      'New York, NY\t0.5',
    ]);
});
