// XXH64 with a seed of 0, which is Zstandard's checksum.
const PRIME_1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

const lanes = memory.data(32, 8);
/** The start of a stripe of 32 bytes, whose rest has not come yet. */
const stripe = memory.data(32, 8);
let totalBytes: u64 = 0;

export function startHash(): void {
  store<u64>(lanes, PRIME_1 + PRIME_2);
  store<u64>(lanes, PRIME_2, 8);
  store<u64>(lanes, 0, 16);
  store<u64>(lanes, 0 - PRIME_1, 24);
  totalBytes = 0;
}

function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME_2, 31) * PRIME_1;
}

/** @inline */
function addStripe(at: usize): void {
  store<u64>(lanes, round(load<u64>(lanes), load<u64>(at)));
  store<u64>(lanes, round(load<u64>(lanes, 8), load<u64>(at, 8)), 8);
  store<u64>(lanes, round(load<u64>(lanes, 16), load<u64>(at, 16)), 16);
  store<u64>(lanes, round(load<u64>(lanes, 24), load<u64>(at, 24)), 24);
}

export function addToHash(start: usize, end: usize): void {
  let held = usize(totalBytes & 31);
  totalBytes += u64(end - start);
  for (let at = start; at < end; ) {
    if (held === 0) for (; at + 32 < end; at += 32) addStripe(at);
    store<u8>(stripe + held, load<u8>(at++));
    held = (held + 1) & 31;
    if (held === 0) addStripe(stripe);
  }
}

function mergedLanes(): u64 {
  let hash = rotl<u64>(load<u64>(lanes), 1) + rotl<u64>(load<u64>(lanes, 8), 7);
  hash += rotl<u64>(load<u64>(lanes, 16), 12) + rotl<u64>(load<u64>(lanes, 24), 18);
  for (let lane = lanes; lane < lanes + 32; lane += 8) hash = (hash ^ round(0, load<u64>(lane))) * PRIME_1 + PRIME_4;
  return hash;
}

export function lowHalfOfHash(): u32 {
  let hash = (totalBytes < 32 ? PRIME_5 : mergedLanes()) + totalBytes;
  const end = stripe + usize(totalBytes & 31);
  let at = stripe;
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) hash = rotl<u64>(hash ^ (u64(load<u32>(at)) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (u64(load<u8>(at)) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return u32(hash ^ (hash >> 32));
}
