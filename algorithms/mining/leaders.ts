import type { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import type { ItemsetVisitor, Speller } from './families.ts';

/** The text is Latin-1 for its bytes, so that strings compare as the shuffle does. */
interface Entry {
  text: string;
  count: number;
}

const ENTRY_BYTES = 96;
const LEAST_MEMORY_BYTES = 1 << 22;

/** `--top`: the first itemsets by count falling, then text. The last of them sets the threshold for the search. */
export class Leaders implements ItemsetVisitor {
  private entries: Entry[] = [];
  private last: Entry = { text: '', count: 0 };
  private bytes = 0;

  constructor(
    private readonly limit: number,
    private readonly memoryBytes: number,
  ) {}

  get floor(): number {
    return this.last.count;
  }

  wants(start: Span, count: number): boolean {
    const { last } = this;
    return count === last.count ? latin1(start) < last.text : count > last.count;
  }

  visit({ text }: Speller, count: number): void {
    this.entries.push({ text: latin1(text), count });
    this.bytes += ENTRY_BYTES + text.length;
    if (this.entries.length >= 1.5 * this.limit) this.best();
    if (this.bytes > Math.max(LEAST_MEMORY_BYTES, this.memoryBytes)) {
      throw new InputError(
        `the --top ${this.limit} itemsets do not fit in memory. Raise --memory, or give --min-count instead of --top.`,
      );
    }
  }

  best(): Entry[] {
    this.entries = this.entries.sort((a, b) => b.count - a.count || (a.text < b.text ? -1 : 1)).slice(0, this.limit);
    if (this.entries.length === this.limit) this.last = this.entries[this.limit - 1];
    this.bytes = this.entries.reduce((sum, { text }) => sum + ENTRY_BYTES + text.length, 0);
    return this.entries;
  }
}

function latin1({ bytes, start, end }: Span): string {
  return bytes.toString('latin1', start, end);
}
