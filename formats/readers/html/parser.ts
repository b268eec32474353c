// Feeds a page from htmlparser2's tokenizer. Its parser would keep a stack that old pages' unclosed tags make slow.
import { decodeHTML } from 'entities/decode';
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import { Blocks } from '../markup/blocks.ts';
import { Page } from './page.ts';

const HIDING_STYLE = /(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;

const UNFINISHED_REFERENCE = /&#?\w{0,32}$/;

/** The tokenizer's own search for the end of a text or value goes character by character, and takes most of its time. */
function fastForwardTo(this: { buffer: string; index: number; offset: number }, code: number): boolean {
  const found = this.buffer.indexOf(String.fromCharCode(code), this.index + 1 - this.offset);
  this.index = this.offset + (found < 0 ? this.buffer.length - 1 : found);
  return found >= 0;
}
Object.assign(Tokenizer.prototype, { fastForwardTo });

export class HtmlParser implements TokenizerCallbacks {
  readonly page: Page;
  /** The text ended within a comment. */
  hasOpenComment = false;
  // XHTML's `<script/>` would otherwise take the rest of the page with it.
  private readonly tokenizer = new Tokenizer({ recognizeSelfClosing: true, decodeEntities: false }, this);
  /** The source from `windowStart` on. Tokens are given as places in the whole. */
  private window = '';
  private windowStart = 0;
  private usedUpTo = 0;
  private unfinishedReference = '';
  private isEnding = false;
  private tag = '';
  private isHidden = false;
  private attribute = '';
  private value = '';

  constructor(blocks: Blocks) {
    this.page = new Page(blocks);
  }

  /** How much is held for a token that has not ended. */
  get heldLength(): number {
    return this.window.length + this.value.length;
  }

  write(piece: string): void {
    const source = this.unfinishedReference + piece;
    this.unfinishedReference = UNFINISHED_REFERENCE.exec(source.slice(-34))?.[0] ?? '';
    this.tokenize(source.slice(0, source.length - this.unfinishedReference.length));
  }

  private tokenize(source: string): void {
    this.window += source;
    this.tokenizer.write(source);
    if (this.usedUpTo <= this.windowStart) return;
    this.window = this.window.slice(this.usedUpTo - this.windowStart);
    this.windowStart = this.usedUpTo;
  }

  end(): void {
    this.tokenize(this.unfinishedReference);
    this.isEnding = true;
    this.tokenizer.end();
  }

  private slice(start: number, end: number): string {
    this.usedUpTo = end;
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }

  ontext(start: number, end: number): void {
    // A tag that the end of the file cuts off has no start.
    if (start < 0) return;
    const text = this.slice(start, end);
    this.page.text(this.page.hiddenBy === undefined && text.includes('&') ? decodeHTML(text) : text);
  }

  oncdata(start: number, end: number, endOffset: number): void {
    this.page.text(this.slice(start, end - endOffset));
  }

  onopentagname(start: number, end: number): void {
    this.tag = this.slice(start, end).toLowerCase();
    this.isHidden = false;
  }

  onattribname(start: number, end: number): void {
    this.attribute = this.slice(start, end).toLowerCase();
  }

  onattribdata(start: number, end: number): void {
    this.usedUpTo = end;
    if (this.attribute === 'style' || this.attribute === 'hidden') this.value += this.slice(start, end);
  }

  onattribend(): void {
    if (this.attribute === 'hidden') this.isHidden ||= this.value !== 'until-found';
    if (this.attribute === 'style') this.isHidden ||= HIDING_STYLE.test(this.value);
    this.value = '';
  }

  onopentagend(): void {
    this.page.open(this.tag, this.isHidden);
  }

  onselfclosingtag(): void {
    this.onopentagend();
    this.page.close(this.tag);
  }

  onclosetag(start: number, end: number): void {
    this.page.close(this.slice(start, end).toLowerCase());
  }

  oncomment(_start: number, end: number): void {
    this.usedUpTo = end;
    this.hasOpenComment = this.isEnding;
  }

  ontextentity(): void {}
  onattribentity(): void {}
  ondeclaration(): void {}
  onprocessinginstruction(): void {}
  onend(): void {}
}

/** For HTML that lies within another format. */
export function addHtml(blocks: Blocks, html: string): void {
  const parser = new HtmlParser(blocks);
  parser.write(html);
  parser.end();
}

export function textOfHtml(html: string): string {
  const blocks = new Blocks();
  addHtml(blocks, html);
  return blocks.take();
}
