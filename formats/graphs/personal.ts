// `--personalize`: the command reads the user's file once, and tasks get a side file of `node TAB share`.
import { excerpt, InputError } from '../../lib/errors.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { parseWeight, sum } from '../../lib/units.ts';
import type { Listener } from '../input/format.ts';
import { BadRecord, type RecordText, readText } from '../input/read-text.ts';
import { filledCount, isHeadedColumn, type TableRules } from '../tables/layout.ts';
import { openTable } from '../tables/open.ts';
import { bare } from './header.ts';

const isNodeName = (name: string) => /^(node|id|nodeid|name|vertex|label|page|url)$/.test(bare(name));
const isWeightName = (name: string) => /^(weight|rank|pagerank|value|score|share|probability)$/.test(bare(name));
/** `#tag` may be a node. */
const isComment = (line: string) => /^\s*#(\s|$)/.test(line);
const isHeader = (row: string[]) => row.some(isNodeName) && row.some(isWeightName);

const RULES: TableRules = {
  candidates: ['\t', ';', ',', ' \t'],
  holdsNames: true,
  namesColumns: (row) => !isComment(row[0]) && isHeader(row),
  looksHeaded: (rows) => !isComment(rows[0][0]) && isHeadedColumn(rows, 1),
  /** A weight follows a TAB. If every line ends in a number after a space, comma or semicolon, that is the weight. */
  chooseSeparator(rowsBy) {
    const listed = (separators: string) =>
      rowsBy(separators).filter((row) => !isComment(row[0]) && /[^,;]/.test(row.join('')));
    if (listed('\t').some((row) => row[1])) return '\t';
    const hasWeight = (row: string[]) => filledCount(row) === 2 && /^[-+.\d]/.test(row[1]);
    const hasWeights = (rows: string[][]) =>
      rows.every(hasWeight) || (rows.length > 2 && rows.slice(1).every(hasWeight) && filledCount(rows[0]) === 2);
    return [';', ',', ' \t'].find((separators) => hasWeights(listed(separators))) ?? '\t';
  },
};

/** The nodes are escaped as fields. */
async function readWeights(text: RecordText, weights: Map<string, number>): Promise<void> {
  const table = openTable(text, RULES);
  const names = table.names ?? [];
  const nodeColumn = Math.max(0, names.findIndex(isNodeName));
  const namedWeight = names.findIndex(isWeightName);
  const weightColumn = namedWeight >= 0 || names.length > 2 || nodeColumn > 0 ? namedWeight : 1;
  await table.read((row) => {
    const line = row.written.toString();
    if (isComment(line) || !/[^\s,;]/.test(line)) return;
    const node = row.string(nodeColumn);
    const weight = weightColumn < 0 || row.isEmpty(weightColumn) ? 1 : parseWeight(row.string(weightColumn));
    if (!node || Number.isNaN(weight)) throw row.fault('is not a node with a weight of 0 or more.');
    if (weights.has(node))
      throw new BadRecord(row.line, `${excerpt(unescapeField(node))} is listed twice. List it once.`);
    weights.set(node, weight);
  });
}

export async function readPersonalFile(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const piece = localPiece({ file: { index: 0, id: path, path, isNamed: true } });
  // --encoding may be meant for other files; it applies here only if this one cannot be read without it.
  const read = async (encoding?: string) => {
    const weights = new Map<string, number>();
    await readText(piece, listener, { wants: 'table', encoding }, (text) => readWeights(text, weights));
    return weights;
  };
  const weights = await read().catch((error) => {
    if (encoding && error instanceof InputError) return read(encoding);
    throw error;
  });
  const total = sum([...weights.values()]);
  if (!(total > 0 && total < Infinity))
    throw new InputError(`${path} gives no node a weight above 0. List at least one.`);
  return Array.from(weights, ([node, weight]) => `${node}\t${weight / total}`);
}

export function readShares(path: string | undefined): [node: string, share: number][] {
  return path === undefined ? [] : readSideFile(path).map(([node, share]) => [node, Number(share)]);
}

export function notInGraph(field: string): InputError {
  const node = excerpt(unescapeField(field));
  return new InputError(
    `--personalize names ${node}, which is not in the graph. Remove it, or put a TAB before its weight.`,
  );
}
