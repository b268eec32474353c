// Postings as the index stores them.
import { fieldEnd, lineEnd, put } from '../common/vectors';
import { BAD_POSTING, COLON, countIn, digitsEnd, hasField, nextField, numberFrom } from './format';

/** Takes what is packed, up to this address. */
declare function takePacked(end: usize): void;
declare const packed: usize;
declare const packedCapacity: usize;

let packedEnd = packed;
let lastDocument: u32 = 0;

/** Seven bits to a byte, lowest first, with the top bit set while more follow. */
function writeVariable(start: usize, value: u32): usize {
  let at = start;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) at = put(at, u8(rest | 0x80));
  return put(at, u8(rest));
}

/** For brief postings whose ids are rising numbers. Packs the distance from the last one, and tf. */
export function pack(start: usize, end: usize): void {
  for (let line = start; line < end; ) {
    let last = fieldEnd(nextField(nextField(nextField(line))));
    while (hasField(last)) {
      const posting = last + 1;
      last = fieldEnd(posting);
      const tfEnd = digitsEnd(posting, COLON, BAD_POSTING);
      const document = u32(countIn(tfEnd + 1, last));
      if (packedEnd - packed >= packedCapacity) {
        takePacked(packedEnd);
        packedEnd = packed;
      }
      packedEnd = writeVariable(writeVariable(packedEnd, document - lastDocument), u32(numberFrom(posting, tfEnd)));
      lastDocument = document;
    }
    line = lineEnd(last) + 1;
  }
}

export function endPacking(): void {
  takePacked(packedEnd);
  packedEnd = packed;
  lastDocument = 0;
}
