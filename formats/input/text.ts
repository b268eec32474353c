// The one way in: a piece of a user's file is unpacked, recognised, decoded and, if its format needs it, converted.
import { isAscii } from 'node:buffer';
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import type { Piece, Reading } from '../../lib/task/piece.ts';
import { MIB } from '../../lib/units.ts';
import { discard, peek } from './chunks.ts';
import { convert, skippingRest } from './convert.ts';
import { decoded, encodingOption } from './decode.ts';
import type { Format, Head, Listener } from './format.ts';
import { rawBytes } from './raw-bytes.ts';
import { formatOf, headOf, nameOf } from './recognise.ts';
import { endsLinesWithCr, HEAD_BYTES, type Sniffed, sniff } from './sniff.ts';
import { asWanted, misfit, treatmentOf } from './treatment.ts';

const OPEN_BRACE = 0x7b;
const LONGEST_JSON_HEAD_BYTES = 16 * MIB;

export interface Opening extends Reading {
  /** With this, a file that is cut short or damaged gives what can be read, and no error. */
  onDamage?(problem: string): void;
  /** Gets a web page's own title, before its text ends. */
  onTitle?(title: string): void;
}

export interface Text {
  format?: Format;
  /** Whether this is what the format's reader has made, and not the file's own text. */
  isConverted: boolean;
  /** The start of the file, even when the piece is from further on. Empty for converted prose. */
  head(): string;
  /** Whether the file goes on after its head. */
  isLong: boolean;
  /** How many lines of the head lie before the piece. */
  linesAbove(): number;
  /** UTF-8 with no byte-order mark. */
  chunks: AsyncIterable<Buffer>;
}

/** A piece whose first bytes have been looked at. */
export interface Recognised {
  codec?: string;
  head: Head;
  sniffed: Sniffed;
  format?: Format;
  /** The whole file, unpacked. */
  chunks: AsyncGenerator<Buffer>;
}

export async function recognisePiece(piece: Piece, { encoding, onDamage }: Partial<Opening> = {}): Promise<Recognised> {
  const { file } = piece;
  const raw = piece.isPartial ? { chunks: piece.fromStart(), codec: undefined } : await rawBytes(piece, onDamage);
  const opened = await peekHead(raw.chunks, piece.isLive);
  const bytes = Buffer.from(opened.head);
  const known = file.convertedFrom ? 'utf-8' : encoding;
  const found: Sniffed = known
    ? { kind: 'text', encoding: known, isGuess: false }
    : sniff(bytes.subarray(0, HEAD_BYTES));
  const head = headOf(bytes, nameOf(file), found);
  const format = formatOf(file, head);
  // The user's word that it is text counts against a format that could only be refused.
  const isOverruled = encoding !== undefined && format?.remedy !== undefined && !format.isText;
  const declared = !known && format?.encodingOf && encodingOption.parse(format.encodingOf(head) ?? '');
  const sniffed = declared ? withDeclared(found, declared, bytes) : found;
  return {
    codec: raw.codec,
    head,
    sniffed,
    format: isOverruled ? undefined : format,
    chunks: opened.chunks,
  };
}

/** Files often declare one encoding and are saved as UTF-8, so a declaration counts only where the bytes leave it open. */
function withDeclared(found: Sniffed, declared: string, head: Buffer): Sniffed {
  const isInDoubt = found.kind === 'unknown encoding' || (found.kind === 'text' && found.isGuess);
  // Reading as UTF-8 already takes stray bytes as Windows-1252.
  const isOpen = isInDoubt || (isAscii(head) && declared !== 'windows-1252');
  const counts = isOpen && !head.includes(0) && !declared.startsWith('utf-');
  return counts ? { kind: 'text', encoding: declared, isGuess: false } : found;
}

/** Returns undefined for a binary file that came from a folder and is of no use, after warning of it. */
export async function openText(piece: Piece, listener: Listener, reading: Opening): Promise<Text | undefined> {
  return textOf(piece, await recognisePiece(piece, reading), listener, reading);
}

export async function textOf(
  piece: Piece,
  { codec, head, sniffed, format: found, chunks: whole }: Recognised,
  listener: Listener,
  reading: Opening,
): Promise<Text | undefined> {
  const { path, isNamed, convertedFrom } = piece.file;
  const format = found && asWanted(found, reading);
  const treatment = format ? treatmentOf(format, reading) : sniffed.kind === 'binary' ? 'refuse' : 'plain';
  const isText = !format || format.isText || convertedFrom !== undefined;
  const isRefused = treatment === 'refuse' || (isText && sniffed.kind !== 'text');
  if (piece.isPartial || isRefused) await discard(whole);
  if (treatment === 'refuse') {
    const [problem, remedy] = misfit(piece.file, format);
    if (isNamed || format?.isText) throw new InputError(`${problem}. ${remedy}`);
    listener.warn(`${problem}, and was skipped${format ? `. ${remedy}` : ''}`);
    listener.count('binary files skipped');
    return undefined;
  }
  if (isRefused)
    throw new InputError(`${path} is not UTF-8, UTF-16 or Windows-1252. Name its encoding with --encoding.`);
  if (format?.isText && treatment === 'plain' && reading.wants === 'prose' && piece.start === 0) {
    const [problem, remedy] = misfit(piece.file, format);
    // Of tables, the planner knows better whether they were meant as plain text.
    if (format.holds !== 'table' && !format.isMarkup)
      listener.warn(`${problem}, and was read as plain text. ${remedy}`);
  }

  // Like any binary file of no use, a folder's damaged or locked document does not stop the job.
  const isPassable = !isNamed && !isText && format?.holds === 'prose';
  const onDamage = reading.onDamage ?? (isPassable ? skippingRest(listener, 'damaged documents') : undefined);
  const converted = (chunks: AsyncIterable<Buffer>, localPath?: string) =>
    convertedText(
      convert({
        ...reading,
        onDamage,
        path,
        part: piece.file.part,
        format: format as Format,
        chunks,
        listener,
        localPath,
      }),
      format as Format,
    );
  if (!isText) return converted(whole, codec ? undefined : piece.localPath);

  const { encoding, isGuess } = sniffed as Sniffed & { kind: 'text' };
  if (isGuess && piece.start === 0) {
    listener.warn(`${path} is not UTF-8 and was read as ${encoding}; if that is wrong, pass --encoding`);
    listener.count(`files read as ${encoding}`);
  }
  const isCrText = !convertedFrom && endsLinesWithCr(head.bytes);
  const chunks = decoded(piece.isPartial ? piece.bytes() : whole, piece, { encoding, isCrText }, listener);
  if (treatment === 'read' && format?.reader && !convertedFrom) return converted(chunks);
  return {
    format: treatment === 'read' ? format : undefined,
    isConverted: convertedFrom !== undefined,
    isLong: head.bytes.length >= HEAD_BYTES,
    chunks,
    linesAbove: () => countLineEnds(head.bytes.subarray(0, piece.start)) + (piece.startsAfterLine ? 1 : 0),
    head() {
      const text = new TextDecoder(encoding).decode(head.bytes, { stream: true });
      return isCrText ? text.replaceAll('\r', '\n') : text;
    },
  };
}

/** Prose is not looked at, so that a pass that only counts files converts none. */
async function convertedText(output: AsyncGenerator<Buffer>, format: Format): Promise<Text> {
  const { head, chunks } =
    format.holds === 'prose' ? { head: Buffer.alloc(0), chunks: output } : await peekHead(output);
  const text = new TextDecoder().decode(head, { stream: true });
  return {
    format,
    isConverted: true,
    isLong: head.length >= HEAD_BYTES,
    chunks,
    linesAbove: () => 0,
    head: () => text,
  };
}

/** JSON has no header, so its columns are known only from a whole record, however long. */
async function peekHead(source: AsyncChunks, isLive?: boolean): ReturnType<typeof peek> {
  let opened = await peek(source, HEAD_BYTES, isLive ? 1 : HEAD_BYTES);
  for (let length = HEAD_BYTES; opened.head.length === length && length < LONGEST_JSON_HEAD_BYTES; length *= 4) {
    if (opened.head[0] !== OPEN_BRACE || opened.head.includes(LF)) break;
    opened = await peek(opened.chunks, 4 * length);
  }
  return opened;
}
