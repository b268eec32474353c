// Sends a page through the Snappy kernel in stretches, so that its memory is small whatever the page's size.
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { kernelCode } from '../../../lib/kernels/code.ts';
import { Kernel } from '../../../lib/kernels/kernel.ts';
import { KIB } from '../../../lib/units.ts';

/** The usual writers pack this much at a time, so no copy reaches further back. */
const HISTORY_BYTES = 64 * KIB;
const PACKED_BYTES = 128 * KIB;
const UNPACKED_BYTES = 512 * KIB;

let shared: Kernel<'unpack' | 'consumedBytes', 'packed' | 'unpacked'> | undefined;

export function unpackSnappy(bytes: Buffer, size: number): Buffer {
  shared ??= new Kernel(kernelCode('snappy'), { packed: PACKED_BYTES, unpacked: HISTORY_BYTES + UNPACKED_BYTES });
  const kernel = shared;
  const page = Buffer.allocUnsafeSlow(size);
  let done = 0;
  // The stream starts with its size, which the page's header has told already.
  for (let at = bytes.findIndex((byte) => byte < 0x80) + 1; at < bytes.length; ) {
    const stretch = bytes.subarray(at, at + PACKED_BYTES);
    kernel.load('packed', stretch);
    const start = kernel.load('unpacked', page.subarray(Math.max(0, done - HISTORY_BYTES), done));
    const end = kernel.run.unpack(stretch.length, start, start + Math.min(UNPACKED_BYTES, size - done));
    if (end === start) {
      // A longer literal, a further copy, or damage.
      snappyUncompress(bytes, page);
      return page;
    }
    done += kernel.memory.bytes.copy(page, done, start, end);
    at += kernel.run.consumedBytes();
  }
  return page.subarray(0, done);
}
