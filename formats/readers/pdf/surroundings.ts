// What PDF.js sees in place of the globals of these names. scripts/build/pdf-library.ts arranges that.
import { MIB } from '../../../lib/units.ts';

export const MAX_STREAM_BYTES = 128 * MIB;
export const STREAM_TOO_LARGE = 'stream too large';
const MAX_COMPLAINTS = 1000;

/** The library goes on after most faults, and only its warnings tell that text was lost. */
export const complaints = new Set<string>();

export const console = {
  log() {},
  info() {},
  error() {},
  warn(message: string) {
    if (complaints.size < MAX_COMPLAINTS) complaints.add(message);
  },
};

export function checkStreamSize(bytes: number): void {
  if (bytes <= MAX_STREAM_BYTES) return;
  complaints.add(STREAM_TOO_LARGE);
  throw new Error(STREAM_TOO_LARGE);
}

/** Without it the library unpacks streams itself, and so within the limit. */
export const DecompressionStream = undefined;

/** Used on the outlines of bitmap fonts, which are never drawn. */
export class DOMMatrix {
  scaleSelf = () => this;
  translateSelf = () => this;
}

export const navigator = { platform: '', userAgent: '' };
export const Iterator = { prototype: {} };

const ownGlobals = { DOMMatrix, FinalizationRegistry, navigator, TextDecoder };

export { ownGlobals as globalThis };
