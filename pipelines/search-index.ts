import { JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { DATA_FILE_PATTERNS, MANIFEST } from '../search/store/files.ts';
import { CENSUS, corpusOptionGroups, corpusOptions, planCorpus, SECONDARY_SORT } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';

export default defineJob({
  name: 'index',
  summary: 'Build an index for millrace search',
  output: 'the folder that -o names. It holds the text and the word options, so the sources may move',
  examples: [
    ['chapters/ -o book.index --language en --stem', 'Index a folder'],
    ['--dump book.index', 'Print term TAB df TAB documents'],
  ],
  options: corpusOptions,
  optionGroups: corpusOptionGroups,
  writer: { bundle: 'index-writer', files: [MANIFEST, ...DATA_FILE_PATTERNS] },

  async plan(options, input, listener) {
    const corpus = await planCorpus(options, input, listener);
    const args = [...corpus.args, ...(corpus.isNumbered ? corpus.idArgs : CENSUS)];
    const invert: Stage = {
      name: 'invert',
      inputs: [JOB_INPUT],
      mapper: { bundle: 'index-mapper', args },
      shuffle: SECONDARY_SORT,
      reducer: { bundle: 'index-reducer' },
    };
    return definePipeline({ name: 'index', steps: [corpus.census, invert], ...corpus.traits });
  },
});
