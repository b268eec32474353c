// The links of a web page: what a visitor can follow, and not the images, styles and scripts that the page loads.
import { decodeHTMLAttribute } from 'entities/decode';
import { TagReader } from '../readers/html/tags.ts';

export interface LinkSink {
  /** The address as a browser would get it: not yet resolved, and perhaps percent-encoded. */
  link(address: string): void;
  base(address: string): void;
}

const ADDRESS_ATTRIBUTES = new Map([
  ['a', ['href', 'xlink:href']],
  ['area', ['href']],
  ['base', ['href']],
  ['frame', ['src']],
  ['meta', ['http-equiv', 'content']],
]);

const REDIRECTION = /^\s*[\d.]+\s*[;,]\s*(?:url\s*=\s*)?(["']?)(.+?)\1\s*$/is;

export class HtmlLinks extends TagReader {
  private readonly values = new Map<string, string>();
  private templateDepth = 0;

  constructor(private readonly sink: LinkSink) {
    super();
  }

  protected wants(attribute: string, tag: string): boolean {
    return ADDRESS_ATTRIBUTES.get(tag)?.includes(attribute) ?? false;
  }

  protected attribute(name: string, value: string): void {
    if (!this.values.has(name)) this.values.set(name, value.includes('&') ? decodeHTMLAttribute(value) : value);
  }

  protected open(tag: string): void {
    if (tag === 'template') this.templateDepth++;
    if (this.values.size === 0) return;
    const [address] = tag === 'meta' ? [this.redirection()] : this.values.values();
    this.values.clear();
    if (address !== undefined && this.templateDepth === 0) this.sink[tag === 'base' ? 'base' : 'link'](address);
  }

  protected close(tag: string): void {
    if (tag === 'template' && this.templateDepth > 0) this.templateDepth--;
  }

  protected text(): void {}

  private redirection(): string | undefined {
    const isRefresh = this.values.get('http-equiv')?.toLowerCase() === 'refresh';
    return isRefresh ? REDIRECTION.exec(this.values.get('content')?.slice(0, 4096) ?? '')?.[2] : undefined;
  }
}
