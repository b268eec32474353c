// Finds the links in a paragraph of Markdown, as CommonMark does. No search goes far ahead, so the time is linear.
import { decodeHTMLStrict } from 'entities/decode';

export interface InlineSink {
  link(address: string): void;
  /** `[text][label]` or `[label]`, which is a link if the file defines the label, above or below. */
  reference(label: string): void;
  definition(label: string, address: string): void;
  tag(html: string): void;
}

const LABEL = String.raw`\[((?:[^[\]\\]|\\.){0,999})\]`;
const PLAIN = String.raw`[^\s()\\]|\\\S|\\(?=\s)`;
const inBrackets = (inner: string) => String.raw`${PLAIN}|\((?:${inner}){0,999}\)`;
const ADDRESS = String.raw`<((?:[^<>\n\\]|\\.){0,4000})>|(?!<)((?:${inBrackets(inBrackets(inBrackets(PLAIN)))}){1,4000})`;
const TITLE = String.raw`"(?:[^"\\]|\\.){0,999}"|'(?:[^'\\]|\\.){0,999}'|\((?:[^()\\]|\\.){0,999}\)`;

const SIGN = /\\.|`+|!?\[|\]|</gs;
const DEFINITION = new RegExp(String.raw`${LABEL}:\s*(?:${ADDRESS})(?:\s+(?:${TITLE}))? *(?:\n|$)`, 'ys');
const TARGET = new RegExp(String.raw`\(\s*(?:(?:${ADDRESS})(?:\s+(?:${TITLE}))?\s*)?\)`, 'ys');
const SECOND_LABEL = new RegExp(LABEL, 'ys');
const AUTOLINK = /<([a-z][a-z\d+.-]{1,31}:[^\s<>]*)>/iy;
const TAG = /<[a-z][a-z\d-]*(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^']*'|"[^"]*"))?){0,99}\s*\/?>/iy;
const LONGEST_LABEL = 999;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function addressOf(written: string): string {
  return written.replace(/\\([!-/:-@[-`{-~])|&#?\w+;/g, (whole, escaped) => escaped ?? decodeHTMLStrict(whole));
}

/** Labels match whatever their case and spacing. */
function keyOf(label: string): string {
  return label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase();
}

export function findInlineLinks(text: string, sink: InlineSink): void {
  let at = 0;
  for (let found = matchAt(DEFINITION, text, 0); found?.[1].trim(); found = matchAt(DEFINITION, text, at)) {
    sink.definition(keyOf(found[1]), addressOf(found[2] ?? found[3]));
    at += found[0].length;
  }
  new Paragraph(text, sink).scanFrom(at);
}

/** Each method takes the place behind a sign, and returns the place to go on from. */
class Paragraph {
  private readonly openings: { start: number; isImage: boolean }[] = [];
  /** Links do not nest, so a bracket that opened before this can only be an image's. */
  private lastLinkStart = -1;
  /** Signs that are known not to occur again. */
  private readonly absent = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly sink: InlineSink,
  ) {}

  scanFrom(start: number): void {
    for (let at = start, found = matchAt(SIGN, this.text, at); found; found = matchAt(SIGN, this.text, at)) {
      const [sign] = found;
      at = found.index + sign.length;
      if (sign === '[' || sign === '![') this.openings.push({ start: at, isImage: sign === '![' });
      else if (sign === ']') at = this.closeBracket(at);
      else if (sign === '<') at = this.readTag(at);
      else if (sign[0] === '`') at = this.skipPast(`(?<!\`)\`{${sign.length}}(?!\`)`, at);
    }
  }

  private skipPast(pattern: string, at: number): number {
    const found = this.absent.has(pattern) ? null : matchAt(new RegExp(pattern, 'g'), this.text, at);
    if (!found) this.absent.add(pattern);
    return found ? found.index + found[0].length : at;
  }

  private readTag(at: number): number {
    const { text, sink } = this;
    if (text.startsWith('!--', at)) return this.skipPast('-->', at);
    const found = matchAt(AUTOLINK, text, at - 1) ?? matchAt(TAG, text, at - 1);
    if (!found) return at;
    if (found[1]) sink.link(found[1]);
    else if (/^<a(rea)?\s/i.test(found[0])) sink.tag(found[0]);
    return at - 1 + found[0].length;
  }

  private closeBracket(at: number): number {
    const { text, sink } = this;
    const opening = this.openings.pop();
    if (!opening || (!opening.isImage && opening.start < this.lastLinkStart)) return at;
    const target = matchAt(TARGET, text, at);
    if (target) {
      if (!opening.isImage) {
        sink.link(addressOf(target[1] ?? target[2] ?? ''));
        this.lastLinkStart = opening.start;
      }
      return at + target[0].length;
    }
    const second = matchAt(SECOND_LABEL, text, at);
    // In `cells[0][text](address)`, the second pair starts a link of its own.
    if (second && matchAt(TARGET, text, at + second[0].length)) return at;
    const label = second?.[1] || text.slice(opening.start, at - 1);
    if (!opening.isImage && label.length <= LONGEST_LABEL) sink.reference(keyOf(label));
    return at + (second?.[0].length ?? 0);
  }
}
