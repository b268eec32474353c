// Tags and text from htmlparser2's tokenizer. Its parser would keep a stack that old pages' unclosed tags make slow.
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import { InputError } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/units.ts';
import { MAX_TOKEN_LENGTH } from '../markup/strings.ts';

const UNFINISHED_REFERENCE = /&#?\w{0,32}$/;

/** The tokenizer's own search for the end of a text or value goes character by character, and takes most of its time. */
function fastForwardTo(this: { buffer: string; index: number; offset: number }, code: number): boolean {
  const found = this.buffer.indexOf(String.fromCharCode(code), this.index + 1 - this.offset);
  this.index = this.offset + (found < 0 ? this.buffer.length - 1 : found);
  return found >= 0;
}
Object.assign(Tokenizer.prototype, { fastForwardTo });

/** Names come in lower case. Character references are left in text and values. */
export abstract class TagReader implements TokenizerCallbacks {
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
  private wantedAttribute: string | undefined;
  private value = '';

  protected abstract wants(attribute: string, tag: string): boolean;
  /** A tag's wanted attributes come before its `open`. */
  protected abstract attribute(name: string, value: string): void;
  protected abstract open(tag: string): void;
  protected abstract close(tag: string): void;
  protected abstract text(text: string, mayHaveReferences: boolean): void;

  write(piece: string): void {
    const source = this.unfinishedReference + piece;
    this.unfinishedReference = UNFINISHED_REFERENCE.exec(source.slice(-34))?.[0] ?? '';
    this.tokenize(source.slice(0, source.length - this.unfinishedReference.length));
  }

  /** A token is held until it ends. */
  refuseEndlessToken(path: string): void {
    if (this.window.length + this.value.length <= MAX_TOKEN_LENGTH) return;
    throw new InputError(
      `${path} has a tag or comment that is longer than ${formatSize(MAX_TOKEN_LENGTH)}. Close it, or remove it.`,
    );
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
    if (start >= 0) this.text(this.slice(start, end), true);
  }

  oncdata(start: number, end: number, endOffset: number): void {
    this.text(this.slice(start, end - endOffset), false);
  }

  onopentagname(start: number, end: number): void {
    this.tag = this.slice(start, end).toLowerCase();
  }

  onattribname(start: number, end: number): void {
    const name = this.slice(start, end).toLowerCase();
    this.wantedAttribute = this.wants(name, this.tag) ? name : undefined;
  }

  onattribdata(start: number, end: number): void {
    this.usedUpTo = end;
    if (this.wantedAttribute) this.value += this.slice(start, end);
  }

  onattribend(): void {
    if (this.wantedAttribute) this.attribute(this.wantedAttribute, this.value);
    this.value = '';
  }

  onopentagend(): void {
    this.open(this.tag);
  }

  onselfclosingtag(): void {
    this.open(this.tag);
    this.close(this.tag);
  }

  onclosetag(start: number, end: number): void {
    this.close(this.slice(start, end).toLowerCase());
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
