import { wordOptions } from '../../algorithms/text/word-options.ts';
import { settingsFor } from '../../algorithms/text/words.ts';
import { integer, readValues, withDefault } from '../../lib/options.ts';
import { defineMapper } from '../../lib/task/program.ts';
import { analyzerOption, DocumentLines, readAnalyzer } from '../../search/build/document-lines.ts';
import { MOST_SEGMENT_DOCUMENTS, SEGMENT_LINES } from '../../search/build/lines.ts';
import { readStoredDocuments } from '../../search/build/stored-documents.ts';

export default defineMapper({
  summary: "Does what index-mapper does for an index's own documents, to upgrade it or to merge its segments.",
  reads: '`first` TAB number, and then `document` TAB id TAB title and `text` TAB base64',
  writes: SEGMENT_LINES,
  options: {
    ...analyzerOption,
    'segment-documents': withDefault(`${MOST_SEGMENT_DOCUMENTS}`, integer(1, 'Documents in each segment')),
  },

  async map(task, { analyzer, 'segment-documents': segmentDocuments }) {
    const settings = analyzer ? readAnalyzer(analyzer) : await settingsFor(readValues(wordOptions, {}), task.reporter);
    const placing = { first: 0, segmentDocuments };
    const lines = await DocumentLines.open(task, settings, placing);
    await readStoredDocuments(task.pieces, placing, lines);
    lines.finish();
  },
});
