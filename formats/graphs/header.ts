// What the names in an edge table's header say.

/** The surest first, since a table with `source` and `target` may give times as `start` and `end`. */
const SOURCE_WORDS = ['source|src|from', 'origin|parent|citing|follower', 'start|node'];
const TARGET_WORDS = ['target|dst|dest|destination|to', 'child|cited|followee|followed', 'end|neighbou?rs?'];
const whole = (words: string) => new RegExp(`^(${words})(node|page|url|vertex)?(id|name)?$`);
const [SOURCES, TARGETS] = [SOURCE_WORDS.map(whole), TARGET_WORDS.map(whole)];
/** Ordinary words, which are names of columns only when both are there. */
const ONLY_TOGETHER = [
  ['sender', 'recipient|receiver'],
  ['caller', 'callee'],
  ['subject', 'object'],
  ['head', 'tail'],
].map((pair) => pair.map(whole));

const OPPOSITES = [
  ['source', 'target'],
  ['source', 'destination'],
  ['source', 'dest'],
  ['src', 'dst'],
  ['from', 'to'],
  ['origin', 'destination'],
  ['origin', 'dest'],
  ['start', 'end'],
  ['1', '2'],
  ['a', 'b'],
];
const MEASURE = /^(time|date|at|year|day|hour|timestamp|lat|lon|lng|latitude|longitude|port|type|score|x|y)$/;
const NUMBERED_THING =
  /^(V|X|Var|([Nn]ode|[Ii]d|ID|[Uu]ser|[Vv]ertex|[Pp]rotein|[Gg]ene|[Pp]erson|[Cc]haracter|[Nn]ame|[Aa]uthor|[Ii]tem|[Ww]ord|NODE|USER|VERTEX)[ _.-]?(?:[Ii]d)?[ _.-]?)1([ _.-]?([Ii][Dd]|url|page))?$/;

const COMMON_HEADING =
  /^(id|date|name|label|text|type|weight|source|target|node|person|friend|user|item|page|link|url|author|paper|actor|movie|winner|loser|hero|comic|employee|manager)s?(id|name)?$/;

/** `start.html end.html`, as `millrace links` writes it, is an edge. */
const PAGE_FILE = /\.(x?html?|md|markdown)$/i;

const WEIGHTS = [/^(edge)?weights?$/, /^(value|count|cost)$/];

export type Ends = [source: number, target: number];

export function bare(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

function findColumn(names: string[], patterns: RegExp[]): number {
  const bareNames = names.map(bare);
  return patterns.map((pattern) => bareNames.findIndex((name) => pattern.test(name))).find((at) => at >= 0) ?? -1;
}

export const sourceColumn = (names: string[]) => findColumn(names, SOURCES);
export const targetColumn = (names: string[]) => findColumn(names, TARGETS);
export const weightColumn = (names: string[]) => findColumn(names, WEIGHTS);

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z\d])|([A-Z])(\d)/g, '$1$3 $2$4')
    .toLowerCase()
    .split(/[\s_.:()-]+/)
    .filter(Boolean);
}

/** Such as `from_address` and `to_address`, or `userA` and `userB`. */
function oppositeColumns(names: string[], opposites: string[][]): Ends[] {
  const words = names.slice(0, 200).map(wordsOf);
  const spelled = words.map((parts) => parts.join(' '));
  return opposites.flatMap(([one, other]) =>
    words.flatMap((parts, source): Ends[] => {
      if (parts.length < 2 || !parts.includes(one) || parts.some((part) => MEASURE.test(part))) return [];
      const target = spelled.indexOf(parts.map((part) => (part === one ? other : part)).join(' '));
      return target < 0 ? [] : [[source, target]];
    }),
  );
}

function wholeNames(names: string[]): Ends | undefined {
  const together = ONLY_TOGETHER.map((pair) => pair.map((pattern) => findColumn(names, [pattern])) as Ends);
  const ends: Ends = [sourceColumn(names), targetColumn(names)];
  return [ends, ...together].find(([source, target]) => source >= 0 && target >= 0);
}

/** The ends, if the names of a known header tell them. */
export function namedEnds(names: string[]): Ends | undefined {
  const pairs = [oppositeColumns(names, OPPOSITES.slice(0, -2)), oppositeColumns(names, OPPOSITES.slice(-2))];
  const likeliest = pairs.find(({ length }) => length > 0);
  // A third of the kind, as in V1, V2, V3, shows that columns are merely counted.
  const isCounted = likeliest === pairs[1] && oppositeColumns(names, [['2', '3']]).length > 0;
  return wholeNames(names) ?? (likeliest?.length === 1 && !isCounted ? likeliest[0] : undefined);
}

/** Whether a row is a header by its words alone. `node1 node2` is an edge if the text goes on to other such names. */
function isEdgeHeader(row: string[], head: string): boolean {
  if (row.some((cell) => PAGE_FILE.test(cell))) return false;
  if (wholeNames(row)) return true;
  const countOf = (start: string, next: RegExp) =>
    head.split(start).filter((rest, at) => at > 0 && next.test(rest)).length;
  const [[source] = []] = oppositeColumns(row, OPPOSITES.slice(0, -2));
  if (source !== undefined) return row.every((cell) => /^[\w .:()-]*$/.test(cell)) && countOf(row[source], /^/) === 1;
  return row.some((cell) => {
    const stem = NUMBERED_THING.exec(cell)?.[1];
    if (!stem || !row.includes(cell.replace('1', '2'))) return false;
    return countOf(stem, /^\d/) === row.filter((other) => other.startsWith(stem)).length;
  });
}

export function isAdjacencyHeader(row: string[], head: string): boolean {
  const isListed = /^(node|id|source|page|vertex|user)(id)? (outlinks|links|friends|targets|adjacen\w+)$/.test(
    row.map(bare).join(' '),
  );
  return isListed || isEdgeHeader(row, head);
}

/** Words that head columns. They may be nodes too, but those would turn up again. */
export function isCommonHeading(name: string): boolean {
  return COMMON_HEADING.test(bare(name));
}
