// What the first lines of a Matrix Market, KONECT or DIMACS file say about its graph.
import { BadText } from '../../lib/errors.ts';
import type { Format } from '../input/format.ts';
import { DIMACS, KONECT } from '../known/graphs.ts';
import type { GraphFile } from './links.ts';

export interface Declaration {
  isUndirected: boolean;
  /** Where sources and targets are separate sets of nodes, what their names start with. */
  prefixes?: [source: string, target: string];
  /** Nodes are numbered from 1 to these. */
  sizes?: [sources: number, targets: number];
  edgeCount?: number;
  /** Lines down to and including the one with the sizes. */
  headerLines: number;
  /** Whether its sizes bind. Other files are often rewritten under their old first lines, and only draw a warning. */
  isStrict: boolean;
  /** Why it cannot be read with weights. */
  unweighable?: string;
  commentMarks: string;
  /** The column of the source. */
  first: number;
}

export function declarationOf(format: Format, file: GraphFile): Declaration {
  const lines = file.text.head().split('\n');
  return format === KONECT ? konect(lines, file) : format === DIMACS ? dimacs(lines) : matrixMarket(lines, file);
}

function matrixMarket(lines: string[], { text, warn }: GraphFile): Declaration {
  const banner = /^%+ ?MatrixMarket.*/i.exec(lines[0])?.[0].toLowerCase() ?? '';
  const at = lines.findIndex((line) => /^\s*[^\s%#]/.test(line));
  const numbers = /^(\d+)\s+(\d+)\s+(\d+)$/
    .exec(lines[at]?.trim() ?? '')
    ?.slice(1)
    .map(Number);
  if (at < 0 && text.isLong)
    throw new BadText('its size line is not within its first 64 KiB. Shorten the comments above it.');
  if (at < 0) throw new BadText('it has no size line, so it is cut short. Copy the file again.');
  if (!numbers) warn('it has no size line, so nodes without edges are unknown');
  const isSquare = !numbers || numbers[0] === numbers[1];
  if (!isSquare) warn('the matrix is not square, so its rows and its columns are taken as separate nodes');
  const kind = /pattern|complex|skew-symmetric/.exec(banner)?.[0];
  return {
    isUndirected: /symmetric|hermitian/.test(banner) || !isSquare,
    prefixes: isSquare ? undefined : ['row:', 'column:'],
    sizes: numbers && [numbers[0], numbers[1]],
    edgeCount: numbers?.[2],
    headerLines: numbers ? at + 1 : 0,
    isStrict: true,
    // Some that say `pattern` have weights all the same.
    unweighable: kind && kind !== 'pattern' ? `a ${kind} matrix has entries that cannot be weights` : undefined,
    commentMarks: '%#',
    first: 0,
  };
}

function konect([first, second = '']: string[], { warn }: GraphFile): Declaration {
  const [, kind, weights] = first.trim().split(/[%\s]+/);
  const numbers = /^%\s*(\d+)\s+(\d+)\s+(\d+)\s*$/.exec(second)?.slice(1).map(Number);
  if (weights === 'dynamic') warn('an edge counts even if a later line removes it');
  const isBipartite = kind === 'bip';
  const most = numbers ? Math.max(numbers[1], numbers[2]) : 0;
  return {
    isUndirected: kind !== 'asym',
    prefixes: isBipartite ? ['left:', 'right:'] : undefined,
    sizes: numbers && (isBipartite ? [numbers[1], numbers[2]] : [most, most]),
    edgeCount: numbers?.[0],
    headerLines: numbers ? 2 : 1,
    isStrict: false,
    commentMarks: '%#',
    first: 0,
  };
}

function dimacs(lines: string[]): Declaration {
  const at = lines.findIndex((line) => line.startsWith('p'));
  const [, problem, nodeCount] = lines[at]?.trim().split(/\s+/) ?? [];
  return {
    isUndirected: problem === 'edge' || problem === 'col',
    sizes: [Number(nodeCount), Number(nodeCount)],
    // Those for colouring count each edge once or twice, as their authors saw fit.
    edgeCount: problem === 'sp' ? Number(lines[at].trim().split(/\s+/)[3]) : undefined,
    headerLines: at + 1,
    isStrict: true,
    commentMarks: 'cn',
    first: 1,
  };
}
