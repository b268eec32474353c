// The fields of one record: from WikiExtractor, from SGML as TREC and Reuters have it, or around a crawled page.
import { decodeHTMLStrict } from 'entities/decode';
import { BLOCKS, INLINE, namesIn } from '../html/elements.ts';
import { textOfHtml } from '../html/parser.ts';
import { Blocks } from '../markup/blocks.ts';
import type { RawRecord } from './split.ts';

type Fields = Record<string, string>;

/** A value ends only at a quote that the next attribute or the end of the tag follows. */
const ATTRIBUTE = /(?<=\s)([\w:-]+)\s*=\s*(?:(["'])(.*?)\2(?=\s+[\w:-]+\s*=|\s*\/?$)|(\S+))/gs;
/** Strict, so that `a<b and c>d` stays text. */
const TAG = /<\/?([a-z][\w:.-]*)(?:\s+[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s<>"']+)){0,50}\s*\/?>/gi;
const WIKI_TAGS = namesIn('br noinclude nowiki onlyinclude poem ref templatestyles');

const BOOKKEEPING =
  /<(docno|docid|docoldno|dochdr|doctype|fileid|first|second|profile|parent|ht|dd|date|date_time|url|unknown|mknote|topics|places|people|orgs|exchanges|companies)>/gi;
const TITLE = /<(title|headline|head|hl|ti)>/i;
const PAGE_START = /<(?:!doctype\s+html|html)[\s>]/i;
/** From TREC's own DTDs. */
const SGML_ENTITY = /&(hyph|blank);/g;

/** The element whose start tag was found, if it is closed. */
function elementAt(source: string, start: RegExpExecArray): { inside: string; end: number } | undefined {
  const endTag = new RegExp(`</${start[1]}>`, 'gi');
  endTag.lastIndex = start.index + start[0].length;
  const found = endTag.exec(source);
  return found
    ? { inside: source.slice(start.index + start[0].length, found.index), end: endTag.lastIndex }
    : undefined;
}

function withoutComments(source: string): string {
  const [first, ...others] = source.split('<!--');
  return first + others.map((part) => (part.includes('-->') ? part.slice(part.indexOf('-->') + 3) : part)).join('');
}

function textOfSgml(source: string): string {
  const blocks = new Blocks();
  const bare = withoutComments(source)
    .replace(/<!\[CDATA\[|\]\]>/g, '')
    .replace(TAG, (_, name) => (INLINE.has(name.toLowerCase()) ? '' : '\n\n'))
    .replace(SGML_ENTITY, (_, name) => (name === 'hyph' ? '-' : ' '));
  for (const paragraph of decodeHTMLStrict(bare).split(/\n[ \t\r]*\n/)) {
    blocks.add(paragraph);
    blocks.endBlock();
  }
  return blocks.take();
}

function lineOfSgml(source: string): string {
  return textOfSgml(source).replaceAll('\n\n', ' ');
}

/** Some releases escape the text, links and all, and others none of it. `vector<int>` is text in both. */
function textOfArticle(source: string): string {
  return decodeHTMLStrict(source)
    .replace(TAG, (tag, name) => (INLINE.has(name) ? '' : BLOCKS.has(name) || WIKI_TAGS.has(name) ? ' ' : tag))
    .trim();
}

/** Moves what stands above the text, and is no part of it, into `fields`. */
function withoutBookkeeping(body: string, fields: Fields): string {
  const textStart = body.search(/<\/dochdr>|<(?:text|html|body)[\s>]/i);
  let kept = '';
  let from = 0;
  for (const start of body.slice(0, textStart < 0 ? undefined : textStart).matchAll(BOOKKEEPING)) {
    if (start.index < from) continue;
    const element = elementAt(body, start);
    if (!element) break;
    fields[start[1].toLowerCase()] ??= lineOfSgml(element.inside);
    kept += `${body.slice(from, start.index)}\n`;
    from = element.end;
  }
  return kept + body.slice(from);
}

export function fieldsOf({ attributes, body }: RawRecord): Fields {
  const found: Fields = Object.create(null);
  for (const [, name, , quoted, bare] of attributes.matchAll(ATTRIBUTE)) {
    found[name.toLowerCase()] = decodeHTMLStrict(quoted ?? bare);
  }
  const isArticle = 'title' in found && 'url' in found && !/^\s*<(?:!doctype|html|text)/i.test(body);
  if (isArticle) return { ...found, text: textOfArticle(body) };

  // Reuters has TOPICS both as an attribute, which says only whether there are any, and as an element.
  const above: Fields = {};
  const content = withoutBookkeeping(body, above);
  const { dochdr, docno, ...fields }: Fields = { ...found, ...above };
  const isPage = dochdr !== undefined || PAGE_START.test(content);
  const titleStart = (isPage ? /<(title)>/i : TITLE).exec(content);
  const title = titleStart && elementAt(content, titleStart);
  if (title) fields.title ??= lineOfSgml(title.inside);
  if (dochdr) fields.url ??= dochdr.split(' ', 1)[0];
  const id = docno ?? fields.id ?? fields.newid ?? fields.docid;
  delete fields.id;
  return { ...(id !== undefined && { id }), ...fields, text: isPage ? textOfHtml(content) : textOfSgml(content) };
}
