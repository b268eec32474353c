// The schemes are defined outside. Their results for small counts are tabled, since a call outside is slow.

declare function tfWeightOf(tf: f64, documentLength: f64): f64;
declare const tfWeights: usize;
/** 0 for a scheme that needs the document's length. */
declare const tabledTfCount: u32;
declare function idfOf(df: f64): f64;
declare const idfs: usize;
declare const tabledDfCount: u32;

export declare const hasDetails: bool;

export function needsLength(): bool {
  return hasDetails || tabledTfCount === 0;
}

export function tabledTfWeight(tf: u32): f64 {
  return load<f64>(tfWeights + (tf << 3));
}

export function tfWeight(tf: u64, documentLength: u64): f64 {
  return tf < u64(tabledTfCount) ? tabledTfWeight(u32(tf)) : tfWeightOf(f64(tf), f64(documentLength));
}

export function idfFor(df: u64): f64 {
  if (df >= u64(tabledDfCount)) return idfOf(f64(df));
  const place = idfs + (usize(df) << 3);
  if (load<f64>(place) === 0) store<f64>(place, idfOf(f64(df)));
  return load<f64>(place);
}
