// Damaged compressed data gives a DataFault. Where it has a checksum, it may else give only what it held.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gunzip } from '../../formats/input/gunzip.ts';
import { isDataFault } from '../../formats/input/packed-data.ts';
import bzip2 from '../../formats/readers/bzip2.ts';
import xz from '../../formats/readers/xz.ts';
import zstd from '../../formats/readers/zstd.ts';
import { mutations } from '../support/mutate.ts';
import { gathered, mixedBytes, packed } from '../support/packing.ts';
import { randomSource, randomText } from '../support/random.ts';

const SAMPLE = Buffer.concat([Buffer.from(randomText(randomSource(1), 500)), mixedBytes(3000, 1)]);

const DECODERS = {
  gzip: gunzip,
  bzip2,
  'xz -0': xz,
  'xz -C none --lzma2=dict=4096': xz,
  'zstd -19 --zstd=wlog=12': zstd,
  'zstd -3 --zstd=wlog=10': zstd,
  'zstd -1 --no-check': zstd,
};

for (const [command, decode] of Object.entries(DECODERS)) {
  test(`mutations of what ${command} writes`, async () => {
    const hasChecksum = !/none|no-check/.test(command);
    for (const bytes of mutations(packed(command, SAMPLE), command.length)) {
      const result = await gathered(decode([bytes])).catch((error) => error);
      if (result instanceof Error) assert.ok(isDataFault(result), result.stack);
      else assert.ok(!hasChecksum || bytes.length === 0 || result.equals(SAMPLE), bytes.toString('hex'));
    }
  });
}
