// Merges sorted runs with a tree of losers and offset-value codes.
//
// Neighbours in sorted order share long prefixes, so comparing keys from their start is slow. Instead each key
// carries a code relative to a smaller key: how many bytes the two share, and the byte that follows. Of two keys
// coded against the same key, the one with the greater code is the smaller; only equal codes need the bytes.
import { Span, sharedLength } from '../../lib/bytes/span.ts';
import { type FrameCursor, HEADER_BYTES } from './frames.ts';
import type { RunReader } from './run-reader.ts';

const EXHAUSTED = -1;
const KEY_ENDS = 511;
const CODES_PER_BYTE = 512;

function codeOf(reader: RunReader, shared: number): number {
  const next = shared === reader.keyLength ? KEY_ENDS : 255 - reader.data.bytes[reader.frame + HEADER_BYTES + shared];
  return shared * CODES_PER_BYTE + next;
}

export class LoserTree implements FrameCursor {
  data = new Span();
  frame = 0;
  frameCount = 0;
  /** For each inner node, from 1, the run that lost there. */
  private readonly losers: Int32Array;
  private readonly codes: Float64Array;
  private winner = -1;

  /** There must be at least one reader. */
  constructor(private readonly readers: RunReader[]) {
    this.losers = new Int32Array(readers.length);
    this.codes = new Float64Array(readers.length);
  }

  next(): boolean {
    const { losers, codes } = this;
    let winner = this.winner;
    if (winner < 0) winner = this.playFrom(1);
    else {
      if (codes[winner] === EXHAUSTED) return false;
      this.advance(winner);
      for (let node = (winner + losers.length) >> 1; node > 0; node >>= 1) {
        const rival = losers[node];
        if (this.beats(rival, winner)) {
          losers[node] = winner;
          winner = rival;
        }
      }
    }
    this.winner = winner;
    const reader = this.readers[winner];
    this.data = reader.data;
    this.frame = reader.frame;
    if (codes[winner] === EXHAUSTED) return false;
    this.frameCount++;
    return true;
  }

  private advance(run: number): void {
    const reader = this.readers[run];
    this.codes[run] = reader.next() ? codeOf(reader, reader.shared) : EXHAUSTED;
  }

  /** Plays the first matches below a node, and returns their winner. */
  private playFrom(node: number): number {
    const run = node - this.losers.length;
    if (run >= 0) {
      this.advance(run);
      return run;
    }
    const left = this.playFrom(2 * node);
    const right = this.playFrom(2 * node + 1);
    const rightWins = this.beats(right, left);
    this.losers[node] = rightWins ? left : right;
    return rightWins ? right : left;
  }

  private beats(rival: number, holder: number): boolean {
    const { codes } = this;
    return codes[rival] === codes[holder] ? this.beatsByBytes(rival, holder) : codes[rival] > codes[holder];
  }

  /** Also codes the loser against the winner. */
  private beatsByBytes(rival: number, holder: number): boolean {
    const code = this.codes[holder];
    if (code === EXHAUSTED || (code & KEY_ENDS) === KEY_ENDS) return false;
    const a = this.readers[rival];
    const b = this.readers[holder];
    const known = Math.floor(code / CODES_PER_BYTE) + 1;
    const skip = HEADER_BYTES + known;
    const limit = Math.min(a.keyLength, b.keyLength) - known;
    const shared = known + sharedLength(a.data.view, a.frame + skip, b.data.view, b.frame + skip, limit);
    const rivalCode = codeOf(a, shared);
    const holderCode = codeOf(b, shared);
    if (rivalCode > holderCode) this.codes[holder] = holderCode;
    else this.codes[rival] = rivalCode;
    return rivalCode > holderCode;
  }
}
