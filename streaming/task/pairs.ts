// Between keys and values, and the lines that programs read and write.
import { CHUNK_BYTES, type Sink } from '../../lib/bytes/files.ts';
import { findByte, LF, Span, sharedLength } from '../../lib/bytes/span.ts';
import type { Cutting, Joining } from '../plan.ts';
import { RecordSplitter } from './record-splitter.ts';

/** The spans are reused. */
export type PairSink = (key: Span, value: Span | undefined) => void;

/** After `next`, a pair is at hand. */
export interface PairCursor {
  key: Span;
  value: Span | undefined;
  next(): boolean;
}

/** The position of `separator` in `line`, from `start` on, or the line's end. */
export function findSeparator(line: Span, separator: Span, start: number): number {
  const { length } = separator;
  for (let at = start; ; at++) {
    at = findByte(line, separator.bytes[0], at, line.end);
    if (at + length > line.end) return line.end;
    if (length === 1 || sharedLength(line.view, at, separator.view, 0, length) === length) return at;
  }
}

/** Takes a program's stdout. With too few separators, the whole line is the key and the value is empty. */
export class PairCutter {
  count = 0;
  private readonly lines = new RecordSplitter();
  private readonly separator: Span;
  private readonly key = new Span();
  private readonly value = new Span();

  constructor(
    private readonly cutting: Cutting,
    private readonly onPair: PairSink,
  ) {
    this.separator = Span.of(cutting.separator);
  }

  readonly write: Sink = (chunk) => {
    this.lines.push(chunk);
    this.takeLines();
  };

  finish(): void {
    this.lines.finish();
    this.takeLines();
  }

  private takeLines(): void {
    const { lines, separator, key, value } = this;
    const { keyFields, isKeyOnly } = this.cutting;
    for (const line = lines.record; lines.next(); this.count++) {
      if (isKeyOnly) {
        this.onPair(line, undefined);
        continue;
      }
      let end = findSeparator(line, separator, line.start);
      for (let field = 1; field < keyFields && end < line.end; field++)
        end = findSeparator(line, separator, end + separator.length);
      this.onPair(
        key.point(line, line.start, end),
        value.point(line, Math.min(line.end, end + separator.length), line.end),
      );
    }
  }
}

/** Gathers pairs as lines. */
export class PairJoiner {
  count = 0;
  readonly lines = new Span(CHUNK_BYTES);
  private readonly separator: Span;

  /** `noValue` is written for a pair that has none; without it, such a pair has no separator either. */
  constructor(
    private readonly joining: Joining,
    private readonly noValue?: Span,
  ) {
    this.separator = Span.of(joining.separator);
  }

  get isFull(): boolean {
    return this.lines.end >= CHUNK_BYTES / 2;
  }

  add(key: Span, given: Span | undefined): void {
    const { lines, separator } = this;
    const { writesKey, writesValue } = this.joining;
    const value = writesValue ? (given ?? this.noValue) : undefined;
    this.count++;
    if (!writesKey && !value) return;
    if (writesKey) lines.append(key, key.start, key.end);
    if (writesKey && value) lines.append(separator, 0, separator.end);
    if (value) lines.append(value, value.start, value.end);
    lines.reserve(1);
    lines.bytes[lines.end++] = LF;
  }

  /** The chunk is valid until the next `add`. */
  take(): Buffer {
    const chunk = this.lines.content();
    this.lines.clear();
    return chunk;
  }

  *chunksOf(pairs: PairCursor): Generator<Buffer> {
    while (this.fill(pairs)) yield this.take();
  }

  private fill(pairs: PairCursor): boolean {
    while (!this.isFull && pairs.next()) this.add(pairs.key, pairs.value);
    return this.lines.end > 0;
  }
}
