// How an adjacency list is written, and whether a file is one though nobody said so.
import { BadText } from '../../lib/errors.ts';
import type { Text } from '../input/text.ts';
import type { Table } from '../tables/table.ts';
import { SPACES } from './edge-table.ts';
import { isAdjacencyHeader } from './header.ts';
import type { GraphFile } from './links.ts';
import { EDGES_OR_ADJACENCY, firstLines, refuseProse } from './misreadings.ts';

export interface AdjacencyStyle {
  separators: string;
  /** What follows the node, if anything but a separator does. */
  mark?: string;
  /** Each list ends in -1. */
  isTerminated?: boolean;
  /** The neighbours are all in the second cell, with this between them. */
  listedBy?: string;
}

const BRACKETED = /^(?:\[(.*)\]|\{(.*)\})$/s;

export const linesOf = (text: Text) => firstLines(text.head(), text.isLong).map((line) => line.trim());

/** `b,c`, or a list as Python prints it. */
export function namesInList(list: string, separator: string): string[] {
  const inside = BRACKETED.exec(list)?.slice(1).join('');
  const names = (inside ?? list).split(separator).map((name) => name.trim());
  return names.map((name) => (inside ? name.replace(/^(['"])(.*)\1$/, '$2') : name)).filter(Boolean);
}

/** A lone node may go without the mark. */
function markOf(lines: string[]): string | undefined {
  const lists = lines.filter(
    (line, at) => /[\s:,]/.test(line) && (at > 0 || !isAdjacencyHeader(line.split(/[\s,;]+/), '')),
  );
  const isInAll = (pattern: RegExp) => lists.length > 0 && lists.every((line) => pattern.test(line));
  const isPartOfNames = lists.every((line) => line.endsWith(':') && /:\s/.test(line));
  if (isInAll(/^[^\t,;]*[^\t,;:]:(\s|$)/) && !isPartOfNames) return ':';
  // In `user:1 5` and `user:2 6`, what stands before the colon is no node.
  const nodes = new Set(lists.map((line) => line.split(':', 1)[0]));
  if (isInAll(/^[^\s:,;]+:(?!\/)[^:]*$/) && nodes.size === lists.length) return ':';
  return isInAll(/^[^\t,;]+\s->(\s|$)/) ? '->' : undefined;
}

function styleOfLines(text: Text): AdjacencyStyle {
  const lines = linesOf(text).map((line) => line.replace(/"[^"]*"/g, 'q'));
  const mark = markOf(lines);
  const lists = lines.filter((line) => /[\s,;]/.test(line));
  const isTabbed = lists.length > 0 && lists.every((line) => line.includes('\t'));
  const isListedBy = (separator: string) => {
    const count = lists.filter((line) => line.includes(separator)).length;
    // After a mark or a TAB, a node with one neighbour needs no separator.
    const spaced = lists.filter((line) => !line.includes(separator) && line.split(/\s+/, 3).length > 2);
    return count > lists.length / 4 || ((mark || isTabbed) && count > 0 && count >= spaced.length);
  };
  const listed = [';', ','].find(isListedBy);
  const hasSpacedNames = isTabbed && lists.some((line) => line.split('\t', 1)[0].trim().includes(' '));
  const separators = listed ? `${listed}\t` : hasSpacedNames && !mark ? '\t' : SPACES;
  return { separators, mark, isTerminated: mark !== undefined && lines.every((line) => /[\s:]-1$/.test(line)) };
}

/** For a table of two columns whose second seems to hold lists. It is sure if they list what the first column has. */
function styleOfCells({ dialect, sample, names }: Table): (AdjacencyStyle & { isSure: boolean }) | undefined {
  if (!dialect || dialect.separators === SPACES || sample.some(({ length }) => length > 2)) return undefined;
  const { separators } = dialect;
  const lists = sample.map(([, list = '']) => list);
  if (lists.length > 0 && lists.every((list) => BRACKETED.test(list)))
    return { separators, listedBy: ',', isSure: true };
  const nodes = new Set(sample.map(([node]) => node));
  const listedBy = [...',;| '].find((mark) => lists.some((list) => list.includes(mark)));
  if (!listedBy || nodes.size < sample.length || sample.some(([node]) => node.includes(listedBy))) return undefined;
  const isNode = (name: string) => nodes.has(name) || (/^\d+$/.test(name) && /^\d+$/.test(sample[0][0]));
  const several = lists.map((list) => namesInList(list, listedBy)).filter(({ length }) => length > 1);
  const isSure =
    /neighbo|adjacen|(links|friends|targets)$/i.test(names?.[1] ?? '') ||
    several.filter((list) => list.every(isNode)).length > several.length / 2;
  const isLikely = several.some((list) => list.some(isNode)) || lists.some((list) => /,\S/.test(list));
  return isSure || isLikely ? { separators, listedBy, isSure } : undefined;
}

/** `table` is the file, opened as edges. */
export function adjacencyStyle({ text, options }: GraphFile, table: Table): AdjacencyStyle {
  const style = styleOfLines(text);
  const cells = options.separator || style.mark ? undefined : styleOfCells(table);
  // Lines with a TAB may have more cells further on, and quoted names.
  const isCutAlready =
    cells?.separators === '\t' &&
    style.separators.includes(cells.listedBy ?? '') &&
    !/[[{]/.test(table.sample[0][1] ?? '');
  return cells?.isSure && !isCutAlready ? cells : style;
}

/** The style, if the file can be nothing else. */
export function plainlyAdjacency(file: GraphFile, table: Table): AdjacencyStyle | undefined {
  const { text, options, note, warn } = file;
  const lines = linesOf(text);
  if (styleOfLines(text).mark === ':' && lines.some((line) => /:(\s|$)/.test(line))) {
    const lists = lines.map((line) => line.split(/ ?:(?:\s+|$)/, 2));
    const nodes = new Set(lists.map(([node]) => node));
    const isNode = (name: string) => nodes.has(name.trim()) || (/^\d+$/.test(name) && /^\d+$/.test(lists[0][0]));
    if (!lists.some(([, list = '']) => [...list.split(','), ...list.split(/[\s,]+/)].some(isNode))) {
      refuseProse(lines, 'Name a file of edges.');
      throw new BadText(`each line starts with a name and a colon. ${EDGES_OR_ADJACENCY}.`);
    }
  } else {
    const style = styleOfCells(table);
    if (style && !style.isSure) warn(`its second column seems to hold lists. ${EDGES_OR_ADJACENCY}`);
    if (!style?.isSure) return undefined;
  }
  if (options.weighted) throw new BadText('it is an adjacency list, which has no weights. Leave out --weighted.');
  note('read as an adjacency list (--graph)');
  return adjacencyStyle(file, table);
}
