// Adds postings to their documents' sums. Memory, not arithmetic, sets the pace, so a large batch is taken a tile of
// documents at a time, which stays in the cache. Each document still gets its terms in order.
import { SCHEME_NAMES, SCHEMES } from '../../algorithms/postings/weights.ts';
import type { PostingsDecoder } from './postings-decoder.ts';

const schemes = SCHEME_NAMES.map((name) => SCHEMES[name]);

/** A document's row holds its length, then a sum of squares for each of the six schemes. */
export const ROW_BITS = 3;
const TABLED_TFS = 256;
const MOST_CACHED_DFS = 4096;
const LEAST_TILE_DOCUMENTS = 6144;
const MOST_TILES = 32;
const MOST_RUNS = 8192;

/** A cosine does not change when a vector is scaled, so the scheme that divides by the length is given 1. */
function tfWeights(tf: number): number[] {
  return [tf, ...schemes.map((scheme) => scheme.tf(tf, 1))];
}

/** The postings of one term in the batch that are yet to be added. */
interface Run {
  at: number;
  end: number;
  /** What the decoder calls the range's first document, in this term. */
  origin: number;
  /** The place in the range of the document at `at`. Most runs are short, and miss most tiles. */
  nextPlace: number;
  idfs: Float64Array;
}

/** The sums of a range of documents. The decoder must read all terms, and `nextDf` tell where each ends. */
export class DocumentSums {
  /** A row for each small tf. That of tf 0, which no posting has, is lent to the larger ones. */
  private readonly weights = new Float64Array(TABLED_TFS << ROW_BITS);
  private readonly idfsByDf = new Map<number, Float64Array>();
  // The term that the last batch ended in.
  private df = 0;
  private postingsLeft = 0;
  private origin: number;

  constructor(
    private readonly values: Float64Array,
    private readonly range: { first: number; size: number; documentCount: number },
    private readonly decoder: PostingsDecoder,
    private readonly nextDf: () => number,
  ) {
    values.fill(0);
    this.origin = range.first;
    for (let tf = 1; tf < TABLED_TFS; tf++) this.weights.set(tfWeights(tf), tf << ROW_BITS);
  }

  addBatch(count: number): void {
    const { documents } = this.decoder;
    const runs: Run[] = [];
    for (let at = 0, end = 0; at < count; at = end) {
      if (this.postingsLeft === 0) this.postingsLeft = this.df = this.nextDf() | 0;
      end = Math.min(count, at + this.postingsLeft);
      const { origin } = this;
      runs.push({ at, end, origin, nextPlace: (documents[at] - origin) | 0, idfs: this.idfsOf(this.df) });
      this.postingsLeft -= end - at;
      if (this.postingsLeft === 0) this.origin = (documents[end - 1] + this.range.first) | 0;
      if (runs.length === MOST_RUNS || end === count) this.addRuns(runs.splice(0));
    }
  }

  private idfsOf(df: number): Float64Array {
    const { idfsByDf, range } = this;
    let idfs = idfsByDf.get(df);
    if (!idfs) {
      if (idfsByDf.size === MOST_CACHED_DFS) idfsByDf.clear();
      idfs = Float64Array.from(schemes, (scheme) => scheme.idf(range.documentCount, df));
      idfsByDf.set(df, idfs);
    }
    return idfs;
  }

  private addRuns(runs: Run[]): void {
    const { size } = this.range;
    const { tfs } = this.decoder;
    const tileSize = Math.max(LEAST_TILE_DOCUMENTS, Math.ceil(size / MOST_TILES));
    for (let tile = 0; tile < size; tile += tileSize) {
      const tileEnd = Math.min(size, tile + tileSize);
      for (const run of runs) {
        while (run.nextPlace < tileEnd) {
          if (tfs[run.at] >= TABLED_TFS) {
            this.weights.set(tfWeights(tfs[run.at]));
            tfs[run.at] = 0;
          }
          this.addBelow(run, tileEnd);
        }
      }
    }
  }

  /** Stops early at a larger tf, since a call in this loop would slow it. */
  private addBelow(run: Run, tileEnd: number): void {
    const { values, weights } = this;
    const { documents, tfs } = this.decoder;
    const { end, origin, idfs } = run;
    let { at } = run;
    for (; at < end && tfs[at] < TABLED_TFS; at++) {
      const place = (documents[at] - origin) | 0;
      if (place >= tileEnd) break;
      if (place < 0) continue;
      const row = place << ROW_BITS;
      const tfRow = tfs[at] << ROW_BITS;
      values[row] += weights[tfRow];
      values[row | 1] += square(weights[tfRow | 1] * idfs[0]);
      values[row | 2] += square(weights[tfRow | 2] * idfs[1]);
      values[row | 3] += square(weights[tfRow | 3] * idfs[2]);
      values[row | 4] += square(weights[tfRow | 4] * idfs[3]);
      values[row | 5] += square(weights[tfRow | 5] * idfs[4]);
      values[row | 6] += square(weights[tfRow | 6] * idfs[5]);
    }
    run.at = at;
    run.nextPlace = at === end ? this.range.size : (documents[at] - origin) | 0;
  }
}

function square(value: number): number {
  return value * value;
}
