import { writeCount } from '../lib/documents/census.ts';
import { documentOptions } from '../lib/documents/form.ts';
import { readDocuments } from '../lib/documents/read.ts';
import type { Piece } from '../lib/input/piece.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: 'Counts documents and lines, so that later stages know the size of the corpus and where each split starts.',
  reads: 'documents',
  writes: '`documents` for the task, and `lines` for each part of a file, then TAB file TAB start TAB count',
  options: documentOptions,

  async map(task, options) {
    let first: Piece | undefined;
    let documentCount = 0;
    await readDocuments(task, options, {
      ignoresText: true,
      begin: () => documentCount++,
      text() {},
      end() {},
      endPiece(piece, lineCount) {
        first ??= piece;
        if (piece.isPartial && lineCount !== undefined) writeCount(task.out, 'lines', piece, lineCount);
      },
    });
    if (first) writeCount(task.out, 'documents', first, documentCount);
  },
});
