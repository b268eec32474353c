// Unpacks the blocks of a Zstandard frame.
import { closeBlock, startHistory } from './codecs/history';
import { addToHash, startHash } from './codecs/xxhash';
import { forgetCodes, readLiterals } from './codecs/zstd-literals';
import { forgetSequences, runSequences } from './codecs/zstd-sequences';
import { copy } from './common/vectors';

export { openBlock } from './codecs/history';
export { lowHalfOfHash } from './codecs/xxhash';

/** The first region, so that the bytes before it can be read, and places counted in bits stay small. */
declare const packed: usize;

const RAW = 0;
const RUN = 1;

export function startFrame(reachBytes: usize): void {
  startHistory(reachBytes);
  startHash();
  forgetCodes();
  forgetSequences();
}

/** `size` is the one in the block's header. Returns where the unpacked bytes end. */
export function unpackBlock(kind: i32, size: usize, to: usize, isHashed: bool): usize {
  let end = to + size;
  if (kind === RAW) copy(to, packed, size);
  else if (kind === RUN) memory.fill(to, load<u8>(packed), size);
  else end = runSequences(readLiterals(packed, packed + size), packed + size, to);
  closeBlock(end);
  if (isHashed) addToHash(to, end);
  return end;
}
