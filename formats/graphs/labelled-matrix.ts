// An adjacency matrix whose rows and columns bear the nodes' names, as pandas, R and Gephi write it.
import { excerpt } from '../../lib/errors.ts';
import { parseWeight } from '../../lib/units.ts';
import { isNumber } from '../tables/layout.ts';
import type { Table } from '../tables/table.ts';
import type { Columns } from './columns.ts';
import { type GraphFile, noteUnusedWeights, WEIGHT_REMEDY } from './links.ts';

const isEntry = (cell: string) => cell === '' || isNumber(cell);

export function isLabelledMatrix({ names, rows }: Columns): boolean {
  if (!names || names.length < 3 || rows.length === 0) return false;
  const isRowOf = (row: string[], at: number) => row[0] === names[at + 1] && row.length === names.length;
  // `,0,1` is also how pandas heads an edge list whose columns have no names.
  const isDoubtful = names.length <= 4 && names[1] === '0' && rows.length !== names.length - 1;
  return !isDoubtful && rows.every((row, at) => isRowOf(row, at) && row.slice(1).every(isEntry));
}

export async function readLabelledMatrix(file: GraphFile, table: Table, names: string[]): Promise<void> {
  const { options, links, note } = file;
  note('read as an adjacency matrix, with edges from each row to the columns where it is not 0');
  if (table.sample.some((row) => row.slice(1).some((cell) => Number(cell) !== 0 && Number(cell) !== 1)))
    noteUnusedWeights(file);
  const known = new Set(names.slice(1).filter(Boolean));
  await table.read((row) => {
    if (row.count !== names.length || !known.has(row.string(0)))
      throw row.fault("is not a row of the matrix. Give it one of the header's nodes, and a cell for each of them.");
    const entries = row.strings();
    const weights = entries.map((entry, at) => (at === 0 || entry === '' ? 0 : parseWeight(entry)));
    const bad = weights.findIndex((weight, at) => Number.isNaN(weight) || (weight > 0 && !names[at]));
    if (bad >= 0) throw row.fault(`has the entry ${excerpt(entries[bad])}. ${WEIGHT_REMEDY}`);
    const source = links.cell(row, 0);
    weights.forEach((weight, at) => {
      if (weight > 0) links.link(source, links.named(names[at]), options.weighted ? weight : 1, false);
    });
    links.endRow();
  });
}
