import { addLine, EFFORT_LINE, type Effort } from '../../algorithms/similarity/effort.ts';
import { VECTOR_LINE, VectorLine } from '../../algorithms/similarity/format.ts';
import { neighbourOptions, weighingOf, weighingOptions } from '../../algorithms/similarity/options.ts';
import { readRecords } from '../../formats/input/raw-bytes.ts';
import { defineMapper } from '../../lib/task/program.ts';

/** The step from one sampled line to the next is this share of the lines so far. */
const STEP_SHARE = 1 / 32;

export default defineMapper({
  summary: 'Estimates, from a sample of the vectors, how many products neighbours-reducer will need.',
  reads: VECTOR_LINE,
  writes: EFFORT_LINE,
  options: { ...weighingOptions, 'min-score': neighbourOptions['min-score'] },

  async map({ pieces, out }, options) {
    const [line, weighing] = [new VectorLine(), weighingOf(options)];
    const effort: Effort = new Map();
    let sampledNumber = 0;
    await readRecords(pieces, (record) => {
      const step = record.lineNumber - sampledNumber;
      if (step < STEP_SHARE * sampledNumber) return;
      sampledNumber = record.lineNumber;
      addLine(effort, line.read(record.line), step, weighing, options['min-score'] ?? 0);
    });
    for (const [mostDf, productCount] of effort) out.number(mostDf).number(productCount).endLine();
  },
});
