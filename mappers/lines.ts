import { rawLines } from '../formats/input/raw-bytes.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: 'Passes lines on undecoded. It undoes compression, and ends the last line of each file.',
  reads: 'any lines',
  writes: 'the same lines',
  options: {},

  async map({ pieces, out }) {
    for await (const chunk of rawLines(pieces)) out.verbatim(chunk);
  },
});
