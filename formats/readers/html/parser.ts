// Feeds a page with its tags and text, and says which tags hide their content.
import { decodeHTML } from 'entities/decode';
import { Blocks } from '../markup/blocks.ts';
import { Page } from './page.ts';
import { TagReader } from './tags.ts';

const HIDING_STYLE = /(?:^|[;\s])(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;

export class HtmlParser extends TagReader {
  readonly page: Page;
  private isHidden = false;

  constructor(blocks: Blocks) {
    super();
    this.page = new Page(blocks);
  }

  protected wants(attribute: string): boolean {
    return attribute === 'style' || attribute === 'hidden';
  }

  protected attribute(name: string, value: string): void {
    this.isHidden ||= name === 'hidden' ? value !== 'until-found' : HIDING_STYLE.test(value);
  }

  protected open(tag: string): void {
    this.page.open(tag, this.isHidden);
    this.isHidden = false;
  }

  protected close(tag: string): void {
    this.page.close(tag);
  }

  protected text(text: string, mayHaveReferences: boolean): void {
    const isEncoded = mayHaveReferences && this.page.hiddenBy === undefined && text.includes('&');
    this.page.text(isEncoded ? decodeHTML(text) : text);
  }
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
