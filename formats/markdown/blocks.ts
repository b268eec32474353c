// Tells the prose of a Markdown file from its code, comments and front matter, line by line, as CommonMark does.
import { MIB } from '../../lib/units.ts';

export interface BlockSink {
  /** A paragraph, a heading or a table's row, without the marks of the quotes and lists around it. */
  prose(text: string): void;
  /** A line of a `pre` element, in which Markdown's signs mean nothing. */
  html(line: string): void;
}

/** A quote, or the indentation of a list item's content. */
type Container = '>' | number;

/** Longer ones are passed on in parts. */
const LONGEST_PARAGRAPH = MIB;
const MOST_CONTAINERS = 100;
const MOST_FRONT_MATTER_LINES = 1000;
const CODE_INDENT = 4;

const QUOTE = /^ {0,3}> ?/;
const ITEM = /^( {0,3}(?:[-+*]|(\d{1,9})[.)]))( +|$)/;
/** Footnotes, and the admonitions and tabs of MkDocs. What is indented under them is no code. */
const ASIDE = /^ {0,3}(?:\[\^[^\]\s]+\]: *|(?:!!!|\?\?\?\+?) +(?=\w)|=== +(?="))/;
const RULE = /^ {0,3}([-*_]) *\1 *\1(?:\1| )*$/;
const UNDERLINE = /^ {0,3}(?:=+|-+) *$/;
const ONE_LINE_BLOCK = /^ {0,3}(?:#{1,6}(?: |$)|\|)/;
const FENCE = /^ {0,3}(`{3,}(?!.*`)|~{3,})/;
const RAW_ELEMENT = /^ {0,3}<(?:!--|(pre|script|style|textarea)(?:[ >]|$))/i;

function indentOf(line: string): number {
  return line.search(/[^ ]|$/);
}

function withoutTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, at: number) => {
    const width = CODE_INDENT - ((at + added) % CODE_INDENT);
    added += width - 1;
    return ' '.repeat(width);
  });
}

export class MarkdownBlocks {
  private readonly containers: Container[] = [];
  private paragraph = '';
  /** The block of code or HTML that is open. */
  private verbatim: { end: RegExp; isHtml: boolean } | undefined;
  /** Held until it is closed, since its first line may also be a rule. */
  private frontMatter: string[] | undefined;
  private isAtStart = true;

  constructor(private readonly sink: BlockSink) {}

  line(line: string): void {
    if (this.isAtStart && /^(---|\+\+\+)\s*$/.test(line)) this.frontMatter = [];
    else if (!this.frontMatter) this.read(withoutTabs(line));
    else if (/^(---|\+\+\+|\.\.\.)\s*$/.test(line)) this.frontMatter = undefined;
    else if (this.frontMatter.push(line) > MOST_FRONT_MATTER_LINES || !/^\s*["'#[]?[\w#-]/.test(this.frontMatter[0]))
      this.readFrontMatterAsText();
    this.isAtStart = false;
  }

  end(): void {
    this.readFrontMatterAsText();
    this.endParagraph();
  }

  private readFrontMatterAsText(): void {
    for (const line of this.frontMatter ?? []) this.read(withoutTabs(line));
    this.frontMatter = undefined;
  }

  private read(line: string): void {
    let { rest, depth } = this.continueContainers(line);
    if (this.verbatim && depth === this.containers.length) {
      this.readVerbatim(rest);
      return;
    }
    this.verbatim = undefined;
    for (let start = this.containerAt(rest, depth); start; start = this.containerAt(rest, depth)) {
      this.closeDownTo(depth);
      depth = this.containers.push(start.container);
      rest = rest.slice(start.length);
    }
    this.readLeaf(rest, depth);
  }

  /** How many of the open containers the line stays in, and what follows their marks. */
  private continueContainers(line: string): { rest: string; depth: number } {
    let [rest, depth] = [line, 0];
    for (const container of this.containers) {
      const length = container === '>' ? QUOTE.exec(rest)?.[0].length : container;
      if (length === undefined || (container !== '>' && indentOf(rest) < Math.min(length, rest.length))) break;
      rest = rest.slice(length);
      depth++;
    }
    return { rest, depth };
  }

  private containerAt(rest: string, depth: number): { container: Container; length: number } | undefined {
    if (depth === MOST_CONTAINERS) return undefined;
    const mark = QUOTE.exec(rest) ?? ASIDE.exec(rest);
    if (mark) return { container: QUOTE.test(rest) ? '>' : CODE_INDENT, length: mark[0].length };
    const [whole, bullet, number = '1', gap] = ITEM.exec(rest) ?? [];
    if (whole === undefined || RULE.test(rest)) return undefined;
    const isEmpty = whole.length === rest.length;
    const wouldInterrupt = this.paragraph !== '' && depth === this.containers.length;
    if (wouldInterrupt && (isEmpty || Number(number) !== 1)) return undefined;
    const length = bullet.length + (isEmpty || gap.length > CODE_INDENT ? 1 : gap.length);
    return { container: length, length };
  }

  private readLeaf(rest: string, depth: number): void {
    const indent = indentOf(rest);
    const [fence, raw] = [FENCE.exec(rest)?.[1], RAW_ELEMENT.exec(rest)];
    const isOneLine = ONE_LINE_BLOCK.test(rest);
    const isBreak = indent === rest.length || RULE.test(rest) || (this.paragraph !== '' && UNDERLINE.test(rest));
    const isPlain = !(fence || raw || isOneLine || isBreak);
    // A paragraph goes on even in a line that leaves out the marks of its containers.
    if (!isPlain || this.paragraph === '') this.closeDownTo(depth);
    if (fence) this.verbatim = { end: new RegExp(`^ {0,3}${fence[0]}{${fence.length},} *$`), isHtml: false };
    else if (raw) {
      this.verbatim = {
        end: new RegExp(raw[1] ? `</${raw[1]}>` : '-->', 'i'),
        isHtml: raw[1]?.toLowerCase() === 'pre',
      };
      this.readVerbatim(rest);
    } else if (isOneLine) this.sink.prose(rest);
    else if (isPlain && (this.paragraph !== '' || indent < CODE_INDENT)) {
      this.paragraph += `${rest.slice(indent)}\n`;
      if (this.paragraph.length > LONGEST_PARAGRAPH) this.endParagraph();
    }
  }

  private readVerbatim(rest: string): void {
    const { end, isHtml } = this.verbatim as NonNullable<typeof this.verbatim>;
    const ending = end.exec(rest);
    const length = ending ? ending.index + ending[0].length : rest.length;
    if (isHtml) this.sink.html(`${rest.slice(0, length)}\n`);
    if (!ending) return;
    this.verbatim = undefined;
    if (rest.slice(length).trim()) this.paragraph = `${rest.slice(length)}\n`;
  }

  private closeDownTo(depth: number): void {
    this.endParagraph();
    this.containers.length = depth;
  }

  private endParagraph(): void {
    if (this.paragraph !== '') this.sink.prose(this.paragraph);
    this.paragraph = '';
  }
}
