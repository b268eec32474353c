// A frame is a line's length and its key's length, four bytes each, then the line without its LF.
import { copyLine, LF, put } from './vectors';

export const HEADER_BYTES: usize = 8;

export function frameBytes(frame: usize): usize {
  return HEADER_BYTES + load<u32>(frame);
}

export function keyLength(frame: usize): i32 {
  return load<i32>(frame, 4);
}

/** Copies the frame whole, or as the line that it holds, and returns where the copy ends. @inline */
export function copyFrame(to: usize, frame: usize, asLine: bool): usize {
  return asLine
    ? put(copyLine(to, frame + HEADER_BYTES, load<u32>(frame)), LF)
    : copyLine(to, frame, frameBytes(frame));
}
