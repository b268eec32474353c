import { documentOptions } from '../lib/documents/form.ts';
import { censusOption, readDocuments } from '../lib/documents/read.ts';
import { Inverter } from '../lib/postings/inverter.ts';
import { defineMapper } from '../lib/task/program.ts';
import { wordOptions } from '../lib/text/word-options.ts';
import { loadAnalyzer } from '../lib/text/words.ts';

export default defineMapper({
  summary: 'Counts the documents that hold each term: postings-mapper without the postings.',
  reads: 'documents, by default one a line',
  writes: 'term TAB block TAB part TAB count',
  options: { ...documentOptions, ...censusOption, ...wordOptions },

  async map(task, options) {
    const inverter = new Inverter(task, await loadAnalyzer(options, task.reporter), 'none');
    await readDocuments(task, options, inverter);
    inverter.flush();
  },
});
