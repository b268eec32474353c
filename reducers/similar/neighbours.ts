import { Comparison } from '../../algorithms/similarity/comparison.ts';
import { VECTOR_LINE } from '../../algorithms/similarity/format.ts';
import { neighbourOptions, weighingOf, weighingOptions } from '../../algorithms/similarity/options.ts';
import { InputError } from '../../lib/errors.ts';
import { text } from '../../lib/options.ts';
import { defineReducer } from '../../lib/task/program.ts';
import { MIB } from '../../lib/units.ts';

/** The time grows with the count of segments, and this much is little beside Node itself. */
const LEAST_MEMORY_BYTES = 16 * MIB;

export default defineReducer({
  summary: 'Finds the nearest others of each document. It may write more than --top, and top-reducer keeps the best.',
  reads: `${VECTOR_LINE}, sorted`,
  writes: 'document TAB rank TAB doc TAB other TAB cosine',
  options: { vectors: text('FILE', "All of vectors-reducer's output"), ...weighingOptions, ...neighbourOptions },

  reduce(task, options) {
    const { vectors, top, details, 'min-score': minScore = 0 } = options;
    if (vectors === undefined) throw new InputError('the other documents are missing. Pass --vectors FILE.');
    const memoryBytes = Math.max(task.memoryBytes, LEAST_MEMORY_BYTES);
    const comparison = new Comparison({ ...task, memoryBytes }, weighingOf(options), { top, details, minScore });
    return {
      key(values) {
        while (values.next()) comparison.addQuery(values.line);
      },
      end: () => comparison.compareWith(vectors),
    };
  },
});
