// A stack of FP-trees in typed arrays. A basket is a path from a root, its most frequent item first, so baskets that
// start alike share nodes.
import type { Baskets, BasketVisitor } from './baskets.ts';

const ITEM = 0;
const PARENT = 1;
/** The next node of the same item. */
const LINK = 2;
const FIRST_CHILD = 3;
const SIBLING = 4;
/** The first node of the tail: the items from the `ceiling` on that all baskets which end here hold. */
const TAIL = 5;
const NODE_WORDS = 6;
/** Its words, its count, and its part of the table of children. */
const NODE_BYTES = 4 * NODE_WORDS + 8 + 8;

const NONE = 0;
const NO_BASKET_ENDS = -1;
const ROOT_ITEM = -1;
/** The table of children starts this small, to stay in the cache for the many small trees. */
const FIRST_TABLE_BITS = 10;

const DROPPED = 0;
const KEPT = 1;
const WANTED = 2;

export class FpTrees implements BasketVisitor {
  /** Where the next node goes. Setting it back discards the trees that were built since. */
  end = 1;
  private readonly nodes: Int32Array;
  private readonly counts: Float64Array;
  /**
   * Finds a child other than the first by its parent and item, so long bare branches never come here. An entry may be
   * stale or lost, which costs a doubled node and no error.
   */
  private readonly children: Int32Array;
  private readonly roles: Uint8Array;
  private readonly heads: Int32Array;
  private readonly path: Int32Array;
  private root = 0;
  private limit = 0;
  private shift = 0;
  private forkCount = 0;
  private ceiling = 0;
  private isFull = false;

  /** With `isWhole`, the baskets of an item keep their rarer items too. */
  constructor(
    itemCount: number,
    memoryBytes: number,
    private readonly isWhole: boolean,
  ) {
    const capacity = Math.min(1 << 26, Math.ceil(memoryBytes / NODE_BYTES) + 2);
    this.nodes = new Int32Array(NODE_WORDS * capacity);
    this.counts = new Float64Array(capacity);
    this.children = new Int32Array(1 << Math.max(FIRST_TABLE_BITS, 32 - Math.clz32(capacity)));
    this.roles = new Uint8Array(itemCount);
    this.heads = new Int32Array(itemCount);
    this.path = new Int32Array(itemCount);
  }

  /**
   * Builds the tree of the baskets that hold a `wanted` item, with their `kept` items. Returns the first node of each
   * wanted item, or undefined if the tree would take more than half of the room that is left.
   * Items from the `ceiling` on matter only if all baskets of an itemset hold them. Baskets that differ only in those
   * become one, with the items that they share.
   */
  build(baskets: Baskets, kept: number[], wanted: number[], ceiling: number): number[] | undefined {
    const { roles, heads } = this;
    this.root = this.end;
    this.limit = (this.root + this.counts.length) >> 1;
    if (this.limit <= this.root) return undefined;
    for (const item of kept) roles[item] = KEPT;
    for (const item of wanted) {
      roles[item] = WANTED;
      heads[item] = NONE;
    }
    this.nodes[NODE_WORDS * this.root + ITEM] = ROOT_ITEM;
    this.nodes[NODE_WORDS * this.root + PARENT] = NONE;
    this.nodes[NODE_WORDS * this.root + FIRST_CHILD] = NONE;
    this.end++;
    this.forkCount = 0;
    this.shift = 32 - FIRST_TABLE_BITS;
    this.ceiling = ceiling;
    this.isFull = false;
    baskets.each(this);
    for (const item of kept) roles[item] = DROPPED;
    if (!this.isFull) return wanted.map((item) => heads[item]);
    this.end = this.root;
    return undefined;
  }

  visit(items: Int32Array, length: number, weight: number): boolean {
    const { roles, counts, ceiling } = this;
    let rarest = 0;
    while (rarest < length && roles[items[rarest]] !== WANTED) rarest++;
    if (rarest === length) return true;
    this.isFull = this.end + length > this.limit;
    if (this.isFull) return false;
    let parent = this.root;
    let index = length - 1;
    for (const last = this.isWhole ? 0 : rarest; index >= last && items[index] < ceiling; index--) {
      const item = items[index];
      if (roles[item] === DROPPED) continue;
      const node = this.childOf(parent, item) || this.addNode(parent, item);
      counts[node] += weight;
      parent = node;
    }
    if (this.isWhole) this.shareTail(parent, items, index + 1);
    if (this.forkCount * 4 > 1 << (32 - this.shift)) this.widenTable();
    return true;
  }

  private childOf(parent: number, item: number): number {
    const { nodes } = this;
    const first = nodes[NODE_WORDS * parent + FIRST_CHILD];
    if (first === NONE || nodes[NODE_WORDS * first + ITEM] === item) return first;
    const node = this.children[slotOf(parent, item, this.shift)];
    const isThere =
      node < this.end && nodes[NODE_WORDS * node + PARENT] === parent && nodes[NODE_WORDS * node + ITEM] === item;
    return isThere ? node : NONE;
  }

  private enter(node: number): void {
    const { nodes } = this;
    this.children[slotOf(nodes[NODE_WORDS * node + PARENT], nodes[NODE_WORDS * node + ITEM], this.shift)] = node;
  }

  private addNode(parent: number, item: number): number {
    const { nodes, heads } = this;
    const node = this.end++;
    const at = NODE_WORDS * node;
    nodes[at + ITEM] = item;
    nodes[at + PARENT] = parent;
    nodes[at + LINK] = heads[item];
    nodes[at + FIRST_CHILD] = NONE;
    const sibling = nodes[NODE_WORDS * parent + FIRST_CHILD];
    nodes[at + SIBLING] = sibling;
    nodes[NODE_WORDS * parent + FIRST_CHILD] = node;
    nodes[at + TAIL] = NO_BASKET_ENDS;
    heads[item] = node;
    this.counts[node] = 0;
    if (sibling !== NONE) {
      this.enter(sibling);
      this.forkCount++;
    }
    return node;
  }

  /** A tail is a list of nodes without a parent, falling. */
  private shareTail(leaf: number, items: Int32Array, length: number): void {
    const { nodes, roles } = this;
    let link = NODE_WORDS * leaf + TAIL;
    if (nodes[link] === NO_BASKET_ENDS) {
      for (let index = 0; index < length; index++) {
        if (roles[items[index]] === DROPPED) continue;
        const at = NODE_WORDS * this.end;
        nodes[at + ITEM] = items[index];
        nodes[at + PARENT] = NONE;
        nodes[at + SIBLING] = NONE;
        nodes[link] = this.end++;
        link = at + LINK;
      }
      nodes[link] = NONE;
      return;
    }
    for (let index = 0; nodes[link] !== NONE; ) {
      const at = NODE_WORDS * nodes[link];
      while (index < length && items[index] > nodes[at + ITEM]) index++;
      if (index < length && items[index] === nodes[at + ITEM]) link = at + LINK;
      else nodes[link] = nodes[at + LINK];
    }
  }

  private widenTable(): void {
    const { nodes, children } = this;
    const shift = Math.max(this.shift - 2, Math.clz32(children.length) + 1);
    if (shift === this.shift) return;
    this.shift = shift;
    for (let node = this.end - 1; node > this.root; node--) {
      const sibling = nodes[NODE_WORDS * node + SIBLING];
      if (sibling !== NONE) this.enter(sibling);
    }
  }

  /** The baskets that hold an item, without it, given the item's first node. */
  basketsAt(head: number): Baskets {
    return new ItemBaskets(this, head);
  }

  visitBaskets(head: number, visitor: BasketVisitor): void {
    const { nodes, counts, path } = this;
    for (let node = head; node !== NONE; node = nodes[NODE_WORDS * node + LINK]) {
      const goesOn = this.isWhole
        ? this.visitSubtree(node, visitor)
        : visitor.visit(path, this.climb(node, node, 0), counts[node]);
      if (!goesOn) return;
    }
  }

  /** Adds the items from a node up to the root to the path, and returns its length. */
  private climb(leaf: number, skipped: number, startLength: number): number {
    const { nodes, path } = this;
    let length = startLength;
    for (let node = leaf; nodes[NODE_WORDS * node + ITEM] !== ROOT_ITEM; node = nodes[NODE_WORDS * node + PARENT]) {
      if (node !== skipped) path[length++] = nodes[NODE_WORDS * node + ITEM];
    }
    return length;
  }

  /** Baskets end at each node whose count is more than its children's. */
  private visitSubtree(top: number, visitor: BasketVisitor): boolean {
    const { nodes, counts } = this;
    for (const pending = [top]; pending.length > 0; ) {
      const node = pending.pop() as number;
      let ending = counts[node];
      for (
        let child = nodes[NODE_WORDS * node + FIRST_CHILD];
        child !== NONE;
        child = nodes[NODE_WORDS * child + SIBLING]
      ) {
        ending -= counts[child];
        pending.push(child);
      }
      if (ending === 0) continue;
      let length = 0;
      for (let tail = nodes[NODE_WORDS * node + TAIL]; tail !== NONE; tail = nodes[NODE_WORDS * tail + LINK]) {
        this.path[length++] = nodes[NODE_WORDS * tail + ITEM];
      }
      if (!visitor.visit(this.path, this.climb(node, top, length), ending)) return false;
    }
    return true;
  }
}

function slotOf(parent: number, item: number, shift: number): number {
  return (Math.imul(parent, 0x9e3779b1) + Math.imul(item, 0x85ebca6b)) >>> shift;
}

class ItemBaskets implements Baskets {
  constructor(
    private readonly trees: FpTrees,
    private readonly head: number,
  ) {}

  each(visitor: BasketVisitor): void {
    this.trees.visitBaskets(this.head, visitor);
  }
}
