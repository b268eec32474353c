import type { Format, Head } from '../input/format.ts';

function graph(name: string, matches: Format['matches'], more: Partial<Format> = {}): Format {
  return { name, holds: 'graph', isText: true, matches, ...more };
}

/** Its reader writes what formats/graphs/converted.ts reads. */
function converted(reader: string): Partial<Format> {
  return { reader, unit: 'record' };
}

/** The text from the first line that is neither blank nor starts with one of these marks. */
function pastComments({ text }: Head, ...marks: string[]): string {
  let rest = text.trimStart();
  while (marks.some((mark) => rest.startsWith(mark))) {
    const end = rest.startsWith('/*') ? rest.indexOf('*/') + 2 : rest.indexOf('\n') + 1;
    rest = end > 1 ? rest.slice(end).trimStart() : '';
  }
  return rest;
}

function rootIs(name: string): Format['matches'] {
  const root = new RegExp(`^<(\\w+:)?${name}[\\s>]`);
  return ({ text, bytes }) => {
    if (!/^\s*</.test(text)) return false;
    // A licence may fill the text.
    const start = (text.includes('<!--') && !bytes.includes(0) ? bytes.toString() : text).split('<!--');
    const tags = start.map((part, at) => (at > 0 ? part.slice(`${part}-->`.indexOf('-->')) : part)).join('');
    return root.test(tags.slice(tags.search(/<\w/)));
  };
}

const encodingOf = ({ text }: Head) => /^<\?xml[^>]{0,80} encoding=["']([\w-]+)/.exec(text)?.[1];

function byNetworkx(read: string, to = 'graphml'): Partial<Format> {
  return {
    remedy: `Convert it: python -c "import networkx as nx; nx.write_${to}(nx.${read}('FILE'), 'out.${to}')".`,
  };
}

export const KONECT = graph('a KONECT edge list', ({ text }) => /^% ?(sym|asym|bip)( [a-z]+)?[ \t]*\r?\n/.test(text));

export const DIMACS = graph('a DIMACS graph', ({ text, bytes }) => {
  if (!/^[cp]\s/.test(text)) return false;
  const lines = bytes.toString('latin1').split('\n', 1000);
  return /^p (sp|edge|col|max)\s+\d+\s+\d+\s*$/.test(lines.find((line) => /^[^c\s]/.test(line)) ?? '');
});

export const GRAPH_FORMATS: Format[] = [
  graph(
    'a dense Matrix Market file',
    ({ text }) => /^%%? ?MatrixMarket\s+matrix\s+array/i.test(text),
    converted('matrix-array'),
  ),
  graph(
    'a Matrix Market file',
    (head) =>
      /^%%? ?MatrixMarket\s/i.test(head.text) ||
      (head.suffix === 'mtx' && /^(\d+) +\1 +\d+\s*\n/.test(pastComments(head, '%'))),
  ),
  KONECT,
  DIMACS,
  graph(
    'a Pajek network',
    (head) =>
      /^(\*network\b.*\s+)?\*vertices[ \t]+\d/i.test(pastComments(head, '%', '/*')) ||
      (/^(net|paj)$/.test(head.suffix) && /^\*(network|arcs|edges)/i.test(pastComments(head, '%'))),
    converted('pajek'),
  ),
  graph(
    'a GML graph',
    (head) =>
      /^([A-Za-z]+[ \t]+("[^"]*"|[\d.]+)\s+){0,8}graph\s*\[\s*(#|\]|[A-Za-z]\w*\s*[-\d"[])/.test(
        pastComments(head, '#'),
      ),
    converted('gml'),
  ),
  graph('a GraphML graph', rootIs('graphml'), { ...converted('graphml'), encodingOf }),

  graph('a GEXF graph', rootIs('gexf'), byNetworkx('read_gexf', 'gml')),
  graph(
    'a DOT graph',
    (head) => /^(strict\s+)?(di)?graph(\s+("[^"\n]*"|[\w.]+))?\s*\{/i.test(pastComments(head, '//', '/*', '#')),
    byNetworkx('nx_pydot.read_dot'),
  ),
  graph(
    'a graph in node-link JSON',
    ({ text }) =>
      /^\s*\{\s*"(directed|multigraph|graph|nodes|links|edges)"\s*:/.test(text) &&
      /"(nodes|links)"\s*:\s*\[/.test(text) &&
      !/\}\r?\n\{/.test(text),
    {
      remedy: `Take its edges out as JSON lines: jq -c '(.links // .edges)[]' FILE > edges.jsonl. Then pass --undirected if they are.`,
    },
  ),
  graph('a GDF graph', ({ text }) => /^nodedef>/i.test(text), {
    remedy: `Take its edges out: sed '1,/^edgedef>/d' FILE > edges.csv. Then pass --source-field 1 --target-field 2, and --undirected if they are.`,
  }),
  graph('a LEDA graph', (head) => pastComments(head, '#').startsWith('LEDA.GRAPH'), byNetworkx('read_leda')),
  graph(
    'a graph6 or sparse6 file',
    ({ text, suffix }) => /^>>(graph|sparse)6<</.test(text) || suffix === 'g6' || suffix === 's6',
    {
      remedy: `${byNetworkx('read_graph6').remedy} For sparse6, use read_sparse6.`,
    },
  ),
  graph('a UCINET DL file', ({ text }) => /^dl[\s,]+(n|nr|nm)\s*=\s*\d/i.test(text), {
    remedy: `Convert it to Pajek: python -c "import igraph; igraph.Graph.Read_DL('FILE').write_pajek('out.net')".`,
  }),
  graph('an LGL graph', ({ text, suffix }) => suffix === 'lgl' && text.startsWith('#'), {
    remedy: `Convert it: awk '/^#/ { node = $2; next } NF { print node, $0 }' FILE > edges.txt. Then pass --undirected.`,
  }),
  graph('a METIS graph', isMetis, {
    remedy: `If it has no weights, number its lines: grep -v '^%' FILE | awk 'NR > 1 { print NR - 1, $0 }' > out.txt. Then pass --graph adjacency.`,
  }),
  graph(
    'RDF in N-Triples or Turtle',
    (head) =>
      head.suffix === 'ttl' ||
      /^(@prefix\s+[\w-]*:\s*<|@base\s+<|(<[^\s>]+>|_:\S+)\s+<\w+:[^\s>]+>\s+[<"_].*\.\s*(\n|$))/.test(
        pastComments(head, '#'),
      ),
    {
      remedy: `Take out the links between resources: rdfpipe -o nt FILE | awk '$3 !~ /^"/ { print $1, $3 }' > edges.txt. rdfpipe comes with Python's rdflib.`,
    },
  ),
];

/** Its counts of nodes and edges, and then a line of neighbours for each node. An edge list may have the same suffix. */
function isMetis(head: Head): boolean {
  if (head.suffix !== 'graph' && head.suffix !== 'metis') return false;
  const [first, ...rest] = pastComments(head, '%').split('\n').slice(0, -1);
  const counts = /^(\d+) +\d+( +[01]{1,3}( +\d+)?)?\s*$/.exec(first ?? '');
  const isSized = rest.length === Number(counts?.[1]) || head.bytes.length > head.text.length;
  const widths = new Set(rest.map((line) => line.trim().split(/\s+/).length));
  const isUnlikeEdges = widths.size > 1 || Math.max(...widths) > 3 || rest.length === Number(counts?.[1]);
  return counts !== null && isSized && isUnlikeEdges && rest.every((line) => /^[\d\s]*$/.test(line));
}
