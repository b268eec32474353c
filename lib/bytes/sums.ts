import { withRoom } from './arrays.ts';
import { Names } from './names.ts';
import type { Span } from './span.ts';

/** A combiner inside a mapper: adds up numbers by key, and hands the sums over whenever memory is full. */
export class Sums {
  private readonly keys = new Names();
  private sums = new Float64Array(0);

  constructor(
    private readonly memoryBytes: number,
    private readonly onSum: (key: Span, sum: number) => void,
  ) {}

  add(key: Span, amount: number): void {
    const number = this.keys.numberOf(key);
    this.sums = withRoom(this.sums, number + 1);
    this.sums[number] += amount;
    if (number === this.keys.size - 1 && this.keys.bytesNeeded + 24 * number > this.memoryBytes) this.flush();
  }

  flush(): void {
    const { keys, sums } = this;
    for (let number = 0; number < keys.size; number++) this.onSum(keys.text(number), sums[number]);
    sums.fill(0, 0, keys.size);
    keys.clear();
  }
}
