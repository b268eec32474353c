// Unpacks a bzip2 block: undoes the Burrows-Wheeler transform, and then the runs of four or more equal bytes.
import { block, counts, damaged, place, readBits, readSymbols } from './codecs/bzip2-symbols';

export { readBits, seek } from './codecs/bzip2-symbols';

declare const crcTable: usize;
declare const output: usize;

let row: u32 = 0;
let bytesLeft: u32 = 0;
let lastByte: u32 = 0;
let runLength: u32 = 0;
let crc: u32 = 0;

function fillCrcTable(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let value = byte << 24;
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value >> 31 ? 0x04c11db7 : 0);
    store<u32>(crcTable + 4 * byte, value);
  }
}

fillCrcTable();

export function placeReached(): usize {
  return place;
}

/** Afterwards each word of the block has, above its byte, the row of the byte that follows it. */
export function readBlock(mostBytes: u32): void {
  const origin = readBits(24);
  const size = readSymbols(mostBytes);
  if (origin >= size) damaged();
  for (let count = counts, total: u32 = 0; count < counts + 4 * 256; count += 4) {
    const start = total;
    total += load<u32>(count);
    store<u32>(count, start);
  }
  for (let index: u32 = 0; index < size; index++) {
    const count = counts + 4 * u32(load<u8>(block + 4 * index));
    const word = block + 4 * load<u32>(count);
    store<u32>(count, load<u32>(count) + 1);
    store<u32>(word, load<u32>(word) | (index << 8));
  }
  row = load<u32>(block + 4 * origin) >> 8;
  bytesLeft = size;
  runLength = 0;
  crc = u32.MAX_VALUE;
}

function withByte(sum: u32, byte: u32): u32 {
  return (sum << 8) ^ load<u32>(crcTable + 4 * ((sum >> 24) ^ byte));
}

/** Writes up to 255 bytes more than is wanted, and returns where they end. Nothing is written once the block is done. */
export function writeSome(wantedBytes: usize): usize {
  let at = output;
  for (; bytesLeft > 0 && at < output + wantedBytes; bytesLeft--) {
    const word = load<u32>(block + 4 * row);
    const byte = word & 0xff;
    row = word >> 8;
    if (runLength === 4) {
      for (const end = at + byte; at < end; at++) {
        store<u8>(at, lastByte);
        crc = withByte(crc, lastByte);
      }
      runLength = 0;
      continue;
    }
    runLength = select<u32>(runLength + 1, 1, byte === lastByte);
    lastByte = byte;
    store<u8>(at++, byte);
    crc = withByte(crc, byte);
  }
  return at;
}

export function blockCrc(): u32 {
  return ~crc;
}
