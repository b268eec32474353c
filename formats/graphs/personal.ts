// `--personalize`: the command reads the user's file once, and tasks get a side file of `node TAB share`.

import { excerpt, InputError } from '../../lib/errors.ts';
import { escapeField, unescapeField } from '../../lib/records/escape.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import { parseWeight, sum } from '../../lib/units.ts';
import { MOST_ROWS_ABOVE_HEADER } from '../documents/columns.ts';
import type { Listener } from '../input/format.ts';
import { readPersonalRows } from '../input/personal-files.ts';
import { cleanName, splitFields } from '../tables/separators.ts';

/** A weight follows a TAB. If every line ends in a number after a space, comma or semicolon, that is the weight. */
export async function readPersonalFile(path: string, listener: Listener, encoding?: string): Promise<string[]> {
  const all = await readPersonalRows(path, listener, encoding);
  const isHeading = (line: string) => /^\W*((node|id)\W+(weight|rank)\W*|sep=."?\s*)$/i.test(line);
  const above = all.slice(0, MOST_ROWS_ABOVE_HEADER + 1).findLastIndex(({ line }) => isHeading(line));
  const rows = all.slice(above + 1).filter(({ line }) => /[^\s,;]/.test(line));
  const hasWeights = (separator: string) =>
    rows.every(({ line }) => {
      const fields = splitFields(line, separator);
      return fields?.length === 2 && /^[-+.\d]/.test(fields[1]);
    });
  const separator = rows.some(({ cells }) => cells[1]) ? undefined : [';', ',', ' '].find(hasWeights);
  const weights = new Map<string, number>();
  for (const { line, cells, refuse } of rows) {
    const [node, text] = separator ? (splitFields(line, separator) as string[]) : cells.map(cleanName);
    const weight = text ? parseWeight(text) : 1;
    if (!node || node.includes('\0') || Number.isNaN(weight))
      refuse(`${excerpt(line)} is not a node with a weight of 0 or more.`);
    if (weights.has(node)) refuse(`${excerpt(node)} is listed twice. List it once.`);
    weights.set(node, weight);
  }
  const total = sum([...weights.values()]);
  if (!(total > 0 && total < Infinity))
    throw new InputError(`${path} gives no node a weight above 0. List at least one.`);
  return Array.from(weights, ([node, weight]) => `${escapeField(node)}\t${weight / total}`);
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
