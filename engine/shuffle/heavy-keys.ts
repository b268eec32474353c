import type { Chunks } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import type { KeyWeight } from '../events.ts';

const KEPT_KEYS = 5;
const LONGEST_KEY_BYTES = 200;

/** Notes the keys that have the most bytes among sorted records. */
export class HeavyKeys {
  private readonly heaviest: KeyWeight[] = [];
  private readonly key = new Span();
  private records = 0;
  private bytes = 0;

  /** Passes chunks of whole records on, after `weigh` has given each of their records to `add`. */
  static *watching(chunks: Chunks, weigh: (chunk: Buffer) => void): Generator<Buffer> {
    for (const chunk of chunks) {
      weigh(chunk);
      yield chunk;
    }
  }

  add(key: Span, lineBytes: number): void {
    if (key.compare(this.key) !== 0) {
      this.closeKey();
      this.key.assign(key);
    }
    this.records++;
    this.bytes += lineBytes + 1;
  }

  finish(): KeyWeight[] {
    this.closeKey();
    return this.heaviest;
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
