import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { graphOptions } from '../../formats/graphs/options.ts';
import { readGraph } from '../../formats/graphs/read.ts';
import { Names } from '../../lib/bytes/names.ts';
import { readValues } from '../../lib/options.ts';
import { stdinPiece } from '../../lib/task/piece.ts';
import { assertRefused, millrace, output, scratch } from '../support/command.ts';

/** The edges as `source>target` or `source>target*weight`, joined by bars. */
async function edgesIn(content, options = {}) {
  const bytes = () => [Buffer.from(content)];
  const task = { pieces: [{ ...stdinPiece(), bytes }], reporter: { note() {}, warn() {}, count() {} } };
  const [names, edges] = [new Names(), []];
  const edge = (a, b, weight) => edges.push(`${names.text(a)}>${names.text(b)}${weight === 1 ? '' : `*${weight}`}`);
  await readGraph(task, readValues(graphOptions, options), { names, edge, endBatch() {} });
  return edges.join('|');
}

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
  ['%%MatrixMarket matrix coordinate\n3 3 1\n1 2', '1>2'],
  ['a b 0,5\nb c 2,25', 'a>b*0.5|b>c*2.25', { weighted: true }],
  ['a b knows\nb c 7', 'a>b|b>c'],
  ['a b,c d', 'a b>c d', { separator: 'comma' }],
  ['a b\nc c', 'a>b|b>a|c>c', { undirected: true }],
  ['a\tb c\nd\ne f', 'a>b|a>c|e>f', { graph: 'adjacency' }],
  ['a\tb,c\nb\tc\nc', 'a>b|a>c|b>c', { graph: 'adjacency' }],
  ['constructor __proto__', 'constructor>__proto__'],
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
