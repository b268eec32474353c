// For the kernels that are made with kernels/codecs/history.ts.
import { formatSize, MIB } from '../../../lib/units.ts';
import { DataFault, damaged } from '../../input/packed-data.ts';

/** Enough for `zstd --long`, `zstd --ultra -22` and `xz -9`. Data may declare more, so long as it does not use it. */
export const LONGEST_REACH_BYTES = 128 * MIB;

export function historyRegion(reachBytes: number, largestBlock: number) {
  return { history: reachBytes + largestBlock + 64 };
}

/** `command` unpacks what is past the limit. `declaredBytes` tells what the present frame may use. */
export function historyImports(largestBlock: number, command: string, declaredBytes: () => number) {
  return {
    largestBlock,
    damaged() {
      throw damaged('invalid block');
    },
    outOfReach() {
      if (declaredBytes() <= LONGEST_REACH_BYTES) throw damaged('invalid distance');
      throw unpackFirst(`needs a window of more than ${formatSize(LONGEST_REACH_BYTES)}`, command);
    },
  };
}

export function unpackFirst(problem: string, command: string): DataFault {
  return new DataFault(problem, `Unpack it first: ${command} < FILE > NEW`);
}

/** A kernel takes longer to start than a small file to unpack, so one is kept from each file for the next. */
export class Spare<Unpacker extends { capacityBytes: number }> {
  private kept?: Unpacker;

  constructor(private readonly create: (capacityBytes: number) => Unpacker) {}

  take(reachBytes: number): Unpacker {
    const { kept } = this;
    this.kept = undefined;
    if (kept && kept.capacityBytes >= reachBytes) return kept;
    return this.create(2 ** Math.ceil(Math.log2(Math.max(MIB, reachBytes))));
  }

  giveBack(unpacker: Unpacker): void {
    this.kept = unpacker;
  }
}
