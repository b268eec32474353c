import { compareBytes, findByte, Span, TAB } from '../../lib/bytes/span.ts';

/** A stage's shuffle with every choice made. It is plain data, so that it can be sent to a task. */
export interface ShufflePlan {
  keyFields: number | 'line';
  partitionCount: number;
  /** Partition by only this many leading fields. */
  partitionFields?: number;
  /** Partition by ranges instead: the first key of each range but the first, rising, in base64. */
  boundaries?: string[];
}

export type Partitioner = (line: Span, keyEnd: number) => number;

/** Where the first `count` fields end. With fewer fields than that, Hadoop takes the whole line. */
export function fieldsEnd(line: Span, count: number | 'line', limit = line.end): number {
  if (count === 'line') return limit;
  let end = line.start - 1;
  for (let field = 0; field < count && end < limit; field++) end = findByte(line, TAB, end + 1, limit);
  return end;
}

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

export function partitionerFor({ partitionCount, partitionFields, boundaries }: ShufflePlan): Partitioner {
  if (partitionCount === 1) return () => 0;
  if (boundaries) return rangePartitioner(boundaries, partitionFields ?? 'line');
  if (partitionFields === undefined)
    return (line, keyEnd) => partitionOfHash(hadoopHash(1, line, keyEnd), partitionCount);
  return (line, keyEnd) =>
    partitionOfHash(hadoopHash(0, line, fieldsEnd(line, partitionFields, keyEnd)), partitionCount);
}

function rangePartitioner(encoded: string[], fields: number | 'line'): Partitioner {
  const boundaries = encoded.map((text) => {
    const key = new Span();
    key.appendChunk(Buffer.from(text, 'base64'));
    return key;
  });
  return (line, keyEnd) => {
    const length = fieldsEnd(line, fields, keyEnd) - line.start;
    let low = 0;
    for (let high = boundaries.length; low < high; ) {
      const middle = (low + high) >> 1;
      const boundary = boundaries[middle];
      if (compareBytes(line.view, line.start, length, boundary.view, 0, boundary.end) < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
