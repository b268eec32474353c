import { integer, type Values } from '../lib/options.ts';
import { JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { corpusOptionGroups, corpusOptions, planCorpus } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';
import { rankStage } from './ranking.ts';
import { termOptions } from './terms.ts';

const ownOptions = { top: integer(1, 'Keep the N most frequent words'), ...termOptions };

export default defineJob({
  name: 'wordcount',
  summary: 'Count how often each word occurs',
  output: 'word TAB count, by word; with --top, by count falling, then word',
  columns: () => ({ word: 'text', count: 'number' }),
  examples: [
    ['book.txt --top 20', 'The 20 most frequent words'],
    ['book.txt --docs paragraphs --ngrams 2 --top 20', 'The 20 most frequent pairs of words'],
    ['reports/ --language fr --stem -o counts', 'French stems without stop words, written to a folder'],
  ],
  options: { ...ownOptions, ...corpusOptions },
  optionGroups: { Result: ownOptions, ...corpusOptionGroups },

  async plan(options, input, listener) {
    const corpus = await planCorpus(options, input, listener, { hasDocuments: false });
    // No combiner: the mapper has already added up all that fits in its memory.
    const count: Stage = {
      name: 'count',
      inputs: [JOB_INPUT],
      mapper: { bundle: 'wordcount-mapper', args: corpus.args },
      shuffle: { keyFields: 1 },
      reducer: { bundle: 'sum-reducer' },
    };
    const steps = [count, ...mostFrequent(count.name, options)];
    return definePipeline({ name: 'wordcount', result: { kind: 'top', title: 'Top words' }, steps, ...corpus.traits });
  },
});

/** Both options keep the same words. --top leaves them in the order of their ranks. */
function mostFrequent(counts: string, { top, 'max-features': limit }: Values<typeof ownOptions>): Stage[] {
  if (top) return [rankStage(counts, Math.min(top, limit ?? top))];
  if (!limit) return [];
  const ranked = rankStage(counts, limit);
  return [ranked, { name: 'sort', inputs: [ranked.name], shuffle: { keyFields: 1 } }];
}
