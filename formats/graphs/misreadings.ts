// Files that could be cut into pairs of names, but whose ranks would mean nothing.
import { BadText } from '../../lib/errors.ts';
import type { InputFile } from '../../lib/task/piece.ts';
import { evenness, isNumber } from '../tables/layout.ts';
import { listNames, type Table } from '../tables/table.ts';
import { type Columns, hasArrows } from './columns.ts';
import { bare, namedEnds } from './header.ts';
import type { GraphFile } from './links.ts';

export const EDGES_OR_ADJACENCY =
  'If a line is a node and its neighbours, pass --graph adjacency; if it is one edge, --graph edges';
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

/** Titles have small words too, so among rows of one width only whole sentences count. */
export function refuseProse(lines: string[], remedy: string, isEven = false): void {
  const isSentence = (line: string) => /\p{L} \p{L}+ \p{Ll}{2,}[.?!]["”]?(\s|$)/u.test(line);
  const isWordy = (line: string) => (line.match(/ (the|of|and|to|in|is|that|or|it|was)(?= )/gi)?.length ?? 0) > 1;
  const written = lines.map((line) => line.slice(0, 500)).filter((line) => !/\t|[,;|][^\s\d”]/.test(line));
  if (written.filter((line) => isSentence(line) || (!isEven && isWordy(line))).length > lines.length / 4)
    throw new NotEdges('it looks like prose, and not like a graph', remedy);
}

export function refuseMisreading(file: GraphFile, table: Table, columns: Columns): void {
  const { text, options } = file;
  const { names, rows, width } = columns;
  if (rows.length === 0 || (names && namedEnds(names))) return;
  const top = names ?? rows[0];
  if (/^(node)?id(id)?$/.test(bare(top[0] ?? '')) && /^(label|name|title)$/.test(bare(top[1] ?? '')))
    throw new NotEdges(`it is a table of nodes, with the columns ${listNames(top)}`, 'Name only the table of edges.');
  if (names?.slice(0, 2).some((name) => /^(text|body|contents?)$/.test(bare(name))))
    throw new NotEdges(`it is a table of documents, with the columns ${listNames(names)}`, ANYWAY);
  if (!table.dialect || text.isConverted) return;

  if (/^\s*(\{\s*"|\[\s*[[{]|<\?xml)/.test(text.head()))
    throw new NotEdges('it looks like JSON or XML of no known kind', 'Write its edges as CSV or as JSON lines.');
  const isEven = evenness(rows).rowCount === rows.length;
  const lines = firstLines(text.head(), text.isLong);
  const isSpaced = table.dialect.separators[0] === ' ';
  if (!columns.hasAttributes && !(isEven && text.head().trimStart().startsWith('"')))
    refuseProse(lines, ANYWAY, isEven && !isSpaced);
  if (
    lines.length > 0 &&
    lines.every((line) => /^\s*(\([^()]*,[^()]*\)|\[[^\]]*,[^\]]*\]),?\s*$|^\s*\S+ (->|--) \S+;\s*$/.test(line))
  )
    throw new BadText(`its edges are written as code. Remove the punctuation first: tr -d '()[];' < FILE > edges.txt.`);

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

  if (!names && !columns.hasAttributes && !options.graph && !options.weighted) doubtEdges(file, columns);
}

/** Lines that may be nodes with their neighbours. */
function doubtEdges({ warn }: GraphFile, columns: Columns): void {
  const { rows } = columns;
  const sources = new Set(columns.cells(0));
  const further = rows.flatMap((row) => row.slice(2)).filter(Boolean);
  const widths = new Set(rows.map((row) => row.findLastIndex(Boolean)));
  const areNodes = further.some((cell) => sources.has(cell)) || widths.size > 3;
  if (sources.size < rows.length || further.length === 0 || !areNodes) return;
  if (widths.size === 1) {
    if (!further.every(isNumber) && !hasArrows(rows)) warn(`its later columns hold nodes too. ${EDGES_OR_ADJACENCY}`);
    return;
  }
  const doubt = 'its lines differ in length, like those of an adjacency list';
  // One more number may as well be a weight that some edges lack.
  if (Math.max(...widths) > 2 || !further.every(isNumber)) throw new BadText(`${doubt}. ${EDGES_OR_ADJACENCY}.`);
  warn(`${doubt}. ${EDGES_OR_ADJACENCY}`);
}
