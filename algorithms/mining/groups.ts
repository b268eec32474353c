// What the reducers that mine have in common.
import type { Values } from '../../lib/records/groups.ts';
import type { Task } from '../../lib/task/program.ts';
import { FamilyLog } from './family-log.ts';
import type { FrequentItems } from './frequent-items.ts';
import { type FamilySink, type Kind, Miner } from './growth.ts';
import { StoredShare } from './shares.ts';

/** Returns the function that mines one group. A `counter` sees all of the group before the sink gets any of it. */
export function groupMiner(
  { memoryBytes, reporter }: Task,
  items: FrequentItems,
  { kind, maxLength }: { kind: Kind; maxLength: number },
  sink: FamilySink,
  counter?: FamilySink,
): (values: Values) => void {
  const share = new StoredShare(items.size, memoryBytes / 2, reporter);
  const miner = new Miner(items, kind, maxLength, memoryBytes / 2, reporter);
  const log = counter && new FamilyLog(counter, memoryBytes / 8);
  return (values) => {
    const own = share.load(values);
    log?.clear();
    if (log) miner.mine(share, own, log);
    if (log?.isWhole) log.replay(sink);
    else miner.mine(share, own, sink);
  };
}
