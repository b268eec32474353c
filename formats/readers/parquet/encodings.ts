// Undoes a page's encoding, as far as to know where each value's bytes are.
import type { SchemaElement } from 'hyparquet';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { damaged, unsupported } from './faults.ts';
import { LARGEST_PAGE_BYTES, pageTooLarge, viewOf } from './pages.ts';

/** Value n starts at `n * width`; or, with `bounds`, at `bounds[n] + gap`, and ends at `bounds[n + 1]`. */
export interface Values {
  view: DataView;
  count: number;
  width: number;
  bounds?: Int32Array;
  gap?: number;
}

const WIDTHS: Record<string, number> = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 };
const LENGTH_BYTES = 4;

const cutShort = () => damaged('a page is cut short');

/** Reads the mix of runs and packed bits in which levels and dictionary indexes are written. */
export function readRuns<Numbers extends Uint8Array | Uint32Array>(
  bytes: Buffer,
  bits: number,
  numbers: Numbers,
): Numbers {
  if (bits > 32) throw damaged('a page has numbers that are too wide');
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let done = 0; done < numbers.length && bits > 0; ) {
    const header = readVarInt(reader) >>> 0;
    const end = Math.min(numbers.length, done + (header >>> 1) * (header & 1 ? 8 : 1));
    if (header & 1) {
      unpackBits(bytes.subarray(reader.offset), bits, numbers.subarray(done, end));
      reader.offset += (header >>> 1) * bits;
    } else {
      numbers.fill(bytes.readUIntLE(reader.offset, (bits + 7) >> 3), done, end);
      reader.offset += (bits + 7) >> 3;
    }
    done = end;
  }
  return numbers;
}

function unpackBits(bytes: Buffer, bits: number, numbers: Uint8Array | Uint32Array): void {
  if (numbers.length * bits > 8 * bytes.length) throw cutShort();
  for (let index = 0, at = 0, used = 0; index < numbers.length; index++) {
    let number = bytes[at] >> used;
    for (let known = 8 - used; known < bits; known += 8) number |= bytes[at + ((known + used) >> 3)] << known;
    numbers[index] = number & (-1 >>> (32 - bits));
    at += (used + bits) >> 3;
    used = (used + bits) & 7;
  }
}

/** Cuts off a stretch that has its length in front. */
export function cutCounted(bytes: Buffer): [stretch: Buffer, rest: Buffer] {
  const end = LENGTH_BYTES + bytes.readUInt32LE(0);
  if (end > bytes.length) throw cutShort();
  return [bytes.subarray(LENGTH_BYTES, end), bytes.subarray(end)];
}

/** Returns the bytes after the numbers. */
function readDeltas(bytes: Buffer, numbers: Int32Array | BigInt64Array): Buffer {
  const reader = { view: viewOf(bytes), offset: 0 };
  const [blockSize, partCount, count] = [0, 1, 2].map(() => readVarInt(reader));
  // The library takes these on trust, and could run for ever.
  if (!(partCount > 0 && blockSize >= partCount && count >= numbers.length)) throw damaged('a page has wrong deltas');
  reader.offset = 0;
  deltaBinaryUnpack(reader, numbers.length, numbers);
  return bytes.subarray(reader.offset);
}

function plainTexts(bytes: Buffer, count: number): Values {
  if (LENGTH_BYTES * count > bytes.length) throw cutShort();
  const view = viewOf(bytes);
  const bounds = new Int32Array(count + 1);
  for (let index = 0, at = 0; index < count; ) {
    at += LENGTH_BYTES + view.getUint32(at, true);
    if (at > bytes.length) throw cutShort();
    bounds[++index] = at;
  }
  return { view, count, width: 0, bounds, gap: LENGTH_BYTES };
}

function textsAfterLengths(bytes: Buffer, count: number): Values {
  const bounds = new Int32Array(count + 1);
  const texts = readDeltas(bytes, bounds.subarray(1));
  for (let index = 0; index < count; index++) {
    if (bounds[index + 1] < 0 || bounds[index] + bounds[index + 1] > texts.length) throw cutShort();
    bounds[index + 1] += bounds[index];
  }
  return { view: viewOf(texts), count, width: 0, bounds, gap: 0 };
}

/** Each text starts with some bytes of the one before. */
function textsWithSharedStarts(bytes: Buffer, count: number): Values {
  const shared = new Int32Array(count);
  const { view, bounds: own } = textsAfterLengths(readDeltas(bytes, shared), count) as Required<Values>;
  const size = shared.reduce((total, length) => total + length, own[count]);
  if (size > LARGEST_PAGE_BYTES) throw pageTooLarge();
  const texts = Buffer.allocUnsafeSlow(size);
  const bounds = new Int32Array(count + 1);
  for (let index = 0, previous = 0; index < count; previous = bounds[index++]) {
    const start = bounds[index];
    if (shared[index] < 0 || previous + shared[index] > start) throw cutShort();
    texts.copyWithin(start, previous, previous + shared[index]);
    const rest = new Uint8Array(view.buffer, view.byteOffset + own[index], own[index + 1] - own[index]);
    texts.set(rest, start + shared[index]);
    bounds[index + 1] = start + shared[index] + rest.length;
  }
  return { view: viewOf(texts), count, width: 0, bounds, gap: 0 };
}

export function readValues(
  bytes: Buffer,
  encoding: string,
  count: number,
  { type, type_length }: SchemaElement,
): Values {
  const width = WIDTHS[type as string] ?? type_length ?? 0;
  const fixed = (values: ArrayBufferView): Values => {
    if (width < 0 || values.byteLength < count * width) throw cutShort();
    return { view: viewOf(values), count, width };
  };
  if (count === 0) return fixed(bytes);
  if (type === 'BOOLEAN') {
    const flags = new Uint8Array(count);
    if (encoding === 'RLE') readRuns(cutCounted(bytes)[0], 1, flags);
    else unpackBits(bytes, 1, flags);
    return fixed(flags);
  }
  if (encoding === 'PLAIN') return type === 'BYTE_ARRAY' ? plainTexts(bytes, count) : fixed(bytes);
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY') return textsAfterLengths(bytes, count);
  if (encoding === 'DELTA_BYTE_ARRAY') return textsWithSharedStarts(bytes, count);
  if (encoding === 'DELTA_BINARY_PACKED') {
    // DuckDB gives unsigned 32-bit numbers a 33rd bit, which the library's narrow loop would misread.
    const numbers = new BigInt64Array(count);
    readDeltas(bytes, numbers);
    return fixed(type === 'INT32' ? new Int32Array(numbers.buffer).filter((_, half) => half % 2 === 0) : numbers);
  }
  if (encoding !== 'BYTE_STREAM_SPLIT') throw unsupported(`the encoding ${encoding ?? 'of a later version'}`);
  return fixed(Uint8Array.prototype.map.call(bytes, (_, at) => bytes[(at % width) * count + Math.floor(at / width)]));
}
