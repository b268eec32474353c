import { ID_MARK, placeOf, writeCount } from '../../formats/documents/census.ts';
import { documentOptions } from '../../formats/documents/form.ts';
import { readDocuments } from '../../formats/documents/read.ts';
import { flag } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Counts documents and lines, so that later stages know the size of the corpus and where each split starts.',
  reads: 'documents',
  writes:
    '`documents` for the task, and `lines` and `numbers` for each part of a file, then TAB file TAB start TAB count',
  options: { ...documentOptions, ids: flag("Also write each record's id and place, for census-reducer") },

  async map(task, options) {
    let first: Piece | undefined;
    let current: Piece;
    let documentCount = 0;
    await readDocuments(task, options, {
      ignoresText: true,
      beginPiece(piece) {
        first ??= piece;
        current = piece;
      },
      record: (id, line) =>
        options.ids &&
        task.out
          .text(ID_MARK + id)
          .text(placeOf(current, line))
          .endLine(),
      begin: () => documentCount++,
      text() {},
      end() {},
      endPiece(piece, counts) {
        if (!piece.isPartial || !counts) return;
        writeCount(task.out, 'lines', piece, counts.lines);
        writeCount(task.out, 'numbers', piece, counts.numbers);
      },
    });
    if (first) writeCount(task.out, 'documents', first, documentCount);
  },
});
