import { readRecords } from '../formats/input/raw-bytes.ts';
import { Span } from '../lib/bytes/span.ts';
import { integer } from '../lib/options.ts';
import { fallingKey } from '../lib/records/number-text.ts';
import { defineMapper } from '../lib/task/program.ts';
import { TopScores } from '../lib/top-scores.ts';

/** With a higher limit, nothing is left out, so that memory stays bounded. */
const MOST_HELD = 1_000_000;

export default defineMapper({
  summary: 'Puts a key before each record that sorts by the second field, falling, and then by the first.',
  reads: 'name TAB number …',
  writes: 'all TAB rank TAB name TAB number …',
  options: { limit: integer(1, 'Leave out records that cannot be among the first N') },

  async map({ pieces, out }, { limit }) {
    const oneGroup = Span.of('all');
    const best = new TopScores(limit ?? Infinity, MOST_HELD);
    await readRecords(pieces, (record) => {
      record.field();
      const number = record.number();
      if (number < best.threshold) return;
      best.add(number);
      out.field(oneGroup).field(fallingKey(number)).field(record.line).endLine();
    });
  },
});
