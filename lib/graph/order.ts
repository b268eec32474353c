import type { Names } from '../bytes/names.ts';
import { Span } from '../bytes/span.ts';

/**
 * The nodes by value, falling, then by name: the order that rank-mapper and a shuffle would give. Each node's number
 * is packed below its value's leading bits, so that the native sort does nearly all of the work.
 */
export function orderByRank(values: Float64Array, names: Names): Int32Array {
  const count = values.length;
  const largest = values.reduce((most, value) => Math.max(most, value), 0) || 1;
  const steps = Math.floor(2 ** 52 / count);
  const packed = values.map((value, node) => Math.floor((1 - value / largest) * steps) * count + node).sort();
  const order = Int32Array.from(packed.map((key) => key % count));
  const name = new Span();
  const compare = (a: number, b: number) => values[b] - values[a] || name.show(names.text(a)).compare(names.text(b));
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && packed[end] - order[end] === packed[start] - order[start]) end++;
    if (end - start > 1) order.subarray(start, end).sort(compare);
  }
  return order;
}
