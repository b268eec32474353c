// What a value holds, as far as the window shows it.
import { type Cursor, closerOf, NEEDS_MORE, OPEN_LIST, OPEN_OBJECT } from './cursor.ts';

export const MOST_LISTED_ITEMS = 1000;

export class Outline {
  /** Its first byte. */
  readonly kind: number;
  readonly start: number;
  readonly size: number;
  readonly isWhole: boolean = true;
  private listed?: Outline[];

  /** Moves the cursor past the value. */
  constructor(
    private readonly cursor: Cursor,
    readonly name = '',
  ) {
    this.kind = cursor.peek();
    this.start = cursor.at;
    try {
      cursor.skipValue();
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      this.isWhole = false;
      cursor.at = cursor.window.end;
    }
    this.size = cursor.at - this.start;
  }

  get isNested(): boolean {
    return this.kind === OPEN_OBJECT || this.kind === OPEN_LIST;
  }

  /** The first members of an object, or the first items of a list. */
  get items(): Outline[] {
    if (this.listed) return this.listed;
    const items: Outline[] = [];
    const cursor = this.cursor.fork(this.start + 1);
    try {
      while (
        this.isNested &&
        items.length < MOST_LISTED_ITEMS &&
        cursor.hasItem(closerOf(this.kind), items.length === 0)
      ) {
        items.push(new Outline(cursor, this.kind === OPEN_OBJECT ? cursor.readName() : ''));
      }
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
    }
    this.listed = items;
    return items;
  }

  get names(): string[] {
    return this.kind === OPEN_OBJECT ? this.items.map(({ name }) => name) : [];
  }

  /** Only for a whole value. */
  parse(): unknown {
    return JSON.parse(this.cursor.window.bytes.toString('utf8', this.start, this.start + this.size));
  }
}
