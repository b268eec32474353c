// GML's keys come in any order, so a first pass gathers the labels, the direction and the edges' attributes.
import { excerpt } from '../../lib/errors.ts';
import type { ReaderInput } from '../input/format.ts';
import { gmlItems } from './graph/gml-items.ts';
import { Labels } from './graph/labels.ts';
import { faultAt, placeOfAttribute, RecordWriter } from './graph/records.ts';

export default async function* readGml({ path, stored, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const file = await stored();
  const labels = new Labels();
  const attributes: string[] = [];
  let isUndirected = true;
  for (const { kind, line, values } of gmlItems(file, path)) {
    if (kind === 'graph') isUndirected = !/^(1|true)$/i.test(values.get('directed') ?? '');
    if (kind === 'edge')
      for (const key of values.keys()) if (key !== 'source' && key !== 'target') placeOfAttribute(attributes, key);
    // igraph writes its vertices' names as `name`.
    const problem = kind === 'node' && labels.add(values.get('id') ?? '', values.get('label') ?? values.get('name'));
    if (problem) throw faultAt(path, line, problem);
  }
  const warning = labels.warning(path);
  if (warning) listener.warn(warning);

  const out = new RecordWriter();
  out.write({ isUndirected, attributes });
  for (const { kind, line, values } of gmlItems(file, path)) {
    const nameAt = (key: string) => {
      const id = values.get(key) ?? '';
      const name = labels.nameOf(id);
      if (name !== undefined) return name;
      throw faultAt(
        path,
        line,
        `the ${key} of an edge is ${excerpt(id)}, which is no node's id. Add the node, or remove the edge.`,
      );
    };
    if (kind === 'node') out.write([nameAt('id')]);
    if (kind === 'edge')
      out.write([
        nameAt('source'),
        nameAt('target'),
        isUndirected,
        ...attributes.map((key) => values.get(key) ?? null),
      ]);
    if (out.isFull) yield out.take();
  }
  yield out.take();
}
