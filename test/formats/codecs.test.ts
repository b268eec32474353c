// Compressed input, held to what the real commands write.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { deflateSync, gzipSync } from 'node:zlib';
import { gunzip } from '../../formats/input/gunzip.ts';
import { isPacked, rawBytes } from '../../formats/input/raw-bytes.ts';
import bzip2 from '../../formats/readers/bzip2.ts';
import xz from '../../formats/readers/xz.ts';
import { unpackZstd } from '../../formats/readers/zstd/block.ts';
import zstd from '../../formats/readers/zstd.ts';
import { assertRefused, DIST, millrace, output, scratch, shell, succeeded } from '../support/command.ts';
import { chunksOf, gathered, mixedBytes, packed } from '../support/packing.ts';

process.env.millrace_reader_folder = DIST;

const PACKERS = {
  gzip: (bytes) => packed('gzip', bytes),
  deflate: (bytes) => deflateSync(bytes),
  bzip2: (bytes) => packed('bzip2 -1', bytes),
  zstd: (bytes) => packed('zstd', bytes),
  xz: (bytes) => packed('xz -0', bytes),
};
const LINES = Array.from({ length: 40_000 }, (_, index) => `line ${index}\n`).join('');

async function read(bytes, { onCutShort, chunkBytes } = {}) {
  const piece = { file: { path: 'f.deflate' }, bytes: () => chunksOf(bytes, chunkBytes) };
  return String(await gathered((await rawBytes(piece, onCutShort)).chunks));
}

// From the source, so that the kernels check their bounds. Small windows make the history go round.
const SETTINGS = [
  [zstd, ['zstd -1', 'zstd --fast=5 --no-check', 'zstd -16 --zstd=wlog=12', 'zstd -6 --long=31', 'pzstd -q -1']],
  [xz, ['xz -0 -C none', 'xz -1 -C sha256 -T2 --block-size=50000', 'xz -C crc32 --lzma2=dict=4096,lc=1,lp=2,pb=0']],
  [bzip2, ['bzip2 -1', 'bzip2 -9']],
];

for (const [decode, commands] of SETTINGS) {
  for (const command of commands) {
    test(`what ${command} packs comes back`, async () => {
      for (const size of [0, 1, 32, 300, 5000, 400_000]) {
        const bytes = mixedBytes(size, size + command.length);
        assert.ok(bytes.equals(await gathered(decode(chunksOf(packed(command, bytes), 999)))), `${size} bytes`);
      }
    });
  }
}

test('bzip2 reads more than its kernel is shown at once', async () => {
  const bytes = mixedBytes(200_000, 1);
  const stream = packed('bzip2 -1', bytes);
  const count = Math.ceil(5e6 / stream.length);
  const unpacked = await gathered(
    (await rawBytes({ file: { path: 'f' }, bytes: () => Array(count).fill(stream) })).chunks,
  );
  assert.ok(unpacked.equals(Buffer.concat(Array(count).fill(bytes))));
});

test('gzip at its highest ratio is read, and little of it is held while its reader waits', async () => {
  const member = gzipSync(Buffer.alloc(10e6), { level: 9 });
  const before = process.memoryUsage().arrayBuffers;
  let size = 0;
  for await (const chunk of gunzip([Buffer.concat(Array(20).fill(member))])) {
    if (size === 0) {
      await setTimeout(300);
      assert.ok(process.memoryUsage().arrayBuffers < before + 10e6);
    }
    size += chunk.length;
  }
  assert.equal(size, 200e6);
});

test('a block of known size is unpacked at once, and must have that size', () => {
  for (const size of [5, 300, 200_000]) {
    const bytes = mixedBytes(size, 2);
    const block = packed(`zstd --stream-size=${size}`, bytes);
    assert.ok(bytes.equals(unpackZstd(block, size)));
    for (const wrong of [size - 1, size + 1]) assert.throws(() => unpackZstd(block, wrong), /wrong length/);
  }
});

for (const [codec, pack] of Object.entries(PACKERS)) {
  const [first, empty, second, long] = ['b\n', '', 'a\n', LINES].map(pack);

  test(`${codec}: streams in a row, empty ones and padding`, async () => {
    const joined = Buffer.concat([empty, first, empty, second, Buffer.alloc(512)]);
    for (const chunkBytes of [1, 7, 1000]) assert.equal(await read(joined, { chunkBytes }), 'b\na\n');
    assert.equal(await read(empty), '');
  });

  test(`${codec}: other data after the end, and a wrong checksum`, async () => {
    for (const tail of ['tail\n', '\0\0\0\0tail\n'])
      await assert.rejects(read(Buffer.concat([first, Buffer.from(tail)])), /near line [12]: .*(other data|damaged)/);
    const wrong = Buffer.from(first);
    wrong[wrong.length - { gzip: 8, deflate: 1, bzip2: 2, zstd: 1, xz: 21 }[codec]] ^= 1;
    await assert.rejects(read(wrong, { onCutShort() {} }), /data is damaged \((wrong checksum|incorrect data check)\)/);
  });

  test(`${codec}: data that is cut short is refused, or gives its whole lines`, async () => {
    const both = Buffer.concat([long, long]);
    for (const length of [long.length + 20, Math.floor(1.7 * long.length), both.length - 1]) {
      const problems = [];
      const text = await read(both.subarray(0, length), { onCutShort: (problem) => problems.push(problem) });
      assert.ok(text.length >= LINES.length && text.endsWith('\n') && (LINES + LINES).startsWith(text));
      const problem = `f.deflate, near line ${text.split('\n').length}: the ${codec} data is cut short`;
      assert.deepEqual(problems, [problem]);
      await assert.rejects(read(both.subarray(0, length)), { message: `${problem}. Copy or compress the file again.` });
    }
  });
}

test('compression inside compression is undone four deep, and the outer fault is named', async () => {
  assert.equal(await read(packed('zstd | zstd | bzip2 | gzip', LINES)), LINES);
  await assert.rejects(read(packed('gzip | gzip | xz -0 | gzip | gzip', 'a')), /compressed more than 4 times/);
  await assert.rejects(read(packed('zstd | gzip', LINES).subarray(0, 2000)), /the gzip data is cut short/);
});

test('text that starts like a signature is not packed', () => {
  for (const text of ['BZh9 is a word of text', 'x^2 + y^2 = 1, a circle', 'P*M is a product'])
    assert.equal(isPacked(Buffer.from(text), 'a.txt'), false);
  assert.equal(isPacked(Buffer.from('plain text after all'), 'a.deflate'), false);
});

test('what the decoders lack is refused with the command that unpacks it', async () => {
  await assert.rejects(read(packed('xz --x86 --lzma2=preset=0', 'a')), /has a filter .* Unpack it first: xz -d </);
  await assert.rejects(read(Buffer.from('28b52ffd015807010000', 'hex')), /needs the dictionary .* zstd -d -D/);
});

test('sort, text jobs, bare mappers and streaming read them', () => {
  const names = { gzip: 'gz', deflate: 'deflate', bzip2: 'bz2', zstd: 'zst', xz: 'xz' };
  const files = Object.entries(PACKERS).map(([codec, pack]) => [`d/part.${names[codec]}`, pack(`b\n${names[codec]}`)]);
  const cwd = scratch(Object.fromEntries(files));
  assert.equal(output('sort d', { cwd }), `${'b\n'.repeat(5)}bz2\ndeflate\ngz\nxz\nzst\n`);
  assert.equal(output('wordcount d', { cwd }), 'b\t5\nbz2\t1\ndeflate\t1\ngz\t1\nxz\t1\nzst\t1\n');
  assert.equal(succeeded(shell('ulimit -v 4000000; $DIST/lines-mapper.cjs < d/part.xz', { cwd })).stdout, 'b\nxz\n');
  const streamed = shell('$M streaming -input d/part.zst -mapper cat -reducer NONE -output o; cat o/part*', { cwd });
  assert.equal(streamed.stdout, 'b\t\nzst\t\n');
  assertRefused(millrace('sort -', { input: PACKERS.zstd(LINES).subarray(0, -1) }), /near line 40001: the zstd data/);
});

/** Blocks that each repeat one byte 131,072 times. */
function zstdRuns(windowByte, blockCount, lastBlock = '010000') {
  return Buffer.from(`28b52ffd00${windowByte}${'0200100a'.repeat(blockCount)}${lastBlock}`, 'hex');
}

function underCap(input) {
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  return shell('ulimit -v 4000000; $DIST/lines-mapper.cjs > /dev/null', { input, env, timeout: 120_000 });
}

test('a bomb is refused, also when it is spread over layers', () => {
  const bomb = packed('gzip', zstdRuns('38', 800_000));
  assertRefused(underCap(bomb), /unpacks to more than 1\.0 GiB and more than 1100 times its size/);
  const emptyBlocks = Buffer.concat([zstdRuns('38', 0, ''), Buffer.alloc(30e6)]);
  assertRefused(underCap(packed('zstd', emptyBlocks)), /unpacks to more than 8\.0 MiB of compressed data/);
});

test('a window past the limit is refused once it is used', () => {
  // One sequence, whose three codes are each a single symbol. Its offset is 2 ** 27 + 2 ** 26 - 3.
  const farMatch = '550000000154001b000000000c';
  assertRefused(underCap(zstdRuns('a8', 1, farMatch)), /needs a window of more than 128\.0 MiB.*zstd -d --long=31/);
});
