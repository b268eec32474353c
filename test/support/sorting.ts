import { join } from 'node:path';
import { LineSorter } from '../../lib/sorting/line-sorter.ts';
import { Merger } from '../../lib/sorting/merge.ts';
import { scratch } from './command.ts';
import { concat, inChunks } from './random.ts';

// Lines are latin1 strings here, so that JavaScript's order is byte order.
export const toBytes = (lines) => Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');

export function spillsOf(lines, plan, memoryBytes, sizes = [4096]) {
  const sorter = new LineSorter(plan, memoryBytes, join(scratch(), 'spill'));
  for (const chunk of inChunks(toBytes(lines), sizes)) sorter.write(chunk);
  sorter.close();
  return sorter.buffer.spills;
}

export function merged(runs, memoryBytes = 2 ** 24) {
  const merger = new Merger(runs, memoryBytes, join(scratch(), 'merge'));
  const lines = concat(merger.read('lines')).toString('latin1').split('\n').slice(0, -1);
  merger.close();
  return { lines, extraMerges: merger.extraMerges };
}
