import type { Format, Head } from '../input/format.ts';

/** Files that may well begin with a tag and yet not be markup. */
const NOT_MARKUP = /^(md|markdown|mdx|rmd|rst|csv|tsv)$/;
export const HTML_SUFFIX = /^(html?|xhtml?|xht|shtml)$/;
const XML_SUFFIX = /^(xml|rss|atom|tei|nxml|dita|sgml?)$/;

const PROLOG_PARTS = [
  ['<?', '>'],
  ['<!--', '-->'],
];

/** The text from the doctype or the first tag on. */
function afterProlog(text: string): string {
  for (let rest = text.trimStart(); ; ) {
    const part = PROLOG_PARTS.find(([start]) => rest.startsWith(start));
    if (!part) return rest;
    const end = rest.indexOf(part[1]);
    if (end < 0) return '';
    rest = rest.slice(end + part[1].length).trimStart();
  }
}

function startsWithTag({ text, suffix }: Head): boolean {
  return /^\s*</.test(text) && !NOT_MARKUP.test(suffix);
}

function hasXmlDeclaration({ text }: Head): boolean {
  return /^\s*<\?xml\s/.test(text);
}

function declaredEncoding({ bytes }: Head): string | undefined {
  const declaration = /<(?:\?xml\s[^<>]{0,200}encoding|meta\s[^<>]{0,200}charset)\s?=\s?["']?([\w:.-]+)/i;
  return declaration.exec(bytes.toString('latin1'))?.[1];
}

function isDocRecords(head: Head): boolean {
  if (!startsWithTag(head)) return false;
  const start = afterProlog(head.text).replace(/^<!doctype\s[^<>]*>\s*/i, '');
  // A lone `<doc>` is also a common root of XML, so there a record must show its id.
  if (/^<doc[\s>]/i.test(start) && !hasXmlDeclaration(head) && head.suffix !== 'xml') return true;
  const first = start.replace(/^<(?!doc[\s>]|reuters\s)[\w:-]+(\s[^<>]*)?>\s*/i, '');
  return /^<(doc\s([^<>]*\s)?(doc)?id\s?=|doc>\s*<doc(no|id)>|reuters\s[^<>]*newid=)/i.test(first);
}

function isHtml(head: Head): boolean {
  if (!startsWithTag(head)) return HTML_SUFFIX.test(head.suffix);
  const start = afterProlog(head.text);
  if (/^<(!doctype\s+html|html[\s>])/i.test(start)) return true;
  // A crawler saves a feed as index.html.
  if (hasXmlDeclaration(head)) return HTML_SUFFIX.test(head.suffix) && !/^<(rss|feed|rdf:RDF)[\s>]/.test(start);
  if (HTML_SUFFIX.test(head.suffix)) return true;
  const startsAsPage = /^<(head|body|title|meta|link|base|script|style)[\s>]/i.test(start);
  return startsAsPage && !XML_SUFFIX.test(head.suffix) && /<(html|head|body|meta|p)[\s>]/i.test(start);
}

function isXml(head: Head): boolean {
  if (!startsWithTag(head)) return false;
  if (hasXmlDeclaration(head) || XML_SUFFIX.test(head.suffix)) return true;
  return /^<(!DOCTYPE\s|rss\s+version=|[\w:.-]+\s([^<>]*\s)?xmlns[:=])/.test(afterProlog(head.text));
}

const ZIP_MEMBER = 'PK\x03\x04';
const ZIP_NAME_OFFSET = 30;

/** A zip that only holds a Word document begins with that document's own name. */
function isDocx({ bytes, suffix }: Head): boolean {
  if (bytes.toString('latin1', 0, 4) !== ZIP_MEMBER) return false;
  if (/^do[ct][xm]$/.test(suffix)) return true;
  for (let at = 0; at >= 0; at = bytes.indexOf(ZIP_MEMBER, at + 1, 'latin1')) {
    const name = bytes.toString('latin1', at + ZIP_NAME_OFFSET, at + ZIP_NAME_OFFSET + 20);
    if (/^word\/(_rels\/|[a-zA-Z]+\d*\.xml)/.test(name)) return true;
    if (!/^(\[Content_Types\]|\[trash\]|_rels\/|docProps\/|customXml\/|word\/)/.test(name)) return false;
  }
  return false;
}

/** Viewers allow other bytes before the signature, but so may any text that tells of PDF. */
function isPdf({ bytes, suffix }: Head): boolean {
  const start = bytes.toString('latin1', 0, suffix === 'pdf' ? 1024 : 16);
  return suffix === 'pdf' ? start.includes('%PDF-') : /^(\xef\xbb\xbf)?\s*%PDF-\d\.\d\s*[\r\n%]/.test(start);
}

const MARKUP = { isText: true, isMarkup: true, encodingOf: declaredEncoding };

export const DOCUMENT_FORMATS: Format[] = [
  { name: 'a PDF', holds: 'prose', reader: 'pdf', matches: isPdf },
  { name: 'a Word document', holds: 'prose', reader: 'docx', matches: isDocx },
  {
    ...MARKUP,
    name: 'a file of <doc> records',
    holds: 'table',
    reader: 'doc-records',
    rows: 'jsonl',
    unit: 'record',
    matches: isDocRecords,
  },
  { ...MARKUP, name: 'HTML', holds: 'prose', reader: 'html', matches: isHtml },
  { ...MARKUP, name: 'XML', holds: 'prose', reader: 'xml', matches: isXml },
];
