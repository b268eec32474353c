import type { Span } from '../../lib/bytes/span.ts';

/** Hadoop's hash runs over signed bytes. HashPartitioner starts from 1, and KeyFieldBasedPartitioner from 0. */
export function hadoopHash(seed: number, { view, start }: Span, end: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + view.getInt8(at)) | 0;
  return hash;
}

/** The sign bit is masked off, not negated. */
export function partitionOfHash(hash: number, partitionCount: number): number {
  return (hash & 0x7fffffff) % partitionCount;
}
