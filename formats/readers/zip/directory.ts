// The list at the end of a zip file, which alone says for certain what the file holds.
import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { InputError } from '../../../lib/errors.ts';
import { KIB, MIB } from '../../../lib/units.ts';
import { damaged } from '../../input/archive.ts';
import type { StoredFile } from '../../input/format.ts';

export interface Entry {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  packedSize: number;
  size: number;
  /** Where its local header starts. */
  offset: number;
  /** The bits of a Unix mode that give the kind of file, or 0. */
  unixKind: number;
}

const END = Buffer.from('PK\x05\x06');
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const WIDE_END_BYTES = 56;
const ENTRY_BYTES = 46;
const SIGNATURES = { entry: 0x02014b50, locator: 0x07064b50, wideEnd: 0x06064b50 };
const EXTRAS = { zip64: 0x0001, unicodeName: 0x7075 };
const IN_ZIP64 = 0xffffffff;
const UTF8_FLAG = 0x800;

const CP437_UPPER_HALF =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

function wideNumber(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

function findDirectory(file: StoredFile, path: string): { start: number; length: number; count: number } {
  const tailStart = Math.max(0, file.size - 64 * KIB - END_BYTES - LOCATOR_BYTES);
  const tail = file.read(tailStart, file.size - tailStart);
  const at = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END, tail.length - END_BYTES);
  if (at < 0) throw new InputError(`${path} is cut short: its list of members is missing. Copy the file again.`);
  let disk = tail.readUInt16LE(at + 4);
  let place = {
    count: tail.readUInt16LE(at + 10),
    length: tail.readUInt32LE(at + 12),
    start: tail.readUInt32LE(at + 16),
  };
  let end = tailStart + at;
  if (at >= LOCATOR_BYTES && tail.readUInt32LE(at - LOCATOR_BYTES) === SIGNATURES.locator) {
    end = Math.min(file.size, wideNumber(tail, at - 12));
    const wide = file.read(end, WIDE_END_BYTES);
    if (wide.length < WIDE_END_BYTES || wide.readUInt32LE(0) !== SIGNATURES.wideEnd)
      throw damaged(path, 'its zip64 record is missing');
    disk = wide.readUInt32LE(16);
    place = { count: wideNumber(wide, 32), length: wideNumber(wide, 40), start: wideNumber(wide, 48) };
  }
  if (disk !== 0) throw new InputError(`${path} is one part of a split zip. Join the parts with zip -s 0.`);
  // With a gap, two archives may have been joined, or the list may be that of a member of a file that is cut short.
  if (place.start + place.length !== end) throw damaged(path, 'its list of members is not where it should be');
  return place;
}

function extraField(extras: Buffer, tag: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) === tag) return extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2));
  }
  return undefined;
}

/** Tools on Linux and macOS write UTF-8 without saying so, and old ones on Windows write backslashes. */
function decodeName(bytes: Buffer, flags: number, extras: Buffer): string {
  const unicode = extraField(extras, EXTRAS.unicodeName);
  let name: string;
  if (unicode && unicode.length > 5 && unicode.readUInt32LE(1) === crc32(bytes)) name = unicode.toString('utf8', 5);
  else if (flags & UTF8_FLAG || isUtf8(bytes)) name = bytes.toString();
  else name = bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => CP437_UPPER_HALF[byte.charCodeAt(0) - 0x80]);
  return name.replaceAll('\\', '/');
}

export function* readDirectory(file: StoredFile, path: string): Generator<Entry> {
  const { start, length, count } = findDirectory(file, path);
  let block: Buffer = Buffer.alloc(0);
  let position = start;
  function take(byteCount: number): Buffer {
    if (position + byteCount > start + length) throw damaged(path, 'its list of members ends too soon');
    if (block.length < byteCount) block = file.read(position, MIB);
    const bytes = block.subarray(0, byteCount);
    block = block.subarray(byteCount);
    position += byteCount;
    return bytes;
  }

  let seen = 0;
  for (; position < start + length; seen++) {
    const header = take(ENTRY_BYTES);
    if (header.readUInt32LE(0) !== SIGNATURES.entry) throw damaged(path, 'its list of members cannot be read');
    const [name, extras] = [28, 30, 32].map((at) => take(header.readUInt16LE(at)));
    const wide = extraField(extras, EXTRAS.zip64);
    let used = 0;
    const [size, packedSize, offset] = [24, 20, 42].map((at) => {
      const narrow = header.readUInt32LE(at);
      return narrow === IN_ZIP64 && wide && wide.length >= 8 * (used + 1) ? wideNumber(wide, 8 * used++) : narrow;
    });
    const flags = header.readUInt16LE(8);
    yield {
      name: decodeName(name, flags, extras),
      flags,
      method: header.readUInt16LE(10),
      checksum: header.readUInt32LE(16),
      packedSize,
      size,
      offset,
      unixKind: header.readUInt16LE(40) & 0o170000,
    };
  }
  // Some writers let the count wrap around, where they should turn to zip64.
  if (seen % 0x10000 !== count % 0x10000 && count !== 0xffff) throw damaged(path, 'it lists too few members');
}
