import { withRoom } from './arrays.ts';
import { NAMES_IN_BATCH, NameBatch, Names } from './names.ts';
import type { Span } from './span.ts';

/** A combiner inside a mapper: adds up numbers by key, and hands the sums over whenever memory is full. */
export class Sums {
  private readonly keys = new Names();
  private readonly batch = new NameBatch();
  private readonly amounts = new Float64Array(NAMES_IN_BATCH);
  private sums = new Float64Array(0);

  constructor(
    private readonly memoryBytes: number,
    private readonly onSum: (key: Span, sum: number) => void,
  ) {}

  add(key: Span, amount: number): void {
    this.amounts[this.batch.size] = amount;
    this.batch.add(key, key.start, key.end);
    if (this.batch.size < NAMES_IN_BATCH) return;
    this.settle();
    if (this.keys.bytesNeeded + 24 * this.keys.size > this.memoryBytes) this.flush();
  }

  private settle(): void {
    const numbers = this.keys.numbersOf(this.batch);
    this.sums = withRoom(this.sums, this.keys.size);
    const { sums, amounts } = this;
    for (let index = 0; index < numbers.length; index++) sums[numbers[index]] += amounts[index];
    this.batch.clear();
  }

  flush(): void {
    this.settle();
    const { keys, sums } = this;
    for (let number = 0; number < keys.size; number++) this.onSum(keys.text(number), sums[number]);
    sums.fill(0, 0, keys.size);
    keys.clear();
  }
}
