// A page's own title: its first `title` element, or else its first visible `h1`.
import { Blocks } from '../markup/blocks.ts';
import { BLOCKS } from './elements.ts';

/** A title whose end tag is missing would otherwise hold the whole page. */
const LONGEST_TITLE = 1000;
/** Generators put such a sign behind a heading, as a link to it. */
const PERMALINK_SIGN = /\s*(¶|\s#|§|🔗|\u200b)$/u;

export class Title {
  private readonly found = { title: '', h1: '' };
  private reading: { element: 'title' | 'h1'; blocks: Blocks } | undefined;

  /** Empty if the page has none. */
  get text(): string {
    this.finish();
    return this.found.title || this.found.h1.replace(PERMALINK_SIGN, '');
  }

  open(name: string): void {
    if (name === 'br') this.reading?.blocks.endWord();
    if (BLOCKS.has(name) && this.reading?.blocks.length) this.finish();
    if ((name === 'title' || name === 'h1') && !this.found[name])
      this.reading = { element: name, blocks: new Blocks() };
  }

  close(name: string): void {
    if (name === this.reading?.element) this.finish();
  }

  add(text: string): void {
    if (this.reading && this.reading.blocks.length < LONGEST_TITLE) this.reading.blocks.add(text);
  }

  private finish(): void {
    if (this.reading) this.found[this.reading.element] = this.reading.blocks.take().slice(0, LONGEST_TITLE);
    this.reading = undefined;
  }
}
