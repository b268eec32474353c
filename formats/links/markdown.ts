// The links of a Markdown file: inline, by reference, and in its HTML. Code and images hold none.
import { InputError } from '../../lib/errors.ts';
import { formatSize } from '../../lib/units.ts';
import { MarkdownBlocks } from '../markdown/blocks.ts';
import { findInlineLinks, type InlineSink } from '../markdown/inline.ts';
import { MAX_TOKEN_LENGTH } from '../readers/markup/strings.ts';
import { HtmlLinks, type LinkSink } from './html.ts';

/** What a map needs for an entry, besides its characters. */
const ENTRY_BYTES = 80;

/** A slice would keep the whole text that it was cut from. */
export function copyOf(text: string): string {
  return Buffer.from(text).toString();
}

export class MarkdownLinks implements InlineSink {
  private readonly html: HtmlLinks;
  private readonly blocks: MarkdownBlocks;
  private readonly definitions = new Map<string, string>();
  private readonly awaitedLabels = new Set<string>();
  private labelBytes = 0;
  private unfinishedLine = '';

  constructor(
    private readonly sink: LinkSink,
    private readonly mostLabelBytes: number,
  ) {
    this.html = new HtmlLinks(sink);
    this.blocks = new MarkdownBlocks({ prose: (text) => findInlineLinks(text, this), html: (line) => this.tag(line) });
  }

  write(piece: string): void {
    const lines = piece.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() as string;
    for (const line of lines) this.blocks.line(line.endsWith('\r') ? line.slice(0, -1) : line);
  }

  refuseEndlessToken(path: string): void {
    this.html.refuseEndlessToken(path);
    if (this.unfinishedLine.length > MAX_TOKEN_LENGTH)
      throw new InputError(`${path} has a line that is longer than ${formatSize(MAX_TOKEN_LENGTH)}. Break it up.`);
    if (this.labelBytes > this.mostLabelBytes)
      throw new InputError(`${path} has more [labels] than fit in memory. Divide the file, or raise --memory.`);
  }

  end(): void {
    this.write('\n');
    this.blocks.end();
    this.html.end();
  }

  link(address: string): void {
    // To a browser, a backslash that is not encoded is a slash.
    this.sink.link(address.replaceAll('\\', '%5C'));
  }

  reference(label: string): void {
    const address = this.definitions.get(label);
    if (address !== undefined) this.link(address);
    else if (!this.awaitedLabels.has(label)) this.awaitedLabels.add(this.kept(label));
  }

  definition(label: string, address: string): void {
    if (this.definitions.has(label)) return;
    this.definitions.set(this.kept(label), this.kept(address));
    if (this.awaitedLabels.delete(label)) this.link(address);
  }

  tag(html: string): void {
    this.html.write(html);
  }

  private kept(text: string): string {
    this.labelBytes += ENTRY_BYTES + 2 * text.length;
    return copyOf(text);
  }
}
