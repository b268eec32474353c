// How a pair lies in a frame of the shuffle. In byte order it is `key separator value`, sorted by the key. In any other
// order it is the bytes to sort by, the key, the value and the key's length.

import { Span } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { type FrameCursor, keyLengthAt, lineOf } from '../../lib/sorting/frames.ts';
import type { Warn } from '../errors.ts';
import type { Plan } from '../plan.ts';
import { hadoopHash, partitionOfHash } from './hash.ts';
import { FieldRanges, hashOfFields } from './key-fields.ts';
import type { PairCursor } from './pairs.ts';
import { appendEnded, appendFields, appendNumber, invert } from './sort-keys.ts';

export class ShuffleRecords {
  /** After `pack`: where the record's bytes to sort by end. */
  sortEnd = 0;
  private readonly isPlain: boolean;
  private readonly separatorBytes: number;
  private readonly separator: Span;
  private readonly order: FieldRanges | undefined;
  private readonly partitioning: FieldRanges | undefined;
  private readonly window = new Span();
  private readonly record = new Span();
  private packedCount = 0;
  private hasWarned = false;

  constructor(
    private readonly plan: Plan,
    private readonly warn: Warn,
  ) {
    this.isPlain = !plan.orderBy && !plan.hasOffsetKeys && !plan.tieOrder;
    this.separator = Span.of(plan.mapOutput.separator);
    this.separatorBytes = this.separator.length;
    this.order = plan.orderBy && new FieldRanges(plan.orderBy);
    this.partitioning = plan.partitionBy && new FieldRanges(plan.partitionBy);
  }

  partitionOf(key: Span): number {
    const { reducerCount, hasOffsetKeys } = this.plan;
    if (reducerCount === 1) return 0;
    if (this.partitioning) return partitionOfHash(hashOfFields(this.partitioning, key), reducerCount);
    return partitionOfHash(hasOffsetKeys ? Number(key.toString()) | 0 : hadoopHash(1, key, key.end), reducerCount);
  }

  /** The span is reused. */
  pack(key: Span, value: Span | undefined): Span {
    // A mapper's line usually is the record already.
    if (this.isPlain && value && value.bytes === key.bytes && value.start === key.end + this.separatorBytes) {
      this.sortEnd = key.end;
      return this.window.point(key, key.start, value.end);
    }
    const { record } = this;
    record.clear();
    if (!this.isPlain) this.appendSortKey(key, value);
    this.sortEnd = this.isPlain ? key.length : record.end;
    record.append(key, key.start, key.end);
    if (this.isPlain) record.append(this.separator, 0, this.separatorBytes);
    if (value) record.append(value, value.start, value.end);
    if (!this.isPlain) this.appendWord(key.length);
    return record;
  }

  private appendSortKey(key: Span, value: Span | undefined): void {
    const { record, order } = this;
    const { tieOrder, hasOffsetKeys } = this.plan;
    if (hasOffsetKeys) appendNumber(record, key);
    else if (!order) appendEnded(record, key);
    else if (!appendFields(record, order, key) && !this.hasWarned) {
      this.hasWarned = true;
      this.warn(`the key ${excerpt(key.toString())} is sorted by -n, which knows only digits, a minus and a point`);
    }
    const tieStart = record.end;
    if (tieOrder === 'mixed') this.appendWord(Math.imul(++this.packedCount, 0x9e3779b1));
    // Keys that tie may come in any order on Hadoop. Here equal ones stay together.
    if (order) appendEnded(record, key);
    if (tieOrder && value) appendEnded(record, value);
    if (tieOrder === 'falling') invert(record, tieStart);
  }

  private appendWord(word: number): void {
    const { record } = this;
    record.reserve(4);
    record.view.setInt32(record.end, word);
    record.end += 4;
  }

  /** Points `key` and `value` at the cursor's pair. */
  unpack(cursor: FrameCursor, key: Span, value: Span): Span {
    const line = lineOf(cursor, value);
    const sortEnd = line.start + keyLengthAt(line.view, cursor.frame);
    if (this.isPlain) {
      key.point(line, line.start, sortEnd);
      value.start = sortEnd + this.separatorBytes;
    } else {
      value.end -= 4;
      key.point(line, sortEnd, sortEnd + line.view.getInt32(value.end));
      value.start = key.end;
    }
    return key;
  }

  pairsOf(frames: FrameCursor): PairCursor {
    return new FramePairs(this, frames, !this.plan.mapOutput.isKeyOnly);
  }
}

class FramePairs implements PairCursor {
  readonly key = new Span();
  readonly value: Span | undefined;
  private readonly rest = new Span();

  constructor(
    private readonly records: ShuffleRecords,
    private readonly frames: FrameCursor,
    hasValues: boolean,
  ) {
    this.value = hasValues ? this.rest : undefined;
  }

  next(): boolean {
    if (!this.frames.next()) return false;
    this.records.unpack(this.frames, this.key, this.rest);
    return true;
  }
}
