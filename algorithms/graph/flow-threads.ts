// The inner loop of an iteration, on several threads. Blocks of targets do not overlap, so no sum is shared.
import type { Worker } from 'node:worker_threads';

export interface FlowArrays {
  /** Source, target, source, target… by block of targets. */
  ends: Int32Array;
  /** Where each block starts in `ends`, and where the last one ends. */
  blockStarts: Int32Array;
  outflows: Float64Array;
  inflows: Float64Array;
}

/** A count of the blocks that were taken in this round, and one of those that are done. */
type Tickets = Int32Array;

/** Below this, a thread would start only when the work is over. */
const LEAST_SHARED_LINKS = 1 << 20;
const MOST_HELPERS = 3;

export function shared<Numbers>(
  Kind: { new (buffer: SharedArrayBuffer): Numbers; BYTES_PER_ELEMENT: number },
  length: number,
): Numbers {
  return new Kind(new SharedArrayBuffer(Kind.BYTES_PER_ELEMENT * length));
}

/** Its source is the helpers' program, so it may use nothing from outside. */
function takeBlocks({ ends, blockStarts, outflows, inflows }: FlowArrays, tickets: Tickets): void {
  for (let block = Atomics.add(tickets, 0, 1); block < blockStarts.length - 1; block = Atomics.add(tickets, 0, 1)) {
    const end = blockStarts[block + 1];
    for (let at = blockStarts[block]; at < end; at = (at + 2) | 0) inflows[ends[at | 1]] += outflows[ends[at]];
    Atomics.add(tickets, 1, 1);
    Atomics.notify(tickets, 1);
  }
}

const HELPER = `const { arrays, tickets, round } = require('node:worker_threads').workerData;
  const takeBlocks = ${takeBlocks};
  for (let seen = 0; Atomics.wait(round, 0, seen) && (seen = Atomics.load(round, 0)) > 0; ) takeBlocks(arrays, tickets);`;

export class FlowThreads {
  private readonly tickets: Tickets = shared(Int32Array, 2);
  /** Counts from 1, and is -1 at the end. */
  private readonly round = shared(Int32Array, 1);
  private readonly helpers: Worker[];

  /** All but `blockStarts` must be `shared`. A helper that is late, or never starts, only leaves more to this thread. */
  constructor(
    private readonly arrays: FlowArrays,
    spareCores: number,
  ) {
    const count = arrays.ends.length < 2 * LEAST_SHARED_LINKS ? 0 : Math.min(MOST_HELPERS, spareCores);
    const workerData = { arrays, tickets: this.tickets, round: this.round };
    this.helpers = Array.from({ length: count }, () => {
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      return new Worker(HELPER, { eval: true, workerData }).on('error', () => {});
    });
    for (const helper of this.helpers) helper.unref();
  }

  /** Adds each link's source's outflow to its target's inflow. */
  addFlows(): void {
    const { tickets, arrays } = this;
    Atomics.store(tickets, 1, 0);
    Atomics.store(tickets, 0, 0);
    Atomics.add(this.round, 0, 1);
    Atomics.notify(this.round, 0);
    takeBlocks(arrays, tickets);
    for (let done = Atomics.load(tickets, 1); done < arrays.blockStarts.length - 1; done = Atomics.load(tickets, 1)) {
      Atomics.wait(tickets, 1, done);
    }
  }

  stop(): void {
    Atomics.store(this.round, 0, -1);
    Atomics.notify(this.round, 0);
  }
}
