// The content of an xz block: LZMA2 chunks, and a check of what they unpack to.
import { kernelCode } from '../../../lib/kernels/code.ts';
import { Kernel } from '../../../lib/kernels/kernel.ts';
import { KIB, MIB } from '../../../lib/units.ts';
import { damaged } from '../../input/packed-data.ts';
import type { Feed, Steps } from '../codecs/feed.ts';
import { historyImports, historyRegion, LONGEST_REACH_BYTES, Spare } from '../codecs/history.ts';

const LARGEST_CHUNK_BYTES = 2 * MIB;

const CRC64 = 4;
const SHA256 = 10;
/** The size of each kind of check. 0 is none, and 1 is CRC32. */
export const CHECK_BYTES: Record<number, number | undefined> = { 0: 0, 1: 4, [CRC64]: 8, [SHA256]: 32 };

// A chunk's first byte. From PACKED up, each step also resets what the ones below it do.
const END = 0;
const STORED_AFRESH = 1;
const STORED = 2;
const PACKED = 0x80;
const NEW_MODEL = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_DICTIONARY = 0xe0;

type Name = 'resetDictionary' | 'setProperties' | 'resetModel' | 'openBlock' | 'unpackChunk' | 'addToCrc';

const spare = new Spare((capacityBytes) => {
  const regions = {
    packed: 64 * KIB,
    probabilities: 28 * KIB,
    crcTables: 32 * KIB,
    crc: 8,
    ...historyRegion(capacityBytes, LARGEST_CHUNK_BYTES),
  };
  const block = { dictionaryBytes: 0 };
  const imports = historyImports(LARGEST_CHUNK_BYTES, 'xz -d', () => block.dictionaryBytes);
  return { capacityBytes, block, kernel: new Kernel<Name, keyof typeof regions>(kernelCode('xz'), regions, imports) };
});

export function* unpackChunks(
  feed: Feed,
  dictionaryBytes: number,
  checkKind: number,
): Steps<{ size: number; check: Buffer }> {
  const reachBytes = Math.min(dictionaryBytes, LONGEST_REACH_BYTES);
  const unpacker = spare.take(reachBytes);
  const { kernel, block } = unpacker;
  const { run } = kernel;
  const hash = checkKind === SHA256 ? process.getBuiltinModule('node:crypto').createHash('sha256') : undefined;
  const crc = kernel.read('crc', kernel.at.crc + 8).fill(0);
  block.dictionaryBytes = dictionaryBytes;
  try {
    for (let size = 0, hasProperties = false; ; ) {
      const [control] = yield* feed.take(1);
      if (control === END)
        return { size, check: hash?.digest() ?? Buffer.from(crc.subarray(0, CHECK_BYTES[checkKind])) };
      if (control === STORED_AFRESH || control >= NEW_DICTIONARY) {
        run.resetDictionary(reachBytes);
        hasProperties = false;
      } else if (size === 0) throw damaged('invalid block');
      const isStored = control <= STORED;
      hasProperties ||= control >= NEW_PROPERTIES;
      if (!isStored && (control < PACKED || !hasProperties)) throw damaged('invalid block');
      const header = yield* feed.take(isStored ? 2 : control < NEW_PROPERTIES ? 4 : 5);
      const chunkBytes = (isStored ? 0 : (control & 0x1f) << 16) + header.readUInt16BE() + 1;
      const packedBytes = isStored ? chunkBytes : header.readUInt16BE(2) + 1;
      if (control >= NEW_PROPERTIES) run.setProperties(header[4]);
      if (control >= NEW_MODEL) run.resetModel();
      kernel.load('packed', yield* feed.take(packedBytes));
      const start = run.openBlock();
      run.unpackChunk(Number(isStored), packedBytes, start, chunkBytes);
      const chunk = kernel.memory.bytes.subarray(start, start + chunkBytes);
      if (hash) hash.update(chunk);
      else run.addToCrc(Number(checkKind === CRC64), start, start + chunkBytes);
      size += chunkBytes;
      yield chunk;
    }
  } finally {
    spare.giveBack(unpacker);
  }
}
