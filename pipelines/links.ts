// A join of links with files by path, so that no task has to know all the files.
import { deadOption, linkOptions } from '../formats/links/options.ts';
import { toArguments } from '../lib/options.ts';
import { JOB_INPUT, type Shuffle, type Stage } from '../lib/pipeline.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';

const options = { ...deadOption, ...linkOptions };
const BY_FIRST_FIELD: Shuffle = { keyFields: 'line', partition: { fields: 1 } };

export default defineJob({
  name: 'links',
  summary: 'List the links among HTML and Markdown files, for pagerank',
  output: 'source TAB target, with the ids that index gives the files; each pair once, by source, then target',
  examples: [
    ['site/ > links.tsv', 'The graph of a site, for millrace pagerank links.tsv'],
    ['docs/ --site https://example.org/docs/', 'Count the links that spell out this address too'],
    ['site/ --dead', 'Find broken links'],
  ],
  options,
  optionGroups: { Links: options },
  columns: () => ({ source: 'text', target: 'text' }),

  async plan(given) {
    const resolve: Stage = {
      name: 'resolve',
      inputs: [JOB_INPUT],
      mapper: { bundle: 'hyperlinks-mapper', args: toArguments(linkOptions, given) },
      shuffle: BY_FIRST_FIELD,
      reducer: { bundle: 'targets-reducer', args: toArguments(deadOption, given) },
    };
    const order: Stage = {
      name: 'order',
      inputs: [resolve.name],
      shuffle: BY_FIRST_FIELD,
      reducer: { bundle: 'distinct-reducer' },
    };
    return definePipeline({
      name: 'links',
      cut: 'never',
      peekArgs: ['--as=documents', '--docs=files', ...toArguments({ encoding: linkOptions.encoding }, given)],
      steps: [resolve, order],
      join: 'merge',
      isQuickWhenSmall: true,
      emptyResult: given.dead
        ? 'no link is dead'
        : 'no HTML or Markdown file of the input links to another. Name their whole folder, and see --site and --dead',
    });
  },
});
