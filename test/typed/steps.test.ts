// Each step, run in this process by `test`.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { DIST } from '../support/command.ts';

const { from, lines, table } = createRequire(import.meta.url)(`${DIST}/library.cjs`);
const itself = (item) => item;
const first = ([key]) => key;

test('words are counted and ranked, ties in their natural order', async () => {
  const job = lines()
    .flatMap((line) => new Set(line.split(' ')))
    .filter(Boolean)
    .countBy(itself);
  const input = ['c b a', 'b c', 'd  d'];
  assert.deepEqual(await job.test(input), Object.entries({ a: 1, b: 2, c: 2, d: 1 }));
  assert.deepEqual(await job.top(3, ([, count]) => count).test(input), Object.entries({ b: 2, c: 2, a: 1 }));
  assert.deepEqual(await job.test([]), []);
});

test('top equals a sort, also when tasks drop items early', async () => {
  const numbers = Array.from({ length: 3000 }, (_, at) => [at, ((at * 7919) % 101) - 50]);
  const sorted = numbers.toSorted((a, b) => b[1] - a[1] || a[0] - b[0]);
  assert.deepEqual(
    await lines()
      .top(40, ([, score]) => score)
      .test(numbers),
    sorted.slice(0, 40),
  );
  assert.deepEqual(await lines().top(2, itself).test(['a', 'ab', 'b', '']), ['b', 'ab']);
});

test('values come back as they went in, and numbers sort by size', async () => {
  const items = [-1.5, 2, 10].map((id) => ({ id, text: 'a\tb\\n\n"\r\ud800😀', more: [null, true, { x: 1e-7 }] }));
  const job = lines().sortBy(({ id }) => id, { descending: true });
  assert.deepEqual(await job.map(itself).test(items), items.toReversed());
  assert.deepEqual(await lines().test([10, 9, -1]), [-1, 9, 10]);
});

test('sums are exact, also of lists and under tuples', async () => {
  const items = [1e100, 0.1, 0.2, -1e100, 0.3].map((value) => ['k', value]);
  assert.deepEqual(
    await lines()
      .sumBy(first, ([, x]) => x)
      .test(items),
    [['k', 0.6]],
  );
  assert.deepEqual(
    await lines()
      .sumBy(
        ([k]) => [k, 1],
        ([, x]) => [x, 1],
      )
      .test(items),
    [
      [
        ['k', 1],
        [0.6, 5],
      ],
    ],
  );
});

test('aggregateBy gives each key its own start, and merges', async () => {
  const job = lines().aggregateBy((n) => n % 2, {
    start: { all: [] },
    add: (state, n) => state.all.push(n) && state,
    merge: (a, b) => ({ all: [...a.all, ...b.all].sort() }),
  });
  assert.deepEqual(await job.test([1, 2, 3, 4]), [
    [0, { all: [2, 4] }],
    [1, { all: [1, 3] }],
  ]);
});

test('a group comes in its order, can be read twice, and travels as a list', async () => {
  const groups = lines().groupBy(first, { sortBy: ([, n]) => -n });
  const items = [
    ['a', 2],
    ['b', 1],
    ['a', 10],
  ];
  const pairs = groups.map(([key, rows]) => [key, [...rows].flatMap(([, x]) => Array.from(rows, ([, y]) => x * y))]);
  assert.deepEqual(await pairs.test(items), [
    ['a', [100, 20, 20, 4]],
    ['b', [1]],
  ]);
  assert.deepEqual((await groups.test(items))[0], [
    'a',
    [
      ['a', 10],
      ['a', 2],
    ],
  ]);
});

test('the three joins', async () => {
  const files = {
    right: [
      [1, 'x'],
      [1, 'y'],
      [3, 'z'],
      ['2', 'text'],
    ],
  };
  const joined = async (how) => {
    const pairs = lines()[how](table('right'), first, first);
    const job = pairs.map(([left, right]) => `${left?.[1] ?? '-'}${right?.[1] ?? '-'}`);
    return (
      await job.test(
        [
          [1, 'a'],
          [1, 'b'],
          [2, 'c'],
        ],
        { files },
      )
    ).join(' ');
  };
  assert.equal(await joined('join'), 'ax ay bx by');
  assert.equal(await joined('leftJoin'), 'ax ay bx by c-');
  assert.equal(await joined('outerJoin'), '-text -z ax ay bx by c-');
});

test('a dataset that is read twice is computed once; union, distinct and withSide', async () => {
  let calls = 0;
  const numbers = lines().map((n) => ++calls && n);
  const total = numbers.sumBy(() => '', itself);
  const shares = numbers.withSide(total).map(([n, [[, sum]]]) => n / sum);
  assert.deepEqual(
    await shares
      .union(from([0.5, 7]))
      .distinct()
      .test([1, 1, 2]),
    [0.25, 0.5, 7],
  );
  assert.equal(calls, 3);
  assert.equal(
    (
      await lines()
        .distinct()
        .test([
          { a: 1, b: 2 },
          { b: 2, a: 1 },
        ])
    ).length,
    1,
  );
  assert.deepEqual(await lines().distinct(first).test(['b2', 'b1', 'a']), ['a', 'b1']);
});

test('mapAsync keeps to its concurrency, after a shuffle too, with a resource for each task', async () => {
  const events = [];
  let [running, most] = [0, 0];
  const job = lines()
    .countBy(itself)
    .using(
      async ({ params }) => events.push('up') && params.word,
      (word) => events.push(word),
    )
    .mapAsync(
      async ([[key], word]) => {
        most = Math.max(most, ++running);
        await new Promise(setImmediate);
        running--;
        return key + word;
      },
      { concurrency: 3 },
    );
  const result = await job.test([...'abcdefghij'], { params: { word: '!' } });
  assert.equal(result.join(''), 'a!b!c!d!e!f!g!h!i!j!');
  assert.deepEqual([most, events], [3, ['up', '!', 'up', '!']]);
});

test('pipe gives fields and takes lines, and a command that fails or stops reading is an error', async () => {
  assert.deepEqual(
    await lines()
      .pipe('tr a-z A-Z')
      .test([['a', 1], 'b\\']),
    ['A\t1', 'B\\'],
  );
  await assert.rejects(lines().pipe('cat; exit 3').test(['a']), /the step pipe .*exited with code 3/);
  const many = Array(40_000).fill('a line of some length');
  await assert.rejects(lines().pipe('head -n 1').test(many), /left some of its input unread/);
});

test('a loop runs until nothing changes, and joins with what lies outside it', async () => {
  const edges = lines().map(itself);
  let rounds = 0;
  const reached = from(['a']).iterate((known) =>
    known
      .using(() => rounds++)
      .join(edges, first, first)
      .map(([, [, to]]) => to)
      .union(known)
      .distinct(),
  );
  assert.deepEqual(await reached.test(['ab', 'bc', 'ca', 'xy']), ['a', 'b', 'c']);
  assert.equal(rounds, 2 * 3);
  assert.deepEqual(
    await from([1])
      .iterate((n) => n.map((x) => 2 * x), { times: 0 })
      .test(),
    [1],
  );
});

const MISTAKES = [
  [() => lines().map(() => undefined), /the step map at .*steps\.test\.ts:\d+ failed.*item is undefined/],
  [
    () =>
      lines()
        .map(() => ({ at: [new Date(0)] }))
        .distinct(),
    /distinct.*item\.at\[0\] is a Date/,
  ],
  [() => lines().map(() => [0 / 0]), /item\[0\] is NaN/],
  [() => lines().map(async (x) => x), /map.*mapAsync/],
  [() => lines().filter(async () => false), /filter.*mapAsync/],
  [() => lines().flatMap(itself), /flatMap.*list or another iterable, not "a"/],
  [() => lines().countBy(({ nothing }) => nothing), /countBy.* on "a": a key must be.*not undefined/],
  [() => lines().countBy(() => [1, null]), /not a list with null/],
  [() => lines().countBy(() => '😀'[0]), /half of a character/],
  [() => lines().sumBy(itself, itself), /sumBy.*adds finite numbers, not "a"\. Use Number/],
  [() => lines().aggregateBy(itself, { start: [], add() {}, merge() {} }), /add must return the state/],
  [() => lines().aggregateBy(itself, { start: () => new Set(), add: itself, merge: itself }), /is a Set/],
  [
    () =>
      lines()
        .flatMap((x) => [x])
        .map((x) => x.y.z),
    /^Error: the step map .* on "a": TypeError/,
  ],
  [() => lines().top(0, itself), /top .*takes a whole number of 1 or more, not 0/],
  [() => lines().groupBy(itself, { sortby: itself }), /takes the option sortBy, not "sortby"/],
  [() => lines().join(['a'], itself, itself), /takes a dataset, not a list/],
  [() => table({ types: {} }, 'a.csv'), /takes a path before its options/],
  [() => lines().union(table('t.csv')), /test needs the items of table.*"t\.csv"/],
  [() => lines().iterate((a) => a.iterate(itself)), /a loop inside its loop/],
];

test('a mistake is an error that names its step', async () => {
  for (const [make, message] of MISTAKES) await assert.rejects(async () => make().test(['a']), message);
});
