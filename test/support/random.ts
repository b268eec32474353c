import fc from 'fast-check';

/** SEED=n explores other inputs. */
export const SEED = Number(process.env.SEED ?? 1);
fc.configureGlobal({ seed: SEED });

export function randomSource(seed) {
  let state = Math.imul(seed + 1000 * SEED, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return { next, below, pick: (items) => items[below(items.length)] };
}

const ODD_WORDS =
  "Café cafe\u0301 don’t don't 'quoted' ΟΔΟΣ Привет 今天是个阴天 हिन्दी __proto__ constructor a—b ～ 😀 𝒜 3.14 x\\y".split(
    ' ',
  );

/** Words with a long tail of rare ones, and some that are awkward. */
export function randomText(random, wordCount, vocabulary = 3000) {
  const word = () => {
    if (random.next() < 0.05) return random.pick(ODD_WORDS);
    const rank = Math.floor(vocabulary ** random.next());
    return rank.toString(36).repeat(1 + (rank % 5));
  };
  return Array.from({ length: wordCount }, word).join(random.pick([' ', ', ', '  ']));
}

/** The bytes in chunks of these sizes, over and over. Like a real reader, it reuses its buffer. */
export function* inChunks(bytes, sizes) {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const count = bytes.copy(buffer, 0, at, at + sizes[turn % sizes.length]);
    at += count;
    yield buffer.subarray(0, count);
    buffer.fill(0xee, 0, count);
  }
}

export const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 20_000 })), {
  minLength: 1,
});

export function concat(chunks) {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}
