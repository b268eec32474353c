// The published cases need the LDBC Graphalytics and SNAP graphs in $DATASETS/graphs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { ROOT, rows, run, scratch, succeeded } from '../support/command.ts';
import { distance, randomEdges } from '../support/graphs.ts';
import { asLines } from '../support/plain.ts';
import { randomSource } from '../support/random.ts';

const personal = { hub: 1, n0: 2.5, n3: 0 };

for (const [index, settings] of [
  {},
  { weighted: true },
  { undirected: true, weighted: true },
  { weighted: true, personal },
].entries()) {
  test(`within 1e-7 of networkx: ${Object.keys(settings).join(', ') || 'plain'}`, (context) => {
    const cwd = scratch({
      edges: asLines(randomEdges(randomSource(index), 5000, 30_000)),
      home: asLines(Object.entries(personal)),
    });
    const flags = Object.keys(settings).map((name) => (name === 'personal' ? '--personalize home' : `--${name}`));
    const theirs = succeeded(
      run(
        '.cache/python/bin/python',
        ['test/peers/pagerank_networkx.py', join(cwd, 'edges'), JSON.stringify(settings)],
        { cwd: ROOT },
      ),
    );
    const apart = distance(rows(`pagerank edges ${flags.join(' ')}`, { cwd }), new Map(JSON.parse(theirs.stdout)));
    context.diagnostic(`L1 distance ${apart}`);
    assert.ok(apart < 1e-7);
  });
}

const { DATASETS } = process.env;
const published = { skip: !DATASETS && 'DATASETS is not set' };
const graph = (name) => resolve(DATASETS, 'graphs', name);

const LDBC = [
  ['example-directed-input', 'example-directed-PR', '--graph adjacency --iterations 2', 1e-13],
  ['example-directed.e', 'example-directed-PR', '--iterations 2', 1e-13],
  ['example-undirected-input', 'example-undirected-PR', '--graph adjacency --undirected --iterations 2', 1e-13],
  ['example-undirected.e', 'example-undirected-PR', '--undirected --iterations 2', 1e-13],
  ['dir-input', 'dir-output', '--graph adjacency --iterations 14', 2e-6],
  ['undir-input', 'undir-output', '--graph adjacency --iterations 26', 1e-7],
];

for (const [input, answer, flags, tolerance] of LDBC) {
  test(`LDBC ${input}`, published, () => {
    const expected = new Map(
      readFileSync(graph(`ldbc/${answer}`), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' ')),
    );
    const ranks = rows(['pagerank', graph(`ldbc/${input}`), ...flags.split(' ')]);
    assert.equal(ranks.length, expected.size);
    for (const [node, rank] of ranks)
      assert.ok(Math.abs(rank / expected.get(node) - 1) < tolerance, `${node} has ${rank}`);
  });
}

const SNAP = [
  [
    'Wiki-Vote',
    '--iterations 13',
    '4037 15 6634 2625 2398 2470 2237 4191 7553 5254',
    0.004607174503437372,
    0.002150101117418488,
  ],
  ['Wiki-Vote', '--tolerance 1e-11', '4037 15 6634 2625 2398 2470 2237 4191 7553 5254', 0.004607173516],
  [
    'p2p-Gnutella04',
    '--iterations 20 --damping 0.8',
    '1056 1054 1536 171 453 407 263 4664 261 410',
    0.00063219880959,
    0.00046151003829,
  ],
];

for (const [name, flags, nodes, first, tenth] of SNAP) {
  test(`SNAP ${name} ${flags}`, published, () => {
    const [top, iterated] = ['resident', 'iterate'].map((plan) =>
      rows(['pagerank', graph(`snap/${name}.txt.gz`), '--top', '10', '--plan', plan, ...flags.split(' ')]),
    );
    assert.deepEqual(iterated, top);
    assert.equal(top.map(([node]) => node).join(' '), nodes);
    assert.ok(Math.abs(top[0][1] - first) < 1e-12, top[0][1]);
    if (tenth) assert.ok(Math.abs(top[9][1] - tenth) < 1e-12, top[9][1]);
  });
}
