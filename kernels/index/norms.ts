// Adds a term's squared weights to its documents' sums, one for each of the six schemes.

/** A row for each document. */
declare const sums: usize;
/** A row for each small tf. That of tf 0, which no posting has, is lent to the larger ones. */
declare const tfWeights: usize;
/** Rows for some dfs, each followed by its df. */
declare const idfs: usize;
/** Both fill the row at an address. JavaScript's logarithms are the ones that queries use. */
declare function weighTf(row: usize, tf: f64): void;
declare function weighDf(row: usize, df: f64): void;

const ROW_BYTES: usize = 48;
const TABLED_TFS: u32 = 256;
const IDF_ROWS: u32 = 4096;

export function weighSmallTfs(): void {
  for (let tf: u32 = 1; tf < TABLED_TFS; tf++) weighTf(tfWeights + tf * ROW_BYTES, tf);
}

function addSquares(sum: usize, tfPair: usize, idfPair: v128): void {
  const weights = f64x2.mul(v128.load(tfPair), idfPair);
  v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(weights, weights)));
}

/** Stops at a posting with a larger tf, since a call in this loop would slow it. */
function addTabled(start: usize, end: usize, idfRow: usize): usize {
  const first = v128.load(idfRow);
  const second = v128.load(idfRow, 16);
  const third = v128.load(idfRow, 32);
  const allSums = sums;
  const allWeights = tfWeights;
  let posting = start;
  for (; posting < end && load<u32>(posting, 4) < TABLED_TFS; posting += 8) {
    const row = allSums + load<u32>(posting) * ROW_BYTES;
    const weights = allWeights + load<u32>(posting, 4) * ROW_BYTES;
    addSquares(row, weights, first);
    addSquares(row + 16, weights + 16, second);
    addSquares(row + 32, weights + 32, third);
  }
  return posting;
}

/** The postings are pairs of a row's number and tf. */
export function addToSums(start: usize, end: usize, df: u32): void {
  const idfRow = idfs + ((df % IDF_ROWS) << 6);
  if (load<u32>(idfRow, ROW_BYTES) !== df) {
    weighDf(idfRow, df);
    store<u32>(idfRow, df, ROW_BYTES);
  }
  for (let posting = addTabled(start, end, idfRow); posting < end; posting = addTabled(posting, end, idfRow)) {
    weighTf(tfWeights, load<u32>(posting, 4));
    store<u32>(posting, 0, 4);
  }
}
