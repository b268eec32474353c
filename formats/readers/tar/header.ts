// The fields of a tar header, and of the pax records that override them.
import { isUtf8 } from 'node:buffer';
import { LF } from '../../../lib/bytes/span.ts';

export interface Header {
  name: string;
  /** NaN if it cannot be read. */
  size: number;
  type: string;
  target: string;
}

/** Tar names no encoding. As Latin-1, names that are not UTF-8 at least stay distinct. */
export function textOf(field: Buffer): string {
  const end = field.indexOf(0);
  const bytes = end < 0 ? field : field.subarray(0, end);
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** Octal, or from 8 GiB on a binary number after a marking byte. */
function sizeOf(field: Buffer): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((size, byte) => 256 * size + byte, 0);
  const digits = textOf(field).trim();
  return /^[0-7]*$/.test(digits) ? Number.parseInt(digits || '0', 8) : Number.NaN;
}

export function parseHeader(block: Buffer): Header {
  // GNU's own header keeps times where the standard one has the start of a long name.
  const prefix = block.toString('latin1', 257, 263) === 'ustar\0' ? textOf(block.subarray(345, 500)) : '';
  return {
    name: (prefix && `${prefix}/`) + textOf(block.subarray(0, 100)),
    size: sizeOf(block.subarray(124, 136)),
    type: String.fromCharCode(block[156] || 0x30),
    target: textOf(block.subarray(157, 257)),
  };
}

/** Each record is `LENGTH key=value` and a line end. Returns undefined if one is not. */
export function parsePax(bytes: Buffer): Partial<Header> | undefined {
  const fields: Partial<Header> = {};
  for (let at = 0; at < bytes.length && bytes[at] !== 0; ) {
    const digits = /^(\d+) /.exec(bytes.toString('latin1', at, at + 20))?.[1] ?? '';
    const record = bytes.subarray(at + digits.length + 1, at + Number(digits));
    const equals = record.indexOf('=');
    if (equals < 0 || bytes[at + Number(digits) - 1] !== LF) return undefined;
    at += Number(digits);
    const key = record.toString('latin1', 0, equals);
    const value = () => textOf(record.subarray(equals + 1, -1));
    if (key === 'path' || key === 'GNU.sparse.name') fields.name = value();
    if (key === 'linkpath') fields.target = value();
    if (key === 'size') fields.size = /^\d+$/.test(value()) ? Number(value()) : Number.NaN;
    if (key.startsWith('GNU.sparse.')) fields.type = 'S';
  }
  return fields;
}
