// Adds terms' squared weights to their documents' sums, one for each of the six schemes. Memory, not arithmetic, sets the
// pace, so a batch of terms is taken a tile of documents at a time. Each document still gets its terms in order.

/** A row for each document. */
declare const sums: usize;
declare const rowCount: u32;
/** A row for each small tf. That of tf 0, which no posting has, is lent to the larger ones. */
declare const tfWeights: usize;
/** Rows for some dfs, each followed by its df. */
declare const idfs: usize;
/** For each term of the batch: the row of its next posting, where that posting is, and where its postings end. */
declare const batch: usize;
/** For each of the same, its row of idfs. */
declare const batchIdfs: usize;
/** Both fill the row at an address. JavaScript's logarithms are the ones that queries use. */
declare function weighTf(row: usize, tf: f64): void;
declare function weighDf(row: usize, df: f64): void;

const ROW_BYTES: usize = 48;
const TABLED_TFS: u32 = 256;
const IDF_ROWS: u32 = 4096;

const TERM_BYTES: usize = 12;
const NEXT: usize = 4;
const END: usize = 8;
const MOST_TERMS: usize = 8192;
const LEAST_TILE_ROWS: u32 = 4096;
const MOST_TILES: u32 = 48;

let batchEnd = batch;

export function weighSmallTfs(): void {
  for (let tf: u32 = 1; tf < TABLED_TFS; tf++) weighTf(tfWeights + tf * ROW_BYTES, tf);
}

function idfsOf(term: usize): usize {
  return batchIdfs + (term - batch) * (ROW_BYTES / TERM_BYTES);
}

/** The postings are pairs of a rising row and tf, and must stay until the batch is added. Tells whether that is full. */
export function addToBatch(start: usize, end: usize, df: u32): bool {
  const known = idfs + ((df % IDF_ROWS) << 6);
  if (load<u32>(known, ROW_BYTES) !== df) {
    weighDf(known, df);
    store<u32>(known, df, ROW_BYTES);
  }
  for (let pair: usize = 0; pair < ROW_BYTES; pair += 16) v128.store(idfsOf(batchEnd) + pair, v128.load(known + pair));
  store<u32>(batchEnd, load<u32>(start));
  store<u32>(batchEnd, start, NEXT);
  store<u32>(batchEnd, end, END);
  batchEnd += TERM_BYTES;
  return batchEnd - batch === MOST_TERMS * TERM_BYTES;
}

function addSquares(sum: usize, tfPair: usize, idfPair: v128): void {
  const weights = f64x2.mul(v128.load(tfPair), idfPair);
  v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(weights, weights)));
}

/** Stops early at a larger tf, since a call in this loop would slow it. @inline */
function addBelow(term: usize, tileEnd: u32): void {
  const first = v128.load(idfsOf(term));
  const second = v128.load(idfsOf(term), 16);
  const third = v128.load(idfsOf(term), 32);
  const allSums = sums;
  const allWeights = tfWeights;
  const end = load<u32>(term, END);
  let posting = load<u32>(term, NEXT);
  for (; posting < end && load<u32>(posting) < tileEnd && load<u32>(posting, 4) < TABLED_TFS; posting += 8) {
    const row = allSums + load<u32>(posting) * ROW_BYTES;
    const weights = allWeights + load<u32>(posting, 4) * ROW_BYTES;
    addSquares(row, weights, first);
    addSquares(row + 16, weights + 16, second);
    addSquares(row + 32, weights + 32, third);
  }
  store<u32>(term, select<u32>(load<u32>(posting), u32.MAX_VALUE, posting < end));
  store<u32>(term, posting, NEXT);
}

function addTile(tileEnd: u32): void {
  for (let term = batch, end = batchEnd; term < end; term += TERM_BYTES) {
    while (load<u32>(term) < tileEnd) {
      const posting = load<u32>(term, NEXT);
      if (load<u32>(posting, 4) >= TABLED_TFS) {
        weighTf(tfWeights, load<u32>(posting, 4));
        store<u32>(posting, 0, 4);
      }
      addBelow(term, tileEnd);
    }
  }
}

export function addBatch(): void {
  const tileRows = max(LEAST_TILE_ROWS, rowCount / MOST_TILES);
  for (let tile: u32 = 0; tile < rowCount; tile += tileRows) addTile(tile + tileRows);
  batchEnd = batch;
}
