// KeyFieldBasedPartitioner and KeyFieldBasedComparator.
import { isUtf8 } from 'node:buffer';
import { Span } from '../../lib/bytes/span.ts';
import type { KeyFields, KeySpec } from '../plan.ts';
import { hadoopHash } from './hash.ts';
import { findSeparator } from './pairs.ts';

export class FieldRanges {
  readonly specs: KeySpec[];
  private readonly separator: Span;
  private readonly key = new Span();
  private readonly lengths: number[] = [];
  private fieldCount = 0;
  private readonly found = new Span();

  constructor({ specs, separator }: KeyFields) {
    this.specs = specs;
    this.separator = Span.of(separator);
  }

  /** Like Hadoop, it steps over one byte of a separator here, and over all of them in `offsetOf`. */
  open(key: Span): void {
    this.key.show(key);
    this.fieldCount = 0;
    for (let start = key.start; start <= key.end; ) {
      const end = findSeparator(key, this.separator, start);
      this.lengths[this.fieldCount++] = end - start;
      start = end + 1;
    }
  }

  /** Undefined if the key lacks the range. The span is reused. */
  range({ startField, startByte, endField, endByte }: KeySpec): Span | undefined {
    const { key, fieldCount } = this;
    if (startField > fieldCount) return undefined;
    const start = this.offsetOf(startField) + startByte - 1;
    if (start >= key.length) return undefined;
    const end =
      endField === 0 || endField > fieldCount
        ? key.length
        : this.offsetOf(endField) + (endByte || this.lengths[endField - 1]);
    return this.found.point(key, key.start + start, key.start + Math.max(start, Math.min(end, key.length)));
  }

  private offsetOf(field: number): number {
    let offset = 0;
    for (let before = 0; before < field - 1; before++) offset += this.lengths[before] + this.separator.length;
    return offset;
  }
}

/** The partitioner takes the key as a Java string, so bytes that are not UTF-8 count as U+FFFD. */
export function hashOfFields(ranges: FieldRanges, key: Span): number {
  let hash = 0;
  if (ranges.specs.length === 0) {
    const text = key.toString();
    for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
    return hash;
  }
  ranges.open(isAscii(key) || isUtf8(key.content()) ? key : Span.of(key.toString()));
  for (const spec of ranges.specs) {
    const range = ranges.range(spec);
    if (range) hash = hadoopHash(hash, range, range.end);
  }
  return hash;
}

function isAscii({ bytes, start, end }: Span): boolean {
  for (let at = start; at < end; at++) if (bytes[at] >= 0x80) return false;
  return true;
}
