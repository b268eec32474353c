import { Span } from '../lib/bytes/span.ts';
import { readRecords } from '../lib/input/raw-bytes.ts';
import { fallingKey } from '../lib/records/sortable.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: 'Puts a key before each record that sorts by the second field, falling, and then by the first.',
  reads: 'name TAB number …',
  writes: 'all TAB rank TAB name TAB number …',
  options: {},

  async map({ pieces, out }) {
    const oneGroup = Span.of('all');
    await readRecords(pieces, (record) => {
      record.field();
      out.field(oneGroup).text(fallingKey(record.number())).field(record.line).endLine();
    });
  },
});
