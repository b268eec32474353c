import { writeWhole } from './digits';
import { COUNT, ENTRY_BYTES, entries, entriesEnd, writeName } from './names';
import { endLine, flush, outputEnd, setOutputEnd } from './output';
import { put, TAB } from './vectors';

export function writeCount(at: usize, name: usize, count: u32): usize {
  return endLine(writeWhole(put(writeName(at, name), TAB), count));
}

/** Writes `name TAB count` for each name whose count is above 0. */
export function writeCounts(): void {
  let at = outputEnd();
  for (let name = entries; name < entriesEnd; name += ENTRY_BYTES) {
    if (load<u32>(name, COUNT) > 0) at = writeCount(at, name, load<u32>(name, COUNT));
  }
  setOutputEnd(at);
  flush();
}
