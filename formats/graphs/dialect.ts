// How a graph file is laid out, judged from its head so that all of its splits agree.
import {
  isHeadedColumn,
  SEPARATOR_NAMES,
  SEPARATORS,
  type Separator,
  sampleOf,
  splitFields,
} from '../tables/separators.ts';
import type { GraphOptions } from './options.ts';

export interface Dialect {
  separators: string;
  separator: Separator;
  /** Lines down to and including the header. */
  headerLines: number;
  header?: string;
  columns: { source: number; target: number; weight: number };
  /** Of the first edge. */
  width: number;
}

const SOURCE =
  /^(source|src|from|start|origin|parent|citing|follower|(node|id|user|vertex)1|node)(node|page|url)?(id)?$/;
const TARGET =
  /^(target|dst|dest|destination|to|end|child|cited|followee|(node|id|user|vertex)2|neighbou?rs?)(node|page|url)?(id)?$/;
const WEIGHT = /^(weights?|value|count|cost)$/;

export const COMMENT_MARKS = '#%';

function findSeparator(lines: string[], isAdjacency: boolean): Separator {
  const rowsWith = (name: Separator) => lines.map((line) => splitFields(line, SEPARATORS[name])?.filter(Boolean) ?? []);
  // A comma in most rows may still be the decimal comma of a weight.
  const isWeightComma = rowsWith('space').every((row) => row.length > 2 && !`${row[0]}${row[1]}`.includes(','));
  const candidates = SEPARATOR_NAMES.filter(
    (name) =>
      !(name === 'tab' && isAdjacency) &&
      !(name === 'comma' && isWeightComma && !lines.some((line) => /,\D/.test(line))),
  );
  const counts = candidates.map((name) => rowsWith(name).filter((row) => row.length > 1).length);
  const most = Math.max(...counts);
  if (most === 0) return 'space';
  // In `a TAB b,c` a node with one neighbour has no comma.
  const listed = isAdjacency && candidates.find((name, index) => name !== 'space' && counts[index] > most / 4);
  return listed || candidates[counts.indexOf(most)];
}

export function findDialect(head: string, options: GraphOptions): Dialect {
  const { rows: sample, declared, declarationLines } = sampleOf(head, COMMENT_MARKS);
  const isAdjacency = options.graph === 'adjacency';
  const separator =
    options.separator ??
    declared ??
    findSeparator(
      sample.map(({ text }) => text),
      isAdjacency,
    );
  const separators = SEPARATORS[separator] + (isAdjacency && !options.separator ? '\t' : '');
  const rows = sample.map(({ text }) => splitFields(text, separators) ?? []);

  // A title may stand above the header.
  const first = Math.max(
    0,
    rows.slice(0, 20).findIndex((row) => row.filter(Boolean).length > 1),
  );
  const names = (rows[first] ?? []).map((name) => name.toLowerCase().replace(/[^a-z\d]/g, ''));
  const [source, target, weight] = [SOURCE, TARGET, WEIGHT].map((pattern) =>
    names.findIndex((name) => pattern.test(name)),
  );
  const isNamed = source >= 0 && target >= 0 && (first === 0 || !isAdjacency);
  const isUnlike = (column: number) => isHeadedColumn(rows, column);
  const isMatrixMarket = head.startsWith('%%MatrixMarket');
  const looksLikeHeader = isNamed || isMatrixMarket || (isUnlike(0) && isUnlike(1)) || (!isAdjacency && isUnlike(2));
  const headerRow = (options.header ? options.header === 'yes' : looksLikeHeader) ? (isNamed ? first : 0) : -1;
  const usesNames = isNamed && headerRow >= 0;
  return {
    separator,
    separators,
    headerLines: sample[headerRow]?.number ?? declarationLines,
    header: sample[headerRow]?.text,
    columns: usesNames
      ? {
          source,
          target,
          weight: weight >= 0 ? weight : ([0, 1, 2].find((at) => at !== source && at !== target) as number),
        }
      : { source: 0, target: 1, weight: 2 },
    width: rows[headerRow + 1]?.length ?? 2,
  };
}
