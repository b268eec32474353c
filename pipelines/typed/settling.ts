// Tells when a round of a loop has changed nothing, by a checksum of its items that does not depend on their order.
import { readFileSync } from 'node:fs';
import { readRecords } from '../../formats/input/raw-bytes.ts';
import { text } from '../../lib/options.ts';
import { STOP_LINE } from '../../lib/pipeline.ts';
import { defineMapper, defineReducer } from '../../lib/task/program.ts';

/** Each lane hashes a line with its own odd factor, and adds the hashes up. Together they have 128 bits. */
const FACTORS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f];

export const checksumMapper = defineMapper({
  summary: "Sums up the items of a loop's round.",
  reads: 'items as JSON',
  writes: '`sum`, and a number for each lane',
  options: {},
  async map({ pieces, out }) {
    const sums = new Uint32Array(FACTORS.length);
    await readRecords(pieces, ({ line: { bytes, start, end } }) => {
      for (let lane = 0; lane < FACTORS.length; lane++) {
        let hash = lane + 1;
        // Two further turns spread the last bytes over all bits.
        for (let at = start; at < end + 2; at++) {
          hash = Math.imul(hash ^ (at < end ? bytes[at] : 0x100), FACTORS[lane]);
          hash ^= hash >>> 15;
        }
        sums[lane] += hash;
      }
    });
    out.text('sum');
    for (const sum of sums) out.number(sum);
    out.endLine();
  },
});

export const settlingReducer = defineReducer({
  summary: 'Ends a loop whose checksum is that of the round before.',
  reads: "the checksums of a round's parts",
  writes: `the checksum, and perhaps \`${STOP_LINE}\``,
  options: { before: text('FILE', 'What this wrote after the round before') },
  reduce({ out }, { before }) {
    const sums = new Uint32Array(FACTORS.length);
    return {
      key(records) {
        while (records.next()) for (let lane = 0; lane < sums.length; lane++) sums[lane] += records.number();
      },
      end() {
        const checksum = sums.join(' ');
        out.text(checksum).endLine();
        if (before && readFileSync(before, 'utf8').split('\n').includes(checksum)) out.text(STOP_LINE).endLine();
      },
    };
  },
});
