// The programs of the itemsets job, chained in this process, against brute force.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { Reporter } from '../../lib/task/reporter.ts';
import itemsMapper from '../../mappers/baskets/items.ts';
import sharesMapper from '../../mappers/baskets/shares.ts';
import frequentReducer from '../../reducers/baskets/frequent.ts';
import itemsetsReducer from '../../reducers/baskets/itemsets.ts';
import mineReducer from '../../reducers/baskets/mine.ts';
import { asCsv, ITEM_NAMES, itemsetLines } from '../support/baskets.ts';
import { scratch } from '../support/command.ts';
import '../support/random.ts';

const items = join(scratch(), 'items');
const reporter = Object.assign(new Reporter('trial'), { note() {} });

async function feed(program, args, text, memoryBytes = 2 ** 16) {
  const chunks = [];
  const host = { args, reporter, memoryBytes, output: (chunk) => chunks.push(Buffer.from(chunk)) };
  const bytes = () => [Buffer.from(text)];
  const file = { index: 0, id: 'baskets', path: 'baskets', isNamed: true };
  if (program.kind === 'mapper')
    await program.run([{ file, start: 0, isPartial: false, bytes, fromStart: bytes }], host);
  else {
    const lines = text
      .split('\n')
      .slice(0, -1)
      .map((line) => Buffer.from(line));
    program.run(
      lines.sort(Buffer.compare).flatMap((line) => [line, Buffer.from('\n')]),
      host,
    );
  }
  return Buffer.concat(chunks).toString();
}

const cases = fc.record({
  baskets: fc.array(fc.subarray(ITEM_NAMES, { minLength: 1 }), { minLength: 1, maxLength: 40, size: 'max' }),
  minCount: fc.integer({ min: 1, max: 6 }),
  maxLength: fc.constantFrom(1, 2, 3, 5, 99, 99),
  top: fc.constantFrom(undefined, undefined, 1, 3, 20, 200),
  groups: fc.integer({ min: 1, max: 4 }),
  // From no room for any tree to room for all.
  memoryBytes: fc.constantFrom(64, 1500, 5000, 20_000, 2 ** 18),
});

for (const kind of ['all', 'closed', 'maximal']) {
  test(`${kind} itemsets equal brute force, for any groups and memory`, async () => {
    const property = fc.asyncProperty(cases, async ({ baskets, groups, memoryBytes, ...options }) => {
      const kindArgs = kind === 'all' ? [] : [`--${kind}`];
      const topArgs = options.top ? [`--top=${options.top}`] : [];
      const reading = ['--separator=comma'];
      const counts = await feed(itemsMapper, reading, asCsv(baskets), memoryBytes);
      const limits = [`--max-length=${options.maxLength}`, ...kindArgs, ...topArgs];
      writeFileSync(items, await feed(frequentReducer, [`--min-count=${options.minCount}`, ...limits], counts));
      process.env.mapreduce_job_reduces = String(groups);
      const whole = kind === 'all' ? [] : ['--whole'];
      const shares = await feed(sharesMapper, [`--items=${items}`, ...reading, ...whole], asCsv(baskets));
      const mined = await feed(mineReducer, [`--items=${items}`, ...limits], shares, memoryBytes);
      const found = await feed(itemsetsReducer, [`--items=${items}`, ...topArgs], mined);
      assert.equal(found, itemsetLines(baskets, { ...options, kind }));
    });
    await fc.assert(property, { numRuns: 120 });
  });
}
