// Lines on their way out of a kernel. A writer takes `outputEnd()`, keeps its place in a local, and gives it back.
import { LF } from './vectors';

declare const output: usize;
declare const longestLine: usize;
declare function emit(end: usize, lineCount: u32): void;

/** Small enough to stay in the cache until it is copied on. */
const CHUNK_BYTES: usize = 128 << 10;

let used: usize = 0;
let lineCount: u32 = 0;

export function outputEnd(): usize {
  return output + used;
}

export function setOutputEnd(at: usize): void {
  used = at - output;
}

/** For a writer whose lines have no bound of their own. There is still room for one more field. */
export function isOverfull(at: usize): bool {
  return at - output > CHUNK_BYTES + longestLine;
}

/** Returns where the next line starts. */
export function endLine(at: usize): usize {
  store<u8>(at, LF);
  lineCount++;
  if (at - output < CHUNK_BYTES) return at + 1;
  setOutputEnd(at + 1);
  flush();
  return output;
}

export function flush(): void {
  if (used > 0) emit(output + used, lineCount);
  used = 0;
  lineCount = 0;
}
