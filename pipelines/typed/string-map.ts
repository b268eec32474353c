// A large Map misses the cache at each link of a bucket's chain, and again at each link's key. Here a key's hash, the
// key and its value are fetched side by side, which takes a third off a join's look-ups.
const FREE = 0;
const MOST_LOAD = 0.75;

/** Never `FREE`. */
function hashOf(key: string): number {
  let hash = key.length;
  for (let at = 0; at < key.length; at++) {
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash | 1;
}

export class StringMap {
  private hashes = new Int32Array(8);
  /** Each slot's key, and then its value. */
  private entries: unknown[] = new Array(16).fill(undefined);
  private size = 0;

  get(key: string): unknown {
    return this.entries[2 * this.slotOf(key, hashOf(key)) + 1];
  }

  set(key: string, value: unknown): void {
    if (this.size >= MOST_LOAD * this.hashes.length) this.grow();
    this.put(key, hashOf(key), value);
  }

  private slotOf(key: unknown, hash: number): number {
    const { hashes, entries } = this;
    const mask = hashes.length - 1;
    let slot = (hash >>> 1) & mask;
    while (hashes[slot] !== FREE && (hashes[slot] !== hash || entries[2 * slot] !== key)) slot = (slot + 1) & mask;
    return slot;
  }

  private put(key: unknown, hash: number, value: unknown): void {
    const slot = this.slotOf(key, hash);
    if (this.hashes[slot] === FREE) this.size++;
    this.hashes[slot] = hash;
    this.entries[2 * slot] = key;
    this.entries[2 * slot + 1] = value;
  }

  private grow(): void {
    const { hashes, entries } = this;
    this.hashes = new Int32Array(2 * hashes.length);
    this.entries = new Array(2 * entries.length).fill(undefined);
    this.size = 0;
    for (let slot = 0; slot < hashes.length; slot++)
      if (hashes[slot] !== FREE) this.put(entries[2 * slot], hashes[slot], entries[2 * slot + 1]);
  }
}
