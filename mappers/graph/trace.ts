import { readRecords } from '../../formats/input/raw-bytes.ts';
import { fallingKey, risingKey } from '../../lib/records/number-text.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: "Keys each iteration's ranks so that they sort by iteration, then by rank, falling, and then by node.",
  reads: 'iteration TAB node TAB rank',
  writes: 'iteration key TAB rank key TAB node TAB rank TAB iteration',
  options: {},

  async map({ pieces, out }) {
    await readRecords(pieces, (record) => {
      const iteration = record.number();
      const start = record.at;
      record.field();
      out.text(risingKey(iteration)).field(fallingKey(record.number()));
      out.range(record.line, start, record.line.end).number(iteration).endLine();
    });
  },
});
