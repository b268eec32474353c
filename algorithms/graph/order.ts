import type { Names } from '../../lib/bytes/names.ts';
import { Span } from '../../lib/bytes/span.ts';

/**
 * The nodes by value, falling, then by name: the order that rank-mapper and a shuffle would give. Each node's number
 * is packed below its value's leading bits, so that the native sort does nearly all of the work.
 */
export function orderByRank(values: Float64Array, names: Names): Int32Array {
  const count = values.length;
  let largest = Number.MIN_VALUE;
  for (let node = 0; node < count; node++) largest = Math.max(largest, values[node]);
  const steps = Math.floor(2 ** 52 / count);
  const packed = new Float64Array(count);
  for (let node = 0; node < count; node++)
    packed[node] = Math.floor((1 - values[node] / largest) * steps) * count + node;
  packed.sort();
  const order = new Int32Array(count);
  // Below 2^53 the quotient is exact enough, and far quicker than %.
  for (let place = 0; place < count; place++) order[place] = packed[place] - Math.floor(packed[place] / count) * count;
  const name = new Span();
  const compare = (a: number, b: number) => values[b] - values[a] || name.show(names.text(a)).compare(names.text(b));
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && packed[end] - order[end] === packed[start] - order[start]) end++;
    if (end - start > 1) order.subarray(start, end).sort(compare);
  }
  return order;
}
