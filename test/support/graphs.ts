/** Edges of `[source, target, weight]`, with dangling nodes, loops, repeats and one hub. */
export function randomEdges(random, nodeCount, edgeCount) {
  const name = (number) => [`n${number}`, `http://é.example/${number}?a=b,c`, `${number}`][number % 3];
  const node = (share) => name(Math.floor(share * nodeCount * random.next() ** 2));
  const weight = () => random.pick([1, 2, 0, 0.1, 1e-7, 12345.678]);
  return Array.from({ length: edgeCount }, () => [random.next() < 0.3 ? 'hub' : node(0.7), node(1), weight()]);
}

/** PageRank in plain floating point. `personal` maps nodes to weights. */
export function plainPagerank(edges, { undirected, weighted, keepDuplicates, personal, damping = 0.85, iterations }) {
  const nodes = [...new Set(edges.flatMap((edge) => edge.slice(0, 2)))];
  const links = new Map(nodes.map((node) => [node, new Map()]));
  for (const [a, b, given] of edges) {
    const weight = weighted ? given : 1;
    for (const [from, to] of undirected && a !== b
      ? [
          [a, b],
          [b, a],
        ]
      : [[a, b]]) {
      const earlier = links.get(from).get(to) ?? 0;
      links.get(from).set(to, keepDuplicates ? earlier + weight : Math.max(earlier, weight));
    }
  }
  const total = (values) => [...values].reduce((sum, value) => sum + value, 0);
  const jump = (node) => (personal ? (personal.get(node) ?? 0) / total(personal.values()) : 1 / nodes.length);
  let ranks = new Map(nodes.map((node) => [node, 1 / nodes.length]));
  for (let round = 0; round < iterations; round++) {
    const dangling = total(nodes.map((node) => (total(links.get(node).values()) === 0 ? ranks.get(node) : 0)));
    const next = new Map(nodes.map((node) => [node, (1 - damping + damping * dangling) * jump(node)]));
    for (const [from, targets] of links) {
      const outWeight = total(targets.values());
      for (const [to, weight] of outWeight ? targets : [])
        next.set(to, next.get(to) + (damping * ranks.get(from) * weight) / outWeight);
    }
    ranks = next;
  }
  return ranks;
}

/** The L1 distance between the command's rows and a map of ranks. It is NaN if the nodes differ. */
export function distance(rows, ranks) {
  return rows.length === ranks.size
    ? rows.reduce((sum, [node, rank]) => sum + Math.abs(rank - ranks.get(node)), 0)
    : Number.NaN;
}
