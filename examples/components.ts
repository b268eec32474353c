// Labels each node of a graph with the least name in its connected component. The input is `node TAB node` lines.
import { defineMapper, definePipeline, defineReducer } from 'millrace';

const bothWays = defineMapper((line, { emit, count }) => {
  if (line === '' || line.startsWith('#')) return;
  const [from, to] = line.split('\t');
  emit(from, to);
  emit(to, from);
  count('edges');
});

/** The state of a node is `node, label, whether the label is new, neighbours…`. */
const start = defineReducer((node, neighbours, { emit }) => emit(node, node, true, ...neighbours));

const offerLabel = defineMapper((line, { emit }) => {
  const [node, label, , ...neighbours] = line.split('\t');
  emit(node, 'own', label, ...neighbours);
  for (const neighbour of neighbours) emit(neighbour, 'offer', label);
});

/** Values come in byte order: the offers, least first, and then the node's own state. */
const takeLeast = defineReducer((node, values, { emit }) => {
  let least: string | undefined;
  for (const value of values) {
    const [kind, label, ...neighbours] = value.split('\t');
    least ??= label;
    const isNew = Buffer.compare(Buffer.from(least), Buffer.from(label)) < 0;
    if (kind === 'own') emit(node, isNew ? least : label, isNew, ...neighbours);
  }
});

const news = defineMapper((line, { emit }) => emit('any', line.split('\t')[2]));

const stopWithoutNews = defineReducer((_, flags, { emit }) => {
  for (const isNew of flags) if (isNew === 'true') return;
  emit('stop');
});

const labels = defineMapper((line, { emit }) => {
  const [node, label] = line.split('\t');
  emit(node, label);
});

export default definePipeline({
  steps: [
    { mapper: bothWays, reducer: start },
    {
      repeat: [
        { mapper: offerLabel, reducer: takeLeast },
        { name: 'settled', mapper: news, reducer: stopWithoutNews },
      ],
      times: 1000,
      until: 'settled',
    },
    { mapper: labels },
  ],
});
