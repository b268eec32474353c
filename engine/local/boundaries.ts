import { constants, gunzipSync } from 'node:zlib';
import { isGzip } from '../../formats/input/gunzip.ts';
import { LineSplitter } from '../../lib/records/lines.ts';
import { KIB, sum } from '../../lib/units.ts';
import { fieldsEnd, type ShufflePlan } from '../shuffle/partition.ts';
import { readRange, type SizedFile } from './splits.ts';

const PROBES = 256;
const PROBE_BYTES = 4 * KIB;
const KEYS_PER_PROBE = 8;
const LONGEST_BOUNDARY_BYTES = 256;

/** Keys that cut a sample of the input into equal ranges. A poor sample costs balance, never order. */
export function sampleBoundaries(files: SizedFile[], plan: ShufflePlan): string[] {
  const { partitionCount, partitionFields = plan.keyFields } = plan;
  const stride = Math.max(PROBE_BYTES, sum(files.map(({ size }) => size)) / PROBES);
  const keys: Buffer[] = [];
  let position = 0;
  for (const file of files) {
    const unpacked = position < file.size ? unpackedHead(file) : undefined;
    for (; position < file.size; position += stride) {
      const start = Math.floor(position);
      const probe = unpacked?.subarray((start / file.size) * unpacked.length) ?? readRange(file, start, PROBE_BYTES);
      keys.push(...keysIn(probe.subarray(0, PROBE_BYTES), partitionFields));
    }
    position -= file.size;
  }
  if (keys.length === 0) return [];
  keys.sort(Buffer.compare);
  return Array.from({ length: partitionCount - 1 }, (_, index) =>
    nearestBoundary(keys, Math.floor(((index + 1) * keys.length) / partitionCount)).toString('base64'),
  );
}

/** Equal keys stay together, so the cut goes to the nearer end of the run that holds `rank`. */
function nearestBoundary(keys: Buffer[], rank: number): Buffer {
  const start = keys.findIndex((key) => key.equals(keys[rank]));
  const end = keys.findLastIndex((key) => key.equals(keys[rank])) + 1;
  return end < keys.length && end - rank < rank - start ? keys[end] : keys[start];
}

/** Only the start of a gzip file can be read without reading all of it. */
function unpackedHead(file: SizedFile): Buffer | undefined {
  const head = readRange(file, 0, 16 * KIB);
  if (!isGzip(head)) return undefined;
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    // The task that reads the file reports the damage.
    return Buffer.alloc(0);
  }
}

function keysIn(probe: Buffer, keyFields: ShufflePlan['keyFields']): Buffer[] {
  const lines = new LineSplitter();
  const keys: Buffer[] = [];
  lines.push(probe);
  // The first line is probably the end of one.
  for (lines.next(); keys.length < KEYS_PER_PROBE && lines.next(); ) {
    const { line } = lines;
    const end = Math.min(fieldsEnd(line, keyFields), line.start + LONGEST_BOUNDARY_BYTES);
    keys.push(Buffer.from(line.bytes.subarray(line.start, end)));
  }
  return keys;
}
