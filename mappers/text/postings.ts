import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { Inverter } from '../../algorithms/postings/inverter.ts';
import { gramOptions, gramSizes } from '../../algorithms/text/gram-sizes.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { documentOptions } from '../../formats/documents/form.ts';
import { lineIdOptions, readDocuments } from '../../formats/documents/read.ts';
import { flag } from '../../lib/options.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Inverts documents: for each term, the documents that hold it and how often.',
  reads: 'documents, by default one a line',
  writes: POSTINGS_LINE,
  options: {
    ...documentOptions,
    ...lineIdOptions,
    ...wordOptions,
    ...gramOptions,
    full: flag("Write postings as tf,SLOTlength:doc, with the document's place in the block and its length"),
    unsorted: flag('With --full, do not put the lines of each block in term order, which only document-mapper needs'),
  },

  async map(task, options) {
    const analyzer = await loadAnalyzer(options, task.reporter);
    const full = options.unsorted ? 'full' : 'sorted';
    const inverter = new Inverter(task, analyzer, options.full ? full : 'brief', gramSizes(options));
    await readDocuments(task, options, inverter);
    inverter.finish();
  },
});
