import { writeDocumentCount, writeLineCount } from '../lib/documents/census.ts';
import { documentOptions } from '../lib/documents/form.ts';
import { readDocuments } from '../lib/documents/read.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: 'Counts documents and lines, so that later stages know the size of the corpus and where each split starts.',
  reads: 'documents',
  writes: 'documents TAB count, and for a part of a file: lines TAB file TAB start TAB count',
  options: documentOptions,

  async map(task, options) {
    let documentCount = 0;
    await readDocuments(task, options, {
      ignoresText: true,
      begin: () => documentCount++,
      text() {},
      end() {},
      endPiece(piece, lineCount) {
        if (piece.isPartial && lineCount !== undefined) writeLineCount(task.out, piece, lineCount);
      },
    });
    writeDocumentCount(task.out, documentCount);
  },
});
