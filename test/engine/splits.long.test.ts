import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { findInputs } from '../../engine/inputs.ts';
import { planBudget } from '../../engine/local/budget.ts';
import { planSplits } from '../../engine/local/splits.ts';
import { scratch } from '../support/command.ts';
import '../support/random.ts';

async function filesOf(contents) {
  const named = contents.map((content, index) => [String(index).padStart(4, '0'), content]);
  return (await findInputs([scratch(Object.fromEntries(named))], () => {})).files;
}

test('splits cover every byte once, in order, and end at line ends', async () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'bcd', '\n'), size: 'medium' });
  await fc.assert(
    fc.asyncProperty(fc.array(text), fc.integer({ min: 1, max: 200 }), async (contents, splitBytes) => {
      const ranges = planSplits(await filesOf(contents), splitBytes, { cut: 'text' }).flat();
      const textOf = ({ file, start, end }) => contents[file.index].slice(start, end);
      assert.equal(ranges.map(textOf).join(''), contents.join(''));
      assert.equal(ranges.filter(({ start }) => start === 0).length, contents.length);
      for (const range of ranges) assert.ok(range.end === range.file.size || textOf(range).endsWith('\n'));
    }),
  );
});

test('small files share a split', async () => {
  const splits = planSplits(await filesOf(Array(300).fill('ten bytes\n')), 1000, { cut: 'never' });
  assert.deepEqual(
    splits.map((split) => split.length),
    [100, 100, 100],
  );
});

test('files that cannot be read from the middle stay whole', async () => {
  const text = 'a line\n'.repeat(100);
  const count = async (content, cut) => planSplits(await filesOf([content]), 7, { cut }).length;
  assert.equal(await count(text, 'text'), 100);
  assert.equal(await count(text, 'never'), 1);
  assert.equal(await count(gzipSync(text, { level: 0 }), 'bytes'), 1);
  assert.equal(await count(Buffer.from(`\ufeff${text}`, 'utf16le'), 'text'), 1);
});

test('memory limits the workers, and says so', () => {
  assert.equal(planBudget(2 ** 30, 4, 1).note, undefined);
  assert.equal(planBudget(2 ** 28, 16, 1).workers, 2);
  assert.match(planBudget(2 ** 28, 16, 1).note, /room for 2 workers/);
  assert.match(planBudget(2 ** 20, 2, 1).note, /will be exceeded/);
});
