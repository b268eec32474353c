// The latest answers. People who type ask for the same first letters, and go back to results that they have seen.
import { KIB, MIB } from '../../lib/units.ts';

const LONGEST_KEPT = 64 * KIB;

export class RecentAnswers {
  /** When the newer map is full, it replaces the older one. What is asked for again moves up, and so stays. */
  private newer = new Map<string, string>();
  private older = new Map<string, string>();
  private newerLength = 0;

  /** In characters, of addresses and answers together. */
  constructor(private readonly mostLength = 8 * MIB) {}

  get(address: string): string | undefined {
    const answer = this.newer.get(address) ?? this.older.get(address);
    if (answer !== undefined) this.add(address, answer);
    return answer;
  }

  add(address: string, answer: string): void {
    const length = address.length + answer.length;
    if (length > LONGEST_KEPT || this.newer.has(address)) return;
    if (this.newerLength + length > this.mostLength / 2)
      [this.older, this.newer, this.newerLength] = [this.newer, new Map(), 0];
    this.newer.set(address, answer);
    this.newerLength += length;
  }
}
