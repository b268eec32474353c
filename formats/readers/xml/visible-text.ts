// The text of XML of any kind. Elements separate their text, unless they stand within text, as emphasis does.
import { BLOCKS, namesIn } from '../html/elements.ts';
import { addHtml } from '../html/parser.ts';
import type { Blocks } from '../markup/blocks.ts';
import { MAX_TOKEN_LENGTH } from '../markup/strings.ts';
import type { XmlHandlers } from './events.ts';

/** These break words even within text: from HTML, TEI, DocBook and JATS. */
const OWN_BLOCKS = new Set([...BLOCKS, ...namesIn('item l lg list listitem para sec sp')]);
const OWN_WORDS = namesIn(`
  cell corr entry expan fn footnote indexterm label note orig rdg reg sic speaker stage td th xref`);

const FEED_ROOTS = namesIn('rss feed RDF');
const HTML_IN_FEEDS = namesIn('description encoded');
/** By the name of the root. */
const UNSEEN = new Map([
  ['svg', namesIn('metadata script style')],
  ['FictionBook', namesIn('binary stylesheet')],
]);

/** A value with a few words in it, unlike a name, a number or a date. */
const WORDY = /\p{L}{2} \p{L}+ \p{L}{2}/u;

export class VisibleText implements XmlHandlers {
  root = '';
  hasAttributes = false;
  /** The length of the attribute values that look like prose. */
  wordyAttributeLength = 0;
  /** For each open element, and first for the file, whether it has had text of its own. */
  private readonly isMixed = [false];
  /** The depth of the innermost element that holds both the last text and the present place. */
  private sharedDepth = 0;
  private hasPassedTag = false;
  /** The white space that this element has had since the last text. */
  private spacing = '';
  private isEmptySoFar = false;
  private unseenDepth = 0;
  private html: string | undefined;

  constructor(
    private readonly blocks: Blocks,
    readonly unknownEntity: XmlHandlers['unknownEntity'],
  ) {}

  open(name: string, attributes: Record<string, string>): void {
    this.endHtml();
    if (this.isMixed.length === 1) this.root = name;
    this.isMixed.push(false);
    for (const key in attributes) {
      this.hasAttributes = true;
      if (WORDY.test(attributes[key])) this.wordyAttributeLength += attributes[key].length;
    }
    if (this.unseenDepth > 0 || UNSEEN.get(this.root)?.has(name)) this.unseenDepth++;
    if (FEED_ROOTS.has(this.root) && (HTML_IN_FEEDS.has(name) || /^(text\/)?html$/.test(attributes.type))) {
      this.html = '';
    }
    this.pass(name);
    // TEI marks a line's end within a word in this way.
    this.isEmptySoFar = attributes.break !== 'no';
  }

  close(name: string): void {
    this.endHtml();
    this.isMixed.pop();
    if (this.unseenDepth > 0) this.unseenDepth--;
    if (this.isMixed.length - 1 < this.sharedDepth) {
      this.sharedDepth = this.isMixed.length - 1;
      this.spacing = '';
    }
    if (this.isEmptySoFar) this.blocks.endWord();
    this.isEmptySoFar = false;
    this.pass(name);
  }

  text(text: string): void {
    if (this.unseenDepth > 0) return;
    this.isEmptySoFar = false;
    if (this.html !== undefined) {
      this.html += text;
      if (this.html.length > MAX_TOKEN_LENGTH) this.endHtml('');
      return;
    }
    const depth = this.isMixed.length - 1;
    if (text.trim() !== '') {
      this.isMixed[depth] = true;
      // Elements with only spaces between them are words of one line, as in a tagged corpus.
      const isInLine = this.isMixed[this.sharedDepth] || this.spacing === ' ';
      if (this.hasPassedTag && !isInLine) this.blocks.endBlock();
      this.hasPassedTag = false;
      this.sharedDepth = depth;
      this.spacing = '';
    } else if (depth === this.sharedDepth && this.spacing !== '\n') {
      this.spacing = text.includes('\n') ? '\n' : ' ';
    }
    this.blocks.add(text);
  }

  private pass(name: string): void {
    this.hasPassedTag = true;
    if (OWN_BLOCKS.has(name)) this.blocks.endBlock();
    else if (OWN_WORDS.has(name)) this.blocks.endWord();
  }

  private endHtml(next?: string): void {
    if (this.html) {
      this.blocks.endBlock();
      addHtml(this.blocks, this.html);
      this.blocks.endBlock();
    }
    this.html = next;
  }
}
