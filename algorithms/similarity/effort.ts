// How much work the comparison will be. A document takes one product for each document that holds each of its terms.
import { formatCount, sum } from '../../lib/units.ts';
import type { Weighing } from '../postings/weighing-kernel.ts';
import type { VectorLine } from './format.ts';
import { skippableNorm } from './options.ts';

export const EFFORT_LINE = 'most df TAB products';

/** From here on, a job takes more than seconds, and four times as long with twice the documents. */
const MANY_PRODUCTS = 30e9;

/** Counts of products, by the power of two that the dfs of their terms do not exceed. */
export type Effort = Map<number, number>;

export function addProducts(effort: Effort, mostDf: number, productCount: number): void {
  effort.set(mostDf, (effort.get(mostDf) ?? 0) + productCount);
}

/** Adds the products of a line that stands for `lineCount` lines, without those that `minScore` lets a search skip. */
export function addLine(
  effort: Effort,
  line: VectorLine,
  lineCount: number,
  weighing: Weighing,
  minScore: number,
): void {
  const { scheme, documentCount } = weighing;
  const terms = Array.from(line.entries.toString().matchAll(/\t(\d+),(\d+):/g), ([, tf, df]) => ({ tf: +tf, df: +df }));
  let skippedSquares = 0;
  for (const { tf, df } of terms.sort((a, b) => b.df - a.df)) {
    skippedSquares += ((scheme.tf(tf, line.documentLength) * scheme.idf(documentCount, df)) / line.norm) ** 2;
    if (skippedSquares >= skippableNorm(minScore) ** 2)
      addProducts(effort, 2 ** Math.ceil(Math.log2(df)), lineCount * df);
  }
}

/** For a job that will run for long. It names the highest --max-df that saves nine tenths of the work. */
export function warningOf(effort: Effort): string | undefined {
  const total = sum([...effort.values()]);
  if (total < MANY_PRODUCTS) return undefined;
  const levels = [...effort].sort(([a], [b]) => a - b);
  let kept = 0;
  const [tooHigh] = levels.find(([, productCount]) => {
    kept += productCount;
    return kept > total / 10;
  }) as [number, number];
  return (
    `common terms will make this run for long: comparing the documents takes about ${formatCount(Math.round(total / 1e9))} billion multiplications. ` +
    `--max-df ${tooHigh / 2} would drop those terms and save nine tenths or more. A high --min-score saves time too`
  );
}
