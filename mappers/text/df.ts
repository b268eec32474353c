import { Inverter } from '../../algorithms/postings/inverter.ts';
import { gramOptions, gramSizes } from '../../algorithms/text/gram-sizes.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { documentOptions } from '../../formats/documents/form.ts';
import { censusOption, readDocuments } from '../../formats/documents/read.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Counts the documents that hold each term: postings-mapper without the postings.',
  reads: 'documents, by default one a line',
  writes: 'term TAB block TAB part TAB count',
  options: { ...documentOptions, ...censusOption, ...wordOptions, ...gramOptions },

  async map(task, options) {
    const inverter = new Inverter(task, await loadAnalyzer(options, task.reporter), 'none', gramSizes(options));
    await readDocuments(task, options, inverter);
    inverter.finish();
  },
});
