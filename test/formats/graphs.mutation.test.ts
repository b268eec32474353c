import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GRAPH_FILES } from '../support/graph-files.ts';
import { readingOf } from '../support/graph-reading.ts';
import { mutations } from '../support/mutate.ts';

const SAMPLES = {
  ...GRAPH_FILES,
  'an edge table': ['"","Source","Target","Type","Weight"\n"1","a","b","Undirected",2\n"2","b","c","Directed",1\n'],
  'an adjacency list': ['a: b, c\nb: c\nc:\n'],
  'lists in cells': ["node,neighbors\na,\"['b', 'c']\"\nb,[]\n"],
  'a labelled matrix': [',a,b\na,0,2\nb,1,0\n'],
};
const OPTIONS = [{}, { weighted: true }, {}, { graph: 'adjacency' }, { 'skip-bad-records': true }];

for (const [seed, [name, [sample]]] of Object.entries(SAMPLES).entries()) {
  test(`damage to ${name} gives a graph or a refusal`, async () => {
    let count = 0;
    for (const bytes of mutations(sample, seed + 1)) {
      await readingOf(bytes, OPTIONS[count++ % OPTIONS.length]).catch((error) => {
        assert.equal(error.exitCode, 2, `${JSON.stringify(String(bytes))}: ${error.stack}`);
        assert.doesNotMatch(error.message, /undefined|\[object|NaN/);
      });
    }
  });
}
