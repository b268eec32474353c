// Files that could be cut into pairs of names, but whose ranks would mean nothing.
import { BadText } from '../../lib/errors.ts';
import type { InputFile } from '../../lib/task/piece.ts';
import { evenness, isNumber } from '../tables/layout.ts';
import { listNames, type Table } from '../tables/table.ts';
import type { Columns } from './columns.ts';
import { bare, namedEnds } from './header.ts';
import type { GraphFile } from './links.ts';

const ANYWAY = 'If its first two columns are edges after all, pass --source-field 1 --target-field 2.';

/** Refuses a file that the user named. One that only lay beside the edges is skipped. */
export class NotEdges extends BadText {
  constructor(
    readonly problem: string,
    remedy: string,
  ) {
    super(`${problem}. ${remedy}`);
  }
}

function baseName({ path }: InputFile): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** What comes with a published graph. KONECT's archives hold `meta.NAME`, and its nodes' attributes in `ent.NAME`. */
export function companionProblem(file: InputFile): string | undefined {
  const isCompanion = /^(readme|licen[sc]e|copying|citation)\b|^(meta|ent)\.|\.(md|bib)$/i.test(baseName(file));
  return isCompanion && !file.isNamed
    ? 'by its name it only describes a graph, and it was not named as an input'
    : undefined;
}

export function warnOfName({ piece: { file }, warn }: GraphFile): void {
  const name = baseName(file);
  const isSuspect = /label|(^|[^a-z])(nodes|vertices|names)|feat|attribut|communit|cmty|circles|[_-]target\./i.test(
    name,
  );
  if (isSuspect && !file.isNamed && !/edge|link/i.test(name))
    warn('it was read as edges, though its name suggests facts about nodes. If so, name only the files of edges');
}

/** The first lines that are neither blank nor comments. */
export function firstLines(head: string, isLong: boolean): string[] {
  const lines = head.split('\n');
  if (isLong && lines.length > 1) lines.pop();
  return lines.filter((line) => /^\s*[^\s#%]/.test(line) && !/^sep=.\s*$/i.test(line)).slice(0, 200);
}

export function refuseProse(lines: string[], remedy: string): void {
  const isSentence = (line: string) =>
    !line.includes('\t') &&
    line.split(' ', 4).length === 4 &&
    /\p{L} \p{L}+ \p{Ll}{2,}[.?!]["”]?(\s|$)|\p{L} (the|of the|and the|is a) \p{Ll}/u.test(line.slice(0, 500));
  if (lines.filter(isSentence).length > lines.length / 4)
    throw new NotEdges('it looks like prose, and not like a graph', remedy);
}

export function refuseMisreading(file: GraphFile, table: Table, columns: Columns): void {
  const { text, options, warn } = file;
  const { names, rows, width } = columns;
  if (rows.length === 0 || (names && namedEnds(names))) return;
  const top = names ?? rows[0];
  if (/^(node)?id(id)?$/.test(bare(top[0] ?? '')) && /^(label|name|title)$/.test(bare(top[1] ?? '')))
    throw new NotEdges(`it is a table of nodes, with the columns ${listNames(top)}`, 'Name only the table of edges.');
  if (!table.dialect || text.isConverted) return;

  if (/^\s*(\{\s*"|\[\s*[[{]|<\?xml)/.test(text.head()))
    throw new NotEdges('it looks like JSON or XML of no known kind', 'Write its edges as CSV or as JSON lines.');
  const isEven = evenness(rows).rowCount === rows.length;
  if (!columns.hasAttributes && (table.dialect.separators[0] === ' ' || !isEven))
    refuseProse(firstLines(text.head(), text.isLong), ANYWAY);

  const isSquare =
    rows.length === width || (text.isLong && rows.length < width) || (rows.length === 200 && width > 200);
  const isMatrix =
    width > 2 &&
    isSquare &&
    isEven &&
    rows.every((row, at) => row.every(isNumber) && (width > 9 || Number(row[at]) === 0));
  if (isMatrix && options.graph !== 'edges') {
    const remedy = "Put the nodes' names in a first column and in a header, as pandas' to_csv does.";
    throw new BadText(`it looks like an adjacency matrix whose rows have no names. ${remedy} ${ANYWAY}`);
  }

  if (isEven || names || columns.hasAttributes || options.graph || options.weighted) return;
  const sources = new Set(columns.cells(0));
  const further = rows.flatMap((row) => row.slice(2)).filter(Boolean);
  const widths = new Set(rows.map((row) => row.findLastIndex(Boolean)));
  const areNodes = further.some((cell) => sources.has(cell)) || widths.size > 3;
  if (sources.size < rows.length || widths.size < 2 || further.length === 0 || !areNodes) return;
  const doubt = 'its lines differ in length, like those of an adjacency list';
  const remedy = 'If a line is a node and its neighbours, pass --graph adjacency; if it is one edge, --graph edges';
  // One more number may as well be a weight that some edges lack.
  if (Math.max(...widths) > 2 || !further.every(isNumber)) throw new BadText(`${doubt}. ${remedy}.`);
  warn(`${doubt}. ${remedy}`);
}
