import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { flushDuring } from '../../lib/bytes/flush.ts';
import { scratch } from '../support/command.ts';

const LARGE_BYTES = 9 * 2 ** 20;

/** Gives the size of each file that is flushed. The first flush ends with `error`. */
function watchFlushes(context, error = null) {
  const sizes = [];
  const first = new Promise((resolve) => {
    context.mock.method(fs, 'fdatasync', (descriptor, done) => {
      resolve(sizes.push(fs.fstatSync(descriptor).size));
      done(error);
    });
  });
  syncBuiltinESMExports();
  // The flushing keeps no process alive by itself.
  const alive = setInterval(() => {}, 1000);
  context.after(() => clearInterval(alive));
  return { sizes, first };
}

test('a large file is flushed while the work goes on, and not again until it has grown', async (context) => {
  const { sizes, first } = watchFlushes(context);
  const folder = scratch({ large: Buffer.alloc(LARGE_BYTES), small: 'mill' });
  const work = first.then(() => setTimeout(200, 'done'));
  assert.equal(await flushDuring(folder, work), 'done');
  assert.deepEqual(sizes, [LARGE_BYTES]);
});

test('a write that the disk has lost fails the work', async (context) => {
  const { first } = watchFlushes(context, Object.assign(new Error('i/o error'), { code: 'EIO' }));
  await assert.rejects(flushDuring(scratch({ large: Buffer.alloc(LARGE_BYTES) }), first), /i\/o error/);
});

test("the work's own failure is reported, even if its folder has gone", async () => {
  const work = setTimeout(150).then(() => Promise.reject(new Error('interrupted')));
  await assert.rejects(flushDuring(join(scratch(), 'gone'), work), /interrupted/);
});
