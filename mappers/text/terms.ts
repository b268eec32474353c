import { DfTable } from '../../algorithms/postings/df-table.ts';
import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { rawLines } from '../../formats/input/raw-bytes.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: "Adds up each term's counts of documents. A term appears again each time memory fills.",
  reads: POSTINGS_LINE,
  writes: 'term TAB count',
  options: {},

  map: ({ pieces, out, memoryBytes }) => new DfTable(memoryBytes).count(rawLines(pieces), out),
});
