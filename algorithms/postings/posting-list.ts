import type { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import type { Values } from '../../lib/records/groups.ts';
import type { ReduceSteps, Task } from '../../lib/task/program.ts';
import { MIB } from '../../lib/units.ts';
import { type Cutoff, NO_CUTOFF } from './cutoff.ts';
import { ALL_DFS, countTerms, type DfRange, limitImports } from './df-limits.ts';
import type { HeldLines } from './held-lines.ts';
import { startWeighing, type Weighing } from './weighing-kernel.ts';

/** Few terms have more, and for those the system's file cache serves as well. */
const MOST_HELD_BYTES = 4 * MIB;

const PLAIN_COUNTS: Weighing = { scheme: { tf: (count) => count, idf: () => 1 }, documentCount: 0 };

/**
 * What is written for a term, by its number in the kernel:
 * - `rows`: `term doc score` for each posting. Without a weighing, the score is tf;
 * - `by block`: each line again, as `block term part df postings`;
 * - `df`: `term df`;
 * - `total`: `term total`, which is the sum of its tfs.
 */
const RESULTS = ['rows', 'by block', 'df', 'total'] as const;

export interface TermWork {
  writes?: (typeof RESULTS)[number];
  weighing?: Weighing;
  /** Other terms are dropped, and both kinds are counted. */
  keeps?: DfRange;
  /** The terms that rank below it are dropped too. */
  cutoff?: Cutoff;
  /** For lines that hold finished rows in place of postings. */
  rowWidth?: number;
}

type Name = 'beginTerm' | 'countDocuments' | 'keepsTerm' | 'takeTermCount' | 'writeTerm' | 'writeTerms' | 'unpackRows';

/** One term's postings in input order. They are held, since df must be known before anything is written. */
class PostingList {
  df = 0;
  readonly kernel: Kernel<Name | 'flush', 'held' | 'cutoffTerm'>;
  readonly lines: HeldLines;

  constructor(
    { out, memoryBytes }: Task,
    { writes = 'rows', weighing = PLAIN_COUNTS, keeps = ALL_DFS, cutoff = NO_CUTOFF, rowWidth = 0 }: TermWork = {},
  ) {
    const imports = {
      result: RESULTS.indexOf(writes),
      rowWidth,
      cutoffTotal: cutoff.total,
      cutoffTermBytes: cutoff.term.length,
      ...limitImports(keeps),
    };
    const heldBytes = Math.min(Math.floor(memoryBytes / 4), MOST_HELD_BYTES);
    const started = startWeighing<Name, 'cutoffTerm'>(
      kernelCode('term-postings'),
      out,
      heldBytes,
      weighing,
      { cutoffTerm: cutoff.term.length },
      imports,
    );
    this.kernel = started.kernel;
    this.lines = started.lines;
    this.kernel.load('cutoffTerm', cutoff.term);
  }

  /** Takes in all lines of the current term. */
  load(values: Values): void {
    this.lines.clear();
    this.kernel.run.beginTerm();
    this.df = 0;
    for (let lines = values.nextLines(); lines; lines = values.nextLines()) {
      const start = this.lines.add(lines);
      this.df += this.kernel.run.countDocuments(start, start + lines.length);
    }
  }
}

/** A reducer that finds each term's df, and then writes what is asked for. */
export function forEachTerm(task: Task, work: TermWork): ReduceSteps {
  const postings = new PostingList(task, work);
  const { run, at } = postings.kernel;
  return {
    key(values) {
      postings.load(values);
      let portion = 0;
      if (run.keepsTerm(at.held, postings.df))
        postings.lines.replay((start, end) => run.writeTerm(start, end, postings.df, Number(portion++ === 0)));
    },
    wholeKeys: (lines) => postings.lines.readOnce(lines, run.writeTerms),
    flush() {
      run.flush();
      // Totals only lead to a cutoff, and the terms are counted where that is applied.
      if (work.keeps && work.writes !== 'total') countTerms(run, task.reporter);
    },
  };
}

/** A reducer for lines whose three key fields are followed by rows. It writes the term before each row. */
export function unpackRows(task: Task, rowWidth: number): ReduceSteps {
  const { kernel, lines: held } = new PostingList(task, { rowWidth });
  const unpack = (lines: Span) => held.readOnce(lines, kernel.run.unpackRows);
  return {
    key(values) {
      for (let lines = values.nextLines(); lines; lines = values.nextLines()) unpack(lines);
    },
    wholeKeys: unpack,
    flush: kernel.run.flush,
  };
}
