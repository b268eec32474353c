import type { Format } from '../input/format.ts';

export const TAR_BLOCK_BYTES = 512;
const TAR_SIGNATURES = ['ustar\x0000', 'ustar  \0'];
const CHECKSUM = { start: 148, end: 156 };

/** The oldest tars have no signature, but every header has a checksum. Some count its bytes as signed. */
export function isTarHeader(bytes: Buffer): boolean {
  if (bytes.length < TAR_BLOCK_BYTES) return false;
  const digits = /^ *([0-7]{3,7})[ \0]+$/.exec(bytes.toString('latin1', CHECKSUM.start, CHECKSUM.end))?.[1];
  if (!digits || !bytes.subarray(0, TAR_BLOCK_BYTES).includes(0)) return false;
  let sum = 0;
  let highBytes = 0;
  for (let at = 0; at < TAR_BLOCK_BYTES; at++) {
    const byte = at >= CHECKSUM.start && at < CHECKSUM.end ? 0x20 : bytes[at];
    sum += byte;
    highBytes += byte >> 7;
  }
  return [sum, sum - 256 * highBytes].includes(Number.parseInt(digits, 8));
}

export const TAR: Format = {
  name: 'a tar archive',
  holds: 'files',
  reader: 'tar',
  // With the signature alone it is a damaged tar, and still no text.
  matches: ({ bytes }) => TAR_SIGNATURES.includes(bytes.toString('latin1', 257, 265)) || isTarHeader(bytes),
};

/** A member, the end of an empty archive, and the first part of a split one. */
const ZIP_STARTS = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];

export const ZIP: Format = {
  name: 'a zip archive',
  holds: 'files',
  reader: 'zip',
  matches: ({ bytes }) => ZIP_STARTS.includes(bytes.toString('latin1', 0, 4)),
};

export const ARCHIVE_FORMATS: Format[] = [TAR, ZIP];
