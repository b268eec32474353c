import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertRefused, DIST, millrace, output, rows, run, scratch } from '../support/command.ts';
import { GRAPH_FILES } from '../support/graph-files.ts';
import { readingOf } from '../support/graph-reading.ts';

const MATRIX = '%%MatrixMarket matrix coordinate';

const READINGS = [
  ...Object.values(GRAPH_FILES).map((file) => [...file, { weighted: true }]),
  ['%MatrixMarket matrix coordinate pattern symmetric \n2 2 1\n2 1\n', '2>1|1>2'],
  [`${MATRIX} pattern symmetric\n2 2 1\n2 1\n`, '2>1', { directed: true }],
  [`${MATRIX} real skew-symmetric\n2 2 1\n2 1 -4\n`, '2>1|1>2'],
  [`${MATRIX} pattern general\n1 2 1\n1 1\n`, 'row:1>column:1|column:1>row:1|column:2'],
  ['%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n1\n', '2>1|1>2|2>2'],
  ['% sym unweighted\n1 2\n', '1>2|2>1'],
  ['% asym unweighted\n% 1 3 3\n1 2\n', '1>2|3'],
  ['*Vertices 2\n*Matrix\n0 1\n0 0\n', '1>2'],
  ['*Vertices 3 1\n*Matrix\n0 1\n', '1>3|3>1|2'],
  ['*vertices 2\r\n1 "a"\r\n2 "a"\r\n*edgeslist\r\n1 2\r\n', 'a (1)>a (2)|a (2)>a (1)'],
  ['graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 4 ] ]', '0>1*4|1>0*4', { 'weight-field': 'km' }],
];

for (const [content, expected, options] of READINGS) {
  test(JSON.stringify(content.slice(0, 70)), async () =>
    assert.equal((await readingOf(content, options)).graph, expected),
  );
}

const REFUSALS = [
  [`${MATRIX} pattern general\n3 3 2\n1 2\n`, /declares 2 edges but has 1, so it is cut short/],
  [`${MATRIX} pattern general\n3 3 1\n0 2\n`, /line 3: .* is not within the declared 3 by 3/],
  [`${MATRIX} complex hermitian\n2 2 1\n2 1 1 1\n`, /cannot be weights/, { weighted: true }],
  ['%%MatrixMarket matrix array real general\n2 2\n1\n', /cut short/],
  ['*Vertices 2\n*Arcs\n1 3\n', /line 3: "3" is not a vertex/],
  ['*Vertices 2\n*Matrix\n0 1\n', /needs 4 numbers but has 2/],
  ['graph [ node [ id 0 ]\nedge [ source 0 target 1 ] ]', /line 2: the target of an edge is "1"/],
  ['graph [ node [ id 0 ]', /cut short/],
  [GRAPH_FILES.GML[0], /Leave out --graph adjacency/, { graph: 'adjacency' }],
  [GRAPH_FILES.GraphML[0], /no attribute "km". Choose among "weight"/, { 'weight-field': 'km' }],
  ['<graphml><graph><hyperedge/></graph></graphml>', /hyperedge/],
  ['// mill\ndigraph G {\n a -> b\n}', /is a DOT graph/],
  ['digraph { a -> b }', /is a DOT graph/, { graph: 'adjacency' }],
  ['<?xml version="1.0"?>\n<gexf version="1.2"></gexf>', /is a GEXF graph/],
  ['{"directed": true, "nodes": [], "links": []}', /node-link JSON/],
  ['nodedef>name VARCHAR\na\n', /GDF/],
  ['LEDA.GRAPH\nstring\nint\n', /LEDA/],
  ['DL n=2\nformat = fullmatrix\n', /UCINET/],
  ['3 2\n2\n1 3\n2\n', /METIS/, { name: 'mill.graph' }],
  ['<http://a> <http://p> <http://b> .\n', /RDF/],
];

for (const [content, message, options] of REFUSALS) {
  test(`${JSON.stringify(content.slice(0, 70))} is refused`, () =>
    assert.rejects(readingOf(content, options), message));
}

test('weights that are not used draw a note', async () => {
  for (const [content] of Object.values(GRAPH_FILES))
    assert.match((await readingOf(content)).notes, /weights are ignored; --weighted/);
});

test("a matrix's symmetry and its size count", () => {
  const ranks = (input) =>
    rows('pagerank -', { input })
      .map(([node, rank]) => `${node} ${Number(rank).toFixed(6)}`)
      .join();
  assert.equal(ranks(`${MATRIX} pattern symmetric\n3 3 2\n2 1\n3 2\n`), '2 0.486486,1 0.256757,3 0.256757');
  assert.equal(ranks(`${MATRIX} pattern general\n3 3 2\n2 1\n1 2\n`), '1 0.465116,2 0.465116,3 0.069767');
});

test('both plans and any splits give the same bytes, and see that a matrix is cut short', () => {
  const files = Object.entries(GRAPH_FILES).map(([name, [content]]) => [`all/${name}`, content]);
  const cwd = scratch({
    ...Object.fromEntries(files),
    cut: `${MATRIX} pattern general\n9 9 30\n${'1 2\n'.repeat(29)}`,
  });
  const job = 'pagerank all --weighted --keep-duplicates --iterations 2';
  assert.equal(output(`${job} --plan iterate --split-size 13`, { cwd }), output(job, { cwd }));
  assertRefused(millrace('pagerank cut --split-size 40', { cwd }), /declares 30 edges but has 29/);
});

test('input past a limit is refused in little memory', () => {
  for (const [input, message] of [
    [`${MATRIX} pattern general\n999999999999 999999999999 0\n`, /more than 500,000,000 nodes/],
    ['*Vertices 999999999\n', /at most 10,000,000/],
    [`*Vertices 1\n${'1'.repeat(65 * 2 ** 20)}`, /longer than 64.0 MiB/],
    [`graph [ label "${'a'.repeat(17 * 2 ** 20)}`, /longer than 16.0 MiB/],
  ]) {
    const args = ['--max-old-space-size=128', `${DIST}/graph-mapper.cjs`];
    assertRefused(run(process.execPath, args, { input, timeout: 120_000 }), message);
  }
});
