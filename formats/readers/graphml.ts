// GraphML. Nodes are named by their ids, and those of nested graphs count like any others.
import { InputError } from '../../lib/errors.ts';
import type { ReaderInput } from '../input/format.ts';
import { faultAt, placeOfAttribute, RecordWriter } from './graph/records.ts';
import { xmlEvents } from './xml/events.ts';

/** A longer value is no weight, and is cut. */
const LONGEST_VALUE = 200;

type Values = (string | null)[];

export default async function* readGraphml({ path, chunks }: ReaderInput): AsyncGenerator<Buffer> {
  const out = new RecordWriter();
  const attributes: string[] = [];
  const defaults: Values = [];
  const placeOfKey = new Map<string, number>();
  /** For each open graph, whether its edges are undirected by default. */
  const graphs: boolean[] = [];
  const edges: { ends: [string, string]; isUndirected: boolean; values: Values }[] = [];
  const open: string[] = [];
  let hasGraph = false;
  let keyPlace = -1;
  /** Where the text of the element at this depth goes. */
  let filling: { values: Values; place: number; depth: number } | undefined;
  /** Below `data`, elements belong to other programs, whatever they are called. */
  let dataDepth = Infinity;

  function fill(values: Values, place = -1): void {
    if (place < 0) return;
    values[place] = '';
    filling = { values, place, depth: open.length };
  }

  function onOpen(name: string, given: Record<string, string>, line: number): void {
    const parent = open.at(-1);
    open.push(name);
    if (open.length > dataDepth) return;
    const needed = (attribute: string) => {
      if (given[attribute]?.trim()) return given[attribute];
      throw faultAt(path, line, `<${name}> has no ${attribute}. Repair the file, or export it again.`);
    };
    if (name === 'data' || name === 'default') dataDepth = open.length;
    if (name === 'key') {
      const isForEdges = ['edge', 'all'].includes(given.for ?? 'all') && !given['yfiles.type'] && !hasGraph;
      const isKept = isForEdges && placeOfKey.size < 1000;
      keyPlace = isKept ? placeOfAttribute(attributes, given['attr.name'] ?? needed('id')) : -1;
      if (keyPlace >= 0) placeOfKey.set(given.id, keyPlace);
    } else if (name === 'default' && parent === 'key') fill(defaults, keyPlace);
    else if (name === 'data' && parent === 'edge') fill(edges[edges.length - 1].values, placeOfKey.get(given.key));
    else if (name === 'graph') {
      if (hasGraph && graphs.length === 0)
        throw faultAt(path, line, 'a second graph starts here. Save each in a file of its own.');
      graphs.push(given.edgedefault ? given.edgedefault !== 'directed' : (graphs.at(-1) ?? true));
      if (!hasGraph) out.write({ isUndirected: graphs[0], attributes });
      hasGraph = true;
    } else if (name === 'hyperedge') throw faultAt(path, line, 'a hyperedge cannot be ranked. Replace it with edges.');
    else if (name === 'node' || name === 'edge') {
      if (graphs.length === 0)
        throw faultAt(path, line, `<${name}> lies outside <graph>. Repair the file, or export it again.`);
      const isUndirected = given.directed ? !/^(true|1)$/i.test(given.directed) : graphs[graphs.length - 1];
      if (name === 'node') out.write([needed('id')]);
      else edges.push({ ends: [needed('source'), needed('target')], isUndirected, values: [] });
    }
  }

  function onClose(name: string): void {
    const depth = open.length;
    open.pop();
    if (depth > dataDepth) return;
    dataDepth = Infinity;
    filling = undefined;
    if (name === 'graph') graphs.pop();
    const edge = name === 'edge' && edges.pop();
    if (edge)
      out.write([
        ...edge.ends,
        edge.isUndirected,
        ...attributes.map((_, at) => edge.values[at] || defaults[at] || null),
      ]);
  }

  function onText(text: string): void {
    if (filling?.depth !== open.length) return;
    const { values, place } = filling;
    values[place] = `${values[place]}${text}`.trim().slice(0, LONGEST_VALUE);
  }

  for await (const _ of xmlEvents(chunks, path, { open: onOpen, close: onClose, text: onText })) yield out.take();
  if (!hasGraph) throw new InputError(`${path} has no <graph>. Export it again.`);
}
