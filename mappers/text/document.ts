import { BlockPostings, WEIGHED_LINES } from '../../algorithms/postings/block-postings.ts';
import { dfLimitOptions, dfRange } from '../../algorithms/postings/df-limits.ts';
import { DfTable } from '../../algorithms/postings/df-table.ts';
import { corpusSize, documentWeightOptions } from '../../algorithms/postings/scoring.ts';
import { rawLines } from '../../formats/input/raw-bytes.ts';
import { InputError } from '../../lib/errors.ts';
import { text } from '../../lib/options.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Does the work of regroup-reducer and document-reducer without their shuffles, with all dfs in memory.',
  reads: 'full postings, as postings-mapper writes them: not sorted, and not cut inside a block',
  writes: WEIGHED_LINES,
  options: { dfs: text('FILE', 'Lines of term TAB df'), ...documentWeightOptions, ...dfLimitOptions },

  async map(task, options) {
    if (options.dfs === undefined) throw new InputError('the dfs are missing. Pass --dfs FILE.');
    const dfs = new DfTable(0.6 * task.memoryBytes, dfRange(options, corpusSize(options)));
    // Every task sees all terms, so only one counts them.
    dfs.load(options.dfs, process.env.mapreduce_task_partition === '0' ? task.reporter : undefined);
    await dfs.weigh(rawLines(task.pieces), new BlockPostings(task, options));
  },
});
