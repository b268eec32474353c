// Knows which record a user's function has at hand, so that a hang can name it and a fault can be known again.
import { Script } from 'node:vm';
import { errorCode } from '../../lib/errors.ts';
import type { Reducer } from '../../lib/task/program.ts';
import { KIB } from '../../lib/units.ts';

const WORK = 'millrace.work';
let callWork: Script | undefined;

/**
 * The local runner sends SIGINT to a task that has been silent for too long. No handler would run during an endless
 * loop, but a script can be broken off. That costs the start of a thread, so `work` should be many records.
 */
function interruptibly<Result>(work: () => Result): Result {
  if (!process.env.mapreduce_task_id?.startsWith('task_local')) return work();
  callWork ??= new Script(`globalThis[Symbol.for('${WORK}')]()`);
  Object.assign(globalThis, { [Symbol.for(WORK)]: work });
  return callWork.runInThisContext({ breakOnSigint: true, displayErrors: false });
}

/** One for each task. */
export class Watch<Item> {
  private record: Item | undefined;
  private recordNumber = 0;

  /** `describeHang` gives a sentence such as `the mapper hung on "a line"`. */
  constructor(private readonly describeHang: (record: Item) => string) {}

  at(record: Item): void {
    this.record = record;
    this.recordNumber++;
  }

  /** What `work` throws is marked with the number of the record at hand. */
  run<Result>(work: () => Result): Result {
    try {
      return interruptibly(work);
    } catch (error) {
      const { record, recordNumber } = this;
      if (recordNumber === 0 || !(error instanceof Error)) throw error;
      const isHang = errorCode(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
      throw Object.assign(isHang ? new Error(this.describeHang(record as Item)) : error, { recordNumber });
    }
  }
}

const BATCH_WEIGHT = 512 * KIB;
const [WEIGHT_OF_STRING, WEIGHT_OF_OBJECT] = [32, 256];

/** For a mapper: holds records back, and passes them on in watched batches. */
export class WatchedQueue<Item> {
  private readonly watch: Watch<Item>;
  private records: Item[] = [];
  private weight = 0;

  constructor(
    private readonly take: (record: Item) => void,
    describeHang: (record: Item) => string,
  ) {
    this.watch = new Watch(describeHang);
  }

  readonly push = (record: Item): void => {
    this.records.push(record);
    this.weight += typeof record === 'string' ? WEIGHT_OF_STRING + record.length : WEIGHT_OF_OBJECT;
    if (this.weight >= BATCH_WEIGHT) this.drain();
  };

  /** Call it after each chunk of input, and at the end of each file. */
  drain(): void {
    const { records, watch, take } = this;
    if (records.length === 0) return;
    this.records = [];
    this.weight = 0;
    watch.run(() => {
      for (const record of records) {
        watch.at(record);
        take(record);
      }
    });
  }
}

/** A reducer whose every run has a watch of its own. It must call `watch.at` for each key. */
export function watchedReducer<Key>(describeHang: (key: Key) => string, make: (watch: Watch<Key>) => Reducer): Reducer {
  return {
    ...make(new Watch(describeHang)),
    run(sortedLines, host) {
      const watch = new Watch(describeHang);
      return watch.run(() => make(watch).run(sortedLines, host));
    },
  };
}
