type Numbers = Int32Array | Float64Array;

/** The same array if it has `length` elements, else a longer copy. */
export function withRoom<Array extends Numbers>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Array)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}
