// Each job of examples/, run by the command in its first comment, against a plain script.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { output, ROOT, rowsOf } from '../support/command.ts';
import { COOKBOOK } from '../support/cookbook.ts';

const read = (path) => readFileSync(join(ROOT, 'data', path), 'utf8');
const linesOf = (text) => text.split('\n').slice(0, -1);
const cells = (line) =>
  Array.from(line.matchAll(/"((?:[^"]|"")*)"|[^,]+/g), ([cell, quoted]) => quoted?.replaceAll('""', '"') ?? cell);
const csv = (path) => linesOf(read(path)).slice(1).map(cells);
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const counted = (items) => [...new Set(items)].sort().map((item) => [item, items.filter((x) => x === item).length]);
const wordsOf = (text) => text.toLowerCase().match(/[a-z0-9]+(?:'[a-z]+)*/g);
const DOCUMENTS = readdirSync(join(ROOT, 'data/mill')).map((name) => [name, wordsOf(read(`mill/${name}`))]);

/** Which words are stop words is the built-in job's to say. */
function keptWords(path) {
  const kept = new Set(rowsOf(output(`wordcount data/${path} --language en`, { cwd: ROOT })).map(([word]) => word));
  return (word) => kept.has(word);
}

/** Every place with its count of steps from `start`. */
function reach(start, roads) {
  const steps = new Map([[start, 0]]);
  for (const [place, count] of steps)
    for (const [from, to] of roads) if (from === place && !steps.has(to)) steps.set(to, count + 1);
  return steps;
}

const PLAIN = {
  'top-words': () =>
    counted(DOCUMENTS.flatMap(([, words]) => words).filter(keptWords('mill')))
      .sort((a, b) => b[1] - a[1])
      .slice(0, 10),

  sessions() {
    const sessions = [];
    for (const [time, address] of csv('visits.csv').sort((a, b) => compare(a[1], b[1]) || a[0] - b[0])) {
      const last = sessions.at(-1);
      if (last?.[0] === address && time - last[2] <= 1800) last.splice(2, 2, Number(time), last[3] + 1);
      else sessions.push([address, Number(time), Number(time), 1]);
    }
    return sessions;
  },

  join: () =>
    csv('purchases.csv').flatMap(([id, buyer, ...rest]) =>
      csv('customers.csv').flatMap(([customer, ...about]) => (customer === buyer ? [[id, ...about, ...rest]] : [])),
    ),

  average() {
    const readings = linesOf(read('levels.jsonl')).map((line) => JSON.parse(line));
    return counted(readings.map(({ gauge }) => gauge)).map(([gauge, count]) => ({
      gauge,
      average: sum(readings.filter((reading) => reading.gauge === gauge).map(({ level }) => level)) / count,
    }));
  },

  'word-pairs'() {
    const lines = linesOf(read('mill-log.txt')).map(wordsOf);
    const words = [...new Set(lines.flat())].filter(keptWords('mill-log.txt')).sort();
    const count = (...wanted) => lines.filter((line) => wanted.every((word) => line.includes(word))).length;
    return words
      .flatMap((a) => words.filter((b) => a < b && count(a, b) > 1).map((b) => [a, b]))
      .map(([a, b]) => ({ a, b, pmi: Math.log2((count(a, b) * lines.length) / (count(a) * count(b))) }))
      .sort((x, y) => y.pmi - x.pmi)
      .slice(0, 5);
  },

  'k-means'() {
    const points = csv('points.csv').map((row) => row.map(Number));
    const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    let centres = points.toSorted((a, b) => b[0] - a[0]).slice(0, 3);
    for (let round = 0; round < 20; round++) {
      const nearest = (point) => centres.toSorted((a, b) => distance(a, point) - distance(b, point))[0];
      centres = centres
        .map((centre) => points.filter((point) => nearest(point) === centre))
        .map((cluster) => [0, 1].map((axis) => sum(cluster.map((point) => point[axis])) / cluster.length));
    }
    return centres.sort((a, b) => a[0] - b[0]).map(([x, y]) => ({ x, y }));
  },

  'breadth-first': () => [...reach('Millbrook', csv('roads.csv'))].sort().map(([place, steps]) => ({ place, steps })),

  connected() {
    const roads = csv('roads.csv').flatMap((road) => [road, road.toReversed()]);
    return counted(roads.flat()).map(([place]) => ({ place, label: [...reach(place, roads).keys()].sort()[0] }));
  },

  'similar-documents'() {
    const terms = [...new Set(DOCUMENTS.flatMap(([, words]) => words))];
    const idf = (term) => Math.log(DOCUMENTS.length / DOCUMENTS.filter(([, words]) => words.includes(term)).length);
    const vector = (words) => terms.map((term) => words.filter((word) => word === term).length * idf(term));
    const dot = (u, v) => sum(u.map((weight, at) => weight * v[at]));
    const cosine = (u, v) => dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v));
    return DOCUMENTS.flatMap(([a, ofA], at) =>
      DOCUMENTS.slice(at + 1).map(([b, ofB]) => [[a, b], cosine(vector(ofA), vector(ofB))]),
    ).sort((x, y) => y[1] - x[1]);
  },

  networks: () =>
    counted(
      csv('visits.csv').map(([, address]) => address.replace(/\.\d+$/, '.0/24').replace(/^((\w+:){3}).*/, '$1:/48')),
    ),
};

/** A plain sum rounds at each step. */
const nearly = (text) => JSON.parse(text, (_, value) => (typeof value === 'number' ? +value.toPrecision(12) : value));

test('every job of the cookbook has a plain script', () => {
  assert.deepEqual(Object.keys(COOKBOOK).sort(), Object.keys(PLAIN).sort());
});

for (const [name, args] of Object.entries(COOKBOOK)) {
  test(`examples/${name}.ts`, () => {
    const items = linesOf(output(`run ${args} --json`, { cwd: ROOT }));
    assert.ok(items.length >= 3);
    assert.deepEqual(nearly(`[${items}]`), nearly(JSON.stringify(PLAIN[name]())));
  });
}
