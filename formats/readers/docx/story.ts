// The text of one part of a Word document, as it reads with all changes accepted.
import { MIB } from '../../../lib/units.ts';
import { namesIn } from '../html/elements.ts';
import { Blocks } from '../markup/blocks.ts';
import type { XmlHandlers } from '../xml/events.ts';

/** Deleted text, the old place of moved text, old formatting, tab stops, and readings above ruby text. */
const LEFT_OUT = namesIn('del moveFrom rPrChange pPr rt');
/** The last three are a formula and the halves of a fraction. */
const WORD_BREAKS = namesIn('br cr tab ptab sym footnoteReference endnoteReference oMath num den');
const MAX_WAITING_LENGTH = MIB;

export class Story implements XmlHandlers {
  /** It includes a file in another format, which Word converts on opening. */
  hasForeignPart = false;
  /** A text box is anchored anywhere, even within a word, so its text waits for the end of that paragraph. */
  private boxed = new Blocks();
  private boxDepth = 0;
  private leftOutDepth = 0;
  private isInText = false;
  private isRunHidden = false;
  /** The depth of open fields, and that of the outermost one whose code has not ended. */
  private fieldDepth = 0;
  private codeDepth = 0;
  private textCount = 0;
  /** For each open choice between a new and an old form of the same content, `textCount` at its start. */
  private readonly choices: number[] = [];

  constructor(private readonly body: Blocks) {}

  private get blocks(): Blocks {
    return this.boxDepth > 0 ? this.boxed : this.body;
  }

  open(name: string, attributes: Record<string, string>): void {
    const isRepeat = name === 'Fallback' && this.choices.at(-1) !== this.textCount;
    if (this.leftOutDepth > 0 || isRepeat || LEFT_OUT.has(name)) this.leftOutDepth++;
    else if (name === 't') this.isInText = true;
    else if (name === 'r') this.isRunHidden = false;
    else if (name === 'vanish') this.isRunHidden = !/^(0|false|off)$/.test(attributes.val);
    else if (name === 'noBreakHyphen') this.add('-');
    else if (name === 'fldChar') this.markField(attributes.fldCharType);
    else if (name === 'AlternateContent') this.choices.push(this.textCount);
    else if (name === 'txbxContent') this.boxDepth++;
    else if (name === 'altChunk') this.hasForeignPart = true;
    else if (WORD_BREAKS.has(name)) this.blocks.endWord();
  }

  close(name: string): void {
    if (this.leftOutDepth > 0) this.leftOutDepth--;
    else if (name === 't') this.isInText = false;
    else if (name === 'AlternateContent') this.choices.pop();
    else if (name === 'txbxContent') this.boxDepth--;
    else if (name === 'oMath') this.blocks.endWord();
    else if (name === 'p') {
      this.blocks.endBlock();
      // A field that was left open must not hide the rest of the document.
      if (this.boxDepth === 0) this.codeDepth = 0;
      if (this.boxDepth === 0) this.releaseBoxed();
    }
  }

  text(text: string): void {
    if (this.isInText && this.leftOutDepth === 0) this.add(text);
  }

  releaseBoxed(): void {
    if (this.boxed.length === 0) return;
    this.body.endBlock();
    this.body.addVerbatim(this.boxed.take());
    this.body.endBlock();
    this.boxed = new Blocks();
  }

  private add(text: string): void {
    if (this.isRunHidden || this.codeDepth > 0) return;
    this.textCount++;
    this.blocks.add(text);
    if (this.boxed.length > MAX_WAITING_LENGTH) this.releaseBoxed();
  }

  private markField(mark: string): void {
    if (mark === 'begin') {
      this.fieldDepth++;
      this.codeDepth ||= this.fieldDepth;
      return;
    }
    if (this.codeDepth === this.fieldDepth) this.codeDepth = 0;
    if (mark === 'end' && this.fieldDepth > 0) this.fieldDepth--;
  }
}
