// The functions with which a chain starts, as a user's own process and a job's bundle both offer them.
import { ROW_READERS } from './built-in-rows.ts';
import { type Chain, itemsChain, type Surroundings, sourceChain } from './dataset.ts';
import { inputsOf, type Node } from './graph.ts';

const SOURCE_NAMES = ['lines', 'table', 'documents', ...Object.keys(ROW_READERS)];
type SourceName = 'lines' | 'table' | 'documents' | keyof typeof ROW_READERS;

export function sourcesIn(surroundings: Surroundings) {
  const sources = SOURCE_NAMES.map((name) => [name, (...args: unknown[]) => sourceChain(surroundings, name, args)]);
  return {
    ...(Object.fromEntries(sources) as Record<SourceName, (...args: unknown[]) => Chain>),
    from: (items: Iterable<unknown>) => itemsChain(surroundings, items),
  };
}

/** The names of a chain's steps and its paths. With its file, this tells a bundle which chain `collect` was called on. */
export function outlineOf(result: Node): string {
  const numbers = new Map<Node, number>();
  const parts: unknown[] = [];
  function visit(node: Node): number {
    if (!numbers.has(node)) {
      const part = [
        node.name,
        node.kind === 'source' ? [node.paths, node.options, node.items] : inputsOf(node).map(visit),
      ];
      numbers.set(node, parts.push(part));
    }
    return numbers.get(node) as number;
  }
  visit(result);
  return process.getBuiltinModule('node:zlib').crc32(JSON.stringify(parts)).toString(16);
}
