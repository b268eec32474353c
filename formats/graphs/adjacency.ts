// Adjacency lists: `a b c`, `a: b c`, `a: b, c`, `a -> b c` or `a TAB b,c`.
import { BadText } from '../../lib/errors.ts';
import type { Text } from '../input/text.ts';
import { isHeadedColumn, type TableRules } from '../tables/layout.ts';
import { openTable } from '../tables/open.ts';
import type { Row } from '../tables/row.ts';
import type { Table } from '../tables/table.ts';
import { COMMENT_MARKS, SPACES } from './edge-table.ts';
import { isEdgeHeader } from './header.ts';
import type { GraphFile } from './links.ts';
import { firstLines, refuseProse } from './misreadings.ts';

export interface AdjacencyStyle {
  separators: string;
  /** What follows the node, if anything but a separator does. */
  mark?: string;
  /** Each list ends in -1. */
  isTerminated: boolean;
}

const linesOf = (text: Text) => firstLines(text.head(), text.isLong).map((line) => line.trim());
const withoutQuoted = (line: string) => line.replace(/"[^"]*"/g, 'q');

/** A lone node may go without the mark. One that no space follows must be the line's only colon, unlike those of `user:1`. */
function markOf(lines: string[]): string | undefined {
  const lists = lines.filter((line, at) => /[\s:,]/.test(line) && (at > 0 || !isEdgeHeader(line.split(/[\s,;]+/), '')));
  const isInAll = (pattern: RegExp) => lists.length > 0 && lists.every((line) => pattern.test(line));
  if (isInAll(/^[^\t,;]*[^\t,;:]:(\s|$)/) && !isInAll(/:\s.*:$/)) return ':';
  if (isInAll(/^[^\s:,;]+:(?!\/)[^:]*$/)) return ':';
  return isInAll(/^[^\t,;]+\s->(\s|$)/) ? '->' : undefined;
}

export function adjacencyStyle(text: Text): AdjacencyStyle {
  const lines = linesOf(text).map(withoutQuoted);
  const mark = markOf(lines);
  const lists = lines.filter((line) => /[\s,;]/.test(line));
  const isTabbed = lists.length > 0 && lists.every((line) => line.includes('\t'));
  const isListedBy = (separator: string) => {
    const having = lists.filter((line) => line.includes(separator));
    // After a mark or a TAB, a node with one neighbour needs no separator.
    const othersNeedNone = lists.every((line) => line.includes(separator) || line.split(/\s+/).length <= 2);
    return having.length > ((mark || isTabbed) && othersNeedNone ? 0 : lists.length / 4);
  };
  const listed = [';', ','].find(isListedBy);
  const hasSpacedNames = isTabbed && lists.some((line) => line.split('\t', 1)[0].trim().includes(' '));
  const separators = listed ? `${listed}\t` : hasSpacedNames && !mark ? '\t' : SPACES;
  return { separators, mark, isTerminated: mark !== undefined && lines.every((line) => /[\s:]-1$/.test(line)) };
}

/** The style, if a file that was not said to be an adjacency list can be nothing else. */
export function plainlyAdjacency(file: GraphFile, table: Table): AdjacencyStyle | undefined {
  const { text, options, note, warn } = file;
  const style = adjacencyStyle(text);
  const lines = linesOf(text).slice(table.names ? 1 : 0);
  const isMarked =
    style.mark === ':' &&
    lines.every((line) => /^[^\s:]+ ?:(\s|$)/.test(line) || !/[\s,]/.test(line)) &&
    lines.some((line) => /:(\s|$)/.test(line));
  const isTabbed =
    table.dialect?.separators === '\t' && table.sample.every((row) => row.length <= 2 && !/[ ,]/.test(row[0]));
  if (!isMarked && !isTabbed) return undefined;

  const lists = isMarked ? lines.map((line) => line.split(/ ?:(?:\s+|$)/, 2)) : table.sample;
  const nodes = new Set(lists.map(([node]) => node));
  const several = lists.map(([, list = '']) => list.split(/[ ,]+/)).filter(({ length }) => length > 1);
  if (!isMarked && several.length === 0) return undefined;
  const isNode = (name: string) => nodes.has(name) || (/^\d+$/.test(name) && /^\d+$/.test(lists[0][0]));
  const isSure = isMarked
    ? lists.some(([, list = '']) => list.split(/[\s,]+/).some(isNode))
    : nodes.size === lists.length && several.filter((names) => names.every(isNode)).length > several.length / 2;
  const remedy = 'If a line is a node and its neighbours, pass --graph adjacency; if it is one edge, --graph edges';
  if (isSure && options.weighted)
    throw new BadText('it is an adjacency list, which has no weights. Leave out --weighted.');
  if (isSure) note('read as an adjacency list (--graph)');
  else if (isMarked) {
    refuseProse(lines, 'Name a file of edges.');
    throw new BadText(`each line starts with a name and a colon. ${remedy}.`);
  } else if (lists.some(([, list = '']) => /,\S/.test(list)) || several.some((names) => names.some(isNode)))
    warn(`its second column seems to hold lists. ${remedy}`);
  return isSure ? style : undefined;
}

export async function readAdjacency(
  file: GraphFile,
  { separators, mark, isTerminated }: AdjacencyStyle,
): Promise<void> {
  const { text, options, links } = file;
  const rules: TableRules = {
    candidates: [separators],
    commentMarks: COMMENT_MARKS,
    holdsNames: true,
    isHeaderFirst: true,
    namesColumns: (row) => isEdgeHeader(row, text.head()),
    looksHeaded: (rows) => isHeadedColumn(rows, 0) && isHeadedColumn(rows, 1),
  };
  const table = openTable(text, rules, options);
  const lines = linesOf(text);
  const isBracketed = (line: string) =>
    /(^|[\s:,])"?[[{(].*[\]})]"?,?$/.test(line.slice(0, 200) + line.slice(-3)) && !/\p{L} \(/u.test(line);
  if (!table.dialect || lines.filter(isBracketed).length > lines.length / 2)
    throw new BadText('lists in brackets are not read. Write a line for each node, as `a: b c`, or one for each edge.');
  if (lines.length > 0 && !options.separator)
    refuseProse(lines, 'If it is an adjacency list after all, pass --separator.');
  if (table.names) file.note('its first row is taken as a header (--header)');

  await table.read((row) => {
    if (mark) splitAtMark(row, mark);
    if (row.isEmpty(0)) throw row.fault('does not start with a node.');
    const source = links.cell(row, 0);
    const count = row.count - Number(isTerminated && row.string(row.count - 1) === '-1');
    for (let column = 1; column < count; column++)
      if (!row.isEmpty(column)) links.link(source, links.cell(row, column), 1, false);
    links.endRow();
  });
}

/** The mark may lie inside the first cell, end it, or start the second. */
function splitAtMark(row: Row, mark: string): void {
  const [first, ...rest] = row.strings();
  const unquoted = (name: string) => name.trim().replace(/^"(.*)"$/, '$1');
  const at = [`${first} `.indexOf(`${mark} `), first.indexOf(mark)].find((place) => place >= 0);
  if (rest[0] === mark) row.assign([first, ...rest.slice(1)]);
  else if (at !== undefined)
    row.assign([unquoted(first.slice(0, at)), unquoted(first.slice(at + mark.length)), ...rest]);
  else if (rest.some(Boolean))
    throw row.fault(
      `has no "${mark}" after its node, unlike the first lines. Put a name that holds a space in double quotes.`,
    );
}
