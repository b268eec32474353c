// Two variants of a kernel that differ from it only in how memory is addressed. Both rewrite Binaryen's folded text.
import { FENCE_WORD, STATIC_BYTES } from '../../lib/kernels/layout.ts';

type Node = string | Node[];

function parse(text: string): Node[] {
  const open: Node[][] = [[]];
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else {
      const node = token === ')' ? (open.pop() as Node[]) : token;
      open[open.length - 1].push(node);
    }
  }
  return open[0][0] as Node[];
}

function print(node: Node): string {
  return typeof node === 'string' ? node : `(${node.map(print).join(' ')})`;
}

/** Applies `change` to each list, the innermost first. */
function rewrite(node: Node, change: (list: Node[], operator: string) => Node[]): Node {
  if (typeof node === 'string') return node;
  const list = node.map((child) => rewrite(child, change));
  return change(list, typeof list[0] === 'string' ? list[0] : '');
}

const ACCESS = /^[ifv](\d+)\.(?:load|store)(\d*)(?:x(\d))?/;

/** Changes the address, which is the first operand. */
function withAddress(access: Node[], change: (address: Node) => Node): Node[] {
  const place = access.findIndex((part) => typeof part !== 'string');
  return access.with(place, change(access[place]));
}

/** For a 64-bit memory. Addresses stay 32 bits wide until they are used. */
export function withWideAddresses(text: string): string {
  const wide = (operand: Node) => ['i64.extend_i32_u', operand];
  return print(
    rewrite(parse(text), (list, operator) => {
      if (ACCESS.test(operator)) return withAddress(list, wide);
      if (operator === 'memory.fill') return [operator, wide(list[1]), list[2], wide(list[3])];
      if (operator === 'memory') return [operator, list[1], 'i64', ...list.slice(2)];
      return operator === 'data' ? withAddress(list, (offset) => ['i64.const', offset[1]]) : list;
    }),
  );
}

const isFence = (address: string) =>
  `(i64.eq (i64.load (i32.and ${address} (i32.const -8))) (i64.const ${FENCE_WORD}))`;

const CHECK = `(func $checked (param $address i32) (param $first i32) (param $last i32) (result i32)
  (local.set $first (i32.add (local.get $address) (local.get $first)))
  (local.set $last (i32.add (local.get $address) (local.get $last)))
  (if (i32.or (i32.lt_u (local.get $first) (i32.const ${STATIC_BYTES / 2}))
        (i32.or ${isFence('(local.get $first)')} ${isFence('(local.get $last)')}))
    (then (unreachable)))
  (local.get $address))`;

/** Every load and store first asserts that it touches neither the fence after a region nor the lowest addresses. */
export function withBoundsChecks(text: string): string {
  const module = rewrite(parse(text), (list, operator) => {
    const [, typeBits, accessBits, lanes = 1] = ACCESS.exec(operator) ?? [];
    if (!typeBits) return list;
    const offset = Number(list.find((part) => typeof part === 'string' && part.startsWith('offset='))?.slice(7) ?? 0);
    const last = offset + (Number(accessBits || typeBits) / 8) * Number(lanes) - 1;
    return withAddress(list, (address) => ['call $checked', address, `(i32.const ${offset}) (i32.const ${last})`]);
  });
  return print([...(module as Node[]), CHECK]);
}
