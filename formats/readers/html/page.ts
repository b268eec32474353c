// Turns the tags and text of a page into what a reader sees. It builds no tree, so nesting costs nothing.
import type { Blocks } from '../markup/blocks.ts';
import { BLOCKS, BOXES, CONTAINERS, ENDED_BY, PREFORMATTED, UNSEEN, UNSEEN_IN_SVG, VOID } from './elements.ts';
import { Title } from './title.ts';

/** Unknown names within a hidden element are counted only up to this many kinds. */
const MAX_HIDDEN_KINDS = 10_000;

export class Page {
  /** The element that hides the present text. */
  hiddenBy: string | undefined;
  /** Whether there was text that is not shown. */
  hasHiddenText = false;
  readonly title = new Title();
  /** How many elements of each name are open within `hiddenBy`. */
  private readonly openInHidden = new Map<string, number>();
  private preDepth = 0;
  private isInSvg = false;
  private isAfterBreak = false;

  constructor(private readonly blocks: Blocks) {}

  open(name: string, isMarkedHidden: boolean): void {
    if (this.hiddenBy !== undefined && !this.endsHidden(name)) {
      const { openInHidden } = this;
      if (!VOID.has(name) && openInHidden.size < MAX_HIDDEN_KINDS) {
        openInHidden.set(name, (openInHidden.get(name) ?? 0) + 1);
      }
      return;
    }
    this.hiddenBy = undefined;
    // A page that hides itself whole does so only until its scripts have run.
    const isHidden = isMarkedHidden && name !== 'body' && name !== 'html';
    if (isHidden || UNSEEN.has(name) || (this.isInSvg && UNSEEN_IN_SVG.has(name))) {
      if (!isHidden && BOXES.has(name)) this.blocks.endWord();
      if (!VOID.has(name)) this.hiddenBy = name;
      if (this.openInHidden.size > 0) this.openInHidden.clear();
      return;
    }
    this.title.open(name);
    if (name === 'br') this.breakLine();
    else this.separate(name);
    if (name === 'svg') this.isInSvg = true;
    if (PREFORMATTED.has(name)) this.preDepth++;
  }

  close(name: string): void {
    if (this.hiddenBy !== undefined) {
      const count = this.openInHidden.get(name);
      if (count) this.openInHidden.set(name, count - 1);
      if (count || VOID.has(name)) return;
      // Any other end tag is the hidden element's own, or that of an element around it.
      const isOwn = name === this.hiddenBy;
      this.hiddenBy = undefined;
      if (isOwn) return;
    }
    this.title.close(name);
    this.separate(name);
    if (name === 'svg') this.isInSvg = false;
    if (this.preDepth > 0 && PREFORMATTED.has(name)) this.preDepth--;
  }

  text(text: string): void {
    if (this.hiddenBy !== undefined) {
      this.hasHiddenText = true;
      return;
    }
    this.title.add(text);
    const { length } = this.blocks;
    if (this.preDepth > 0) this.blocks.addVerbatim(text);
    else this.blocks.add(text);
    this.isAfterBreak &&= this.blocks.length === length;
  }

  private endsHidden(name: string): boolean {
    const isEnding = ENDED_BY.get(this.hiddenBy as string)?.has(name) ?? false;
    return isEnding && !CONTAINERS.some((container) => this.openInHidden.get(container));
  }

  /** Two breaks in a row are how many pages end a paragraph. */
  private breakLine(): void {
    if (this.preDepth > 0) this.blocks.addVerbatim('\n');
    else if (this.isAfterBreak) this.blocks.endBlock();
    else this.blocks.endWord();
    this.isAfterBreak = true;
  }

  private separate(name: string): void {
    if (BLOCKS.has(name)) this.blocks.endBlock();
    else if (BOXES.has(name)) this.blocks.endWord();
  }
}
