// `millrace check` on each kind of fault, and on jobs that have none.
import { test } from 'node:test';
import { assertFinds, assertPasses, chain, check, pipeline } from '../support/check.ts';
import { millrace, ROOT } from '../support/command.ts';
import { COOKBOOK } from '../support/cookbook.ts';

const [STATE, MERGE, COMBINER] = [
  /keeps state between records, in a variable/,
  /result of aggregateBy/,
  /how often the combiner/,
];
const folding = (aggregator, items = 'lines()') => chain(`${items}.map(Number).aggregateBy(() => 0, ${aggregator})`);
const reducer = (body) => `defineReducer((key, values, { emit }) => { const all = [...values].map(Number); ${body} })`;
const TOTAL = 'all.reduce((a, b) => a + b)';

const FAULTY = {
  'a Set at the top level': [
    chain('lines().filter((line) => !seen.has(line) && seen.add(line))', 'const seen = new Set();'),
    STATE,
    'lines-filter-result',
  ],
  'a variable in a closure': [
    chain('lines().map(((total) => (line) => (total += Number(line)))(0))'),
    STATE,
    'lines-map-result',
  ],
  'a rank that is counted after sortBy': [
    chain('lines().sortBy(Number).map((line) => [++rank, line])', 'let rank = 0;'),
    STATE,
    'lines-sortBy-map',
  ],
  'a counter in globalThis': [
    chain('lines().map(() => (globalThis.n = (globalThis.n ?? 0) + 1))'),
    STATE,
    'lines-map-result',
  ],
  'state in a resource': [
    chain('lines().using(() => ({ n: 0 })).map(([, own]) => own.n++)'),
    /What a task sets up/,
    'lines-using-map-result',
  ],
  'a command that numbers its lines': [
    chain("lines().pipe('cat -n')"),
    /command that it pipes to/,
    'lines-pipe-result',
  ],
  'a start that is not neutral': [
    folding('{ start: 1, add: (a, b) => a + b, merge: (a, b) => a + b }'),
    MERGE,
    'lines-map-aggregateBy',
  ],
  'a merge that averages': [
    folding('{ start: 0, add: (a, b) => a + b, merge: (a, b) => (a + b) / 2 }'),
    MERGE,
    'lines-map-aggregateBy',
  ],
  'a merge that keeps the last, after a sound count': [
    folding(
      '{ start: 0, add: (_, b) => b, merge: (_, b) => b }',
      'lines().union(lines()).countBy((line) => line).filter(() => false).union(lines())',
    ),
    MERGE,
    '.* or aggregateBy',
  ],
  'a sum of fractions': [
    folding('{ start: 0, add: (a, b) => a + b / 7, merge: (a, b) => a + b }'),
    /rounds differently.*Fix: Add with sumBy/s,
    'lines-map-aggregateBy',
  ],
  'a random sample': [chain('lines().filter(() => Math.random() < 0.5)'), /chance/, 'lines-filter-result'],
  'a random order': [chain('lines().sortBy(Math.random)'), /chance/, 'lines-sortBy'],
  'a mapper that skips its first line': [
    pipeline("{ name: 'body', mapper: defineMapper((line, { emit }) => { if (seen++) emit(line); }) }"),
    STATE,
    'body',
  ],
  'a reducer that numbers its keys': [
    pipeline(`{ mapper: ones }, { name: 'ids', reducer: ${reducer('emit(key, seen++)')} }`),
    STATE,
    'ids',
  ],
  'a combiner that averages': [
    pipeline(
      `{ name: 'mean', mapper: defineMapper((line, { emit }) => emit('all', line)), combiner: ${reducer(`emit(key, ${TOTAL} / all.length)`)}, reducer: ${reducer(`emit(key, ${TOTAL} / all.length)`)} }`,
    ),
    COMBINER,
    'mean',
  ],
};

const SOUND = {
  'a cache': chain(
    'lines().map((line) => cache.get(line) ?? cache.set(line, Number(line)).get(line))',
    'const cache = new Map();',
  ),
  'a list that is sorted after its merge': chain(
    'lines().aggregateBy(() => 0, { start: [], add: (a, b) => [...a, b], merge: (a, b) => [...a, ...b] }).map(([, all]) => all.sort())',
  ),
  'dates from the input': chain(
    'lines().map((line) => [new Date(Number(line)).toISOString(), Date.UTC(Number(line))])',
  ),
  'a running total in a single reducer': pipeline(
    `{ mapper: ones, singleReducer: true, reducer: ${reducer('emit(key, seen += all.length)')} }`,
  ),
};

for (const [name, [job, fault, stage]] of Object.entries(FAULTY))
  test(`${name} is found`, () => assertFinds(check(job), fault, stage));

for (const [name, job] of Object.entries(SOUND)) test(`${name} passes`, () => assertPasses(check(job)));

const PIPELINES = ['examples/word-count.ts data/mill', 'examples/components.ts data/mill-parts.tsv'];
for (const args of [...Object.values(COOKBOOK), ...PIPELINES])
  test(`${args} passes`, () => assertPasses(millrace(`check ${args}`, { cwd: ROOT })));
