import { gramOptions, gramSizes, joinsWords } from '../../algorithms/text/gram-sizes.ts';
import { WordCounts } from '../../algorithms/text/word-counts.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { documentOptions, isTableForm } from '../../formats/documents/form.ts';
import { readDocuments } from '../../formats/documents/read.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Counts words. A word appears again each time memory fills; sum-reducer adds its counts up.',
  reads: 'text; with --ngrams, documents, by default one a line',
  writes: 'word TAB count',
  options: { ...documentOptions, ...wordOptions, ...gramOptions },

  async map(task, options) {
    const counts = new WordCounts(task, await loadAnalyzer(options, task.reporter), gramSizes(options));
    // Where plain text ends one document and starts the next changes no count of words, and whole files scan faster.
    const docs = isTableForm(options.docs) || joinsWords(options) ? options.docs : 'files';
    await readDocuments(task, { ...options, docs }, counts);
    counts.finish();
    task.reporter.count('words', counts.wordCount);
  },
});
