// Which format a file has, by its content first and its suffix second.
import type { InputFile } from '../../lib/task/piece.ts';
import { KIB } from '../../lib/units.ts';
import { ARCHIVE_FORMATS } from '../known/archives.ts';
import { BASKET_FORMATS } from '../known/baskets.ts';
import { DOCUMENT_FORMATS } from '../known/documents.ts';
import { GRAPH_FORMATS } from '../known/graphs.ts';
import { TABLE_FORMATS } from '../known/tables.ts';
import { UNREAD_FORMATS } from '../known/unread.ts';
import type { Format, Head } from './format.ts';
import { type Sniffed, sniff } from './sniff.ts';

const TEXT_HEAD_BYTES = 4 * KIB;

/** The first that matches counts, so what is written in XML or packed in zip stands before those. */
const FORMATS: Format[] = [
  ...UNREAD_FORMATS,
  ...GRAPH_FORMATS,
  ...BASKET_FORMATS,
  ...TABLE_FORMATS,
  ...DOCUMENT_FORMATS,
  ...ARCHIVE_FORMATS,
];

export function suffixOf(name: string): string {
  const bare = name.replace(/\.(gz|bz2|zstd?|xz|deflate|lz4|snappy|lzo)$/i, '');
  return /\.([a-z\d]+)$/i.exec(bare)?.[1].toLowerCase() ?? '';
}

export function headOf(bytes: Buffer, name: string, sniffed: Sniffed = sniff(bytes)): Head {
  const start = bytes.subarray(0, TEXT_HEAD_BYTES);
  const isUtf16 = sniffed.kind === 'text' && sniffed.encoding.startsWith('utf-16');
  const text = isUtf16 ? new TextDecoder(sniffed.encoding).decode(start) : start.toString().replace(/^\ufeff/, '');
  return { bytes, text: sniffed.kind === 'binary' ? '' : text, suffix: suffixOf(name) };
}

/** No format starts with a capital letter and three words without signs. Asking them all slows a folder of small texts. */
function isPlainlyProse({ text, bytes, suffix }: Head): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they mark binary formats
  const start = /^[A-Z][^\0-\x20:"=[{]* [^\0-\x20:"=[{]+ [^\0-\x1f:"=[{]{1,200}(\r?\n|(?<=.{200}))/;
  return (suffix === 'txt' || suffix === '') && start.test(text) && !bytes.includes(0);
}

/** Undefined for plain text, for tables with separators, and for binary data of no known kind. */
export function recognise(head: Head): Format | undefined {
  if (isPlainlyProse(head)) return undefined;
  return FORMATS.find((format) => (head.text !== '' || !format.isText) && format.matches(head));
}

/** The same, but a file that has been converted keeps the format that it had. */
export function formatOf({ convertedFrom }: InputFile, head: Head): Format | undefined {
  return convertedFrom ? FORMATS.find(({ name }) => name === convertedFrom) : recognise(head);
}

/** The name whose suffix counts. A printed script knows an archive's member only by its id. */
export function nameOf({ path, id }: InputFile): string {
  return suffixOf(path) ? path : id;
}
