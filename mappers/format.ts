import { RowFormatter } from '../formats/results/rows.ts';
import { layoutOptions } from '../lib/columns.ts';
import { InputError } from '../lib/errors.ts';
import { withFinalLineEnd } from '../lib/records/lines.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: "Gives a job's whole result the layout of --format.",
  reads: 'a field for each column',
  writes: 'TSV or CSV under a header, or JSON lines',
  options: layoutOptions,

  async map({ pieces, out }, { format, columns }) {
    if (!format || !columns) throw new InputError('give both --format and --columns. See --help.');
    const formatter = new RowFormatter({ format, columns });
    out.verbatim(formatter.header);
    for await (const piece of pieces)
      for await (const chunk of withFinalLineEnd(piece.bytes()))
        for (const rows of formatter.feed(chunk)) out.verbatim(rows);
  },
});
