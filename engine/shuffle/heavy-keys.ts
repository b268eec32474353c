import { Span } from '../../lib/bytes/span.ts';
import type { KeyWeight } from '../events.ts';
import { type FrameCursor, lineLengthAt } from './frames.ts';

const KEPT_KEYS = 5;
const LONGEST_KEY_BYTES = 200;

/** Passes sorted frames on, and notes the keys that have the most bytes. */
export class HeavyKeys implements FrameCursor {
  data = new Span();
  frame = 0;
  readonly heaviest: KeyWeight[] = [];
  private readonly key = new Span();
  private records = 0;
  private bytes = 0;

  constructor(
    private readonly source: FrameCursor,
    private readonly keyOf: (cursor: FrameCursor) => Span,
  ) {}

  next(): boolean {
    const { source } = this;
    if (!source.next()) {
      this.closeKey();
      return false;
    }
    this.data = source.data;
    this.frame = source.frame;
    const key = this.keyOf(source);
    if (key.compare(this.key) !== 0) {
      this.closeKey();
      this.key.assign(key);
    }
    this.records++;
    this.bytes += lineLengthAt(source.data.view, source.frame) + 1;
    return true;
  }

  private closeKey(): void {
    const { heaviest, records, bytes, key } = this;
    this.records = 0;
    this.bytes = 0;
    if (bytes <= (heaviest[KEPT_KEYS - 1]?.bytes ?? 0)) return;
    heaviest.push({ key: key.bytes.toString('utf8', 0, Math.min(key.end, LONGEST_KEY_BYTES)), records, bytes });
    heaviest.sort((a, b) => b.bytes - a.bytes).splice(KEPT_KEYS);
  }
}
