// Unpacks a stretch of Snappy, whose elements are literal bytes or copies of earlier output.
import { copy } from './common/vectors';

declare const packed: usize;
declare const unpacked: usize;

const LITERAL = 0;
const NEAR_COPY = 1;
const COPY = 2;

let consumed: usize = 0;

/** How many bytes of `packed` the last call has used. */
export function consumedBytes(): usize {
  return consumed;
}

/**
 * Writes from `start` on, and returns where the output ends. It stops before an element that is not whole, does not
 * fit below `limit`, or copies from before the region.
 */
export function unpack(packedBytes: usize, start: usize, limit: usize): usize {
  const end = packed + packedBytes;
  let at = packed;
  let to = start;
  while (at < end) {
    const tag = u32(load<u8>(at));
    const following = load<u32>(at, 1);
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === LITERAL) {
      let from = at + 1;
      if (length > 60) {
        from += length - 60;
        length = (following & (0xffffffff >>> (8 * (64 - length)))) + 1;
      }
      if (from > end || length - 1 >= min(end - from, limit - to)) break;
      to = copy(to, from, length);
      at = from + length;
      continue;
    }
    const isNear = kind === NEAR_COPY;
    const far = select<u32>(following & 0xffff, following, kind === COPY);
    const distance = select<u32>(((tag >> 5) << 8) | (following & 0xff), far, isNear);
    const next = at + 1 + (1 << (kind - 1));
    length = select<u32>(((tag >> 2) & 7) + 4, length, isNear);
    if (next > end || length > limit - to || distance - 1 >= to - unpacked) break;
    // A copy that overlaps its own output repeats it.
    if (distance >= 16) copy(to, to - distance, length);
    else for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(to + done - distance));
    to += length;
    at = next;
  }
  consumed = at - packed;
  return to;
}
