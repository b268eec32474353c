import { InputError } from '../../lib/errors.ts';
import { Fraction } from '../../lib/fraction.ts';
import type { Exports, Imports } from '../../lib/kernels/kernel.ts';
import type { Option, Values } from '../../lib/options.ts';
import type { Reporter } from '../../lib/task/reporter.ts';

/** A whole number is a count of documents. A number with a point or a percent sign is a share of them. */
function limit(describe: string): Option<string> {
  return {
    describe,
    placeholder: 'N',
    wanted: 'a count of documents such as 5, or a share of them such as 0.5 or 50%',
    parse: (text) => (/^\d+$/.test(text) || Fraction.parseShare(text) ? text : undefined),
  };
}

export const dfLimitOptions = {
  'min-df': limit('Drop terms found in fewer documents than this: a count, or a share such as 0.01 or 1%'),
  'max-df': limit('Drop terms found in more documents than this: a count, or a share such as 0.5 or 50%'),
};

export type DfLimits = Values<typeof dfLimitOptions>;

function isShare(limit: string): boolean {
  return /\D/.test(limit);
}

/** Refuses limits that no corpus could meet. */
export function checkDfLimits({ 'min-df': least, 'max-df': most }: DfLimits): void {
  if (least === undefined || most === undefined || isShare(least) !== isShare(most)) return;
  if (Fraction.parse(least)?.exceeds(Fraction.parse(most) as Fraction)) {
    throw new InputError(`--min-df ${least} is above --max-df ${most}, so no term could be kept.`);
  }
}

/** The dfs of the terms that are kept. */
export interface DfRange {
  leastDf: number;
  mostDf: number;
  documentCount: number;
}

export const ALL_DFS: DfRange = { leastDf: 0, mostDf: Infinity, documentCount: Infinity };

export function dfRange({ 'min-df': min = '0', 'max-df': max = '1.0' }: DfLimits, documentCount: number): DfRange {
  const leastDf = isShare(min) ? (Fraction.parse(min) as Fraction).ceilOf(documentCount) : Number(min);
  const mostDf = isShare(max) ? (Fraction.parse(max) as Fraction).floorOf(documentCount) : Number(max);
  return { leastDf, mostDf, documentCount };
}

/** For kernels/postings/limits.ts. */
export function limitImports(range: DfRange): Imports {
  function refuseDf(df: number): never {
    throw new InputError(`a term is in ${df} documents of ${range.documentCount}. Check --documents or --census.`);
  }
  return { ...range, refuseDf };
}

/** Reports how many terms such a kernel has kept and dropped. */
export function countTerms({ takeTermCount }: Exports<'takeTermCount'>, reporter: Reporter): void {
  reporter.count('terms', takeTermCount(1));
  reporter.count('terms outside the df limits', takeTermCount(0));
}
