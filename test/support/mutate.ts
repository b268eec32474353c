// Seeded damage to a sample, for the tests of parsers. MUTATIONS=N tries more.
import { randomSource } from './random.ts';

const COUNT = Number(process.env.MUTATIONS ?? 150);
const TELLING_BYTES = Buffer.from('\0\x01\x7f\x80\xff\n\r\t ,;:"\'\\<>[]{}&#%*-9', 'latin1');

function damaged(bytes, random) {
  const at = random.below(bytes.length + 1);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const length = 1 + random.below(random.pick([2, 8, 64]));
  const elsewhere = bytes.subarray(random.below(bytes.length + 1)).subarray(0, length);
  const parts = random.pick([
    () => [before, Buffer.of(after[0] ^ (1 << random.below(8))), after.subarray(1)],
    () => [before, Buffer.of(random.pick(TELLING_BYTES)), after.subarray(1)],
    () => [before, Buffer.of(random.pick(TELLING_BYTES)), after],
    () => [before, Buffer.alloc(Math.min(length, 8), 0xff), after.subarray(Math.min(length, 8))],
    () => [before, after.subarray(length)],
    () => [before, elsewhere, after],
    () => [before, ...Array(1 + random.below(200)).fill(after.subarray(0, length)), after],
    () => [before],
  ]);
  return Buffer.concat(parts());
}

/** Copies of the sample, each with one to three faults. */
export function* mutations(sample, seed) {
  const random = randomSource(seed);
  for (let count = 0; count < COUNT; count++) {
    let bytes = Buffer.from(sample);
    for (let faults = 1 + random.below(3); faults > 0; faults--) bytes = damaged(bytes, random);
    yield bytes;
  }
}
