// How a graph file is laid out, judged from its head so that all of its splits agree.
import type { GraphOptions, Separator } from './options.ts';
import { SEPARATOR_NAMES } from './options.ts';

export interface Dialect {
  /** The characters that end a field. With a space among them, a run of them counts as one. */
  separators: string;
  separator: Separator;
  /** Lines down to and including the header. */
  headerLines: number;
  header?: string;
  columns: { source: number; target: number; weight: number };
  /** Of the first edge. */
  width: number;
}

const SAMPLE_ROWS = 200;
const SEPARATORS: Record<Separator, string> = { tab: '\t', semicolon: ';', comma: ',', space: ' \t' };

const SOURCE =
  /^(source|src|from|start|origin|parent|citing|follower|(node|id|user|vertex)1|node)(node|page|url)?(id)?$/;
const TARGET =
  /^(target|dst|dest|destination|to|end|child|cited|followee|(node|id|user|vertex)2|neighbou?rs?)(node|page|url)?(id)?$/;
const WEIGHT = /^(weights?|value|count|cost)$/;
const NUMBER = /^[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function isComment(line: string): boolean {
  return /^\s*([#%]|$)/.test(line);
}

/** Returns undefined if a quote is never closed. A quote inside a name is an ordinary character. */
export function splitFields(line: string, separators: string): string[] | undefined {
  const isSpaced = separators.includes(' ');
  const isSeparator = (character: string) =>
    isSpaced ? /[ \t\u00a0]/.test(character) : separators.includes(character);
  const text = isSpaced ? line.trim() : line;
  const fields: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (at < text.length && /\s/.test(text[at]) && (isSpaced || !isSeparator(text[at]))) at++;
    let quoted = '';
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    const start = at;
    while (at < text.length && !isSeparator(text[at])) at++;
    fields.push((quoted + text.slice(start, at)).trim());
  }
  return fields;
}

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

export function findDialect(head: string, isWhole: boolean, options: GraphOptions): Dialect {
  const lines = head.split('\n').slice(0, isWhole ? undefined : -1);
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? '')?.[1];
  const sample = lines
    .map((text, index) => ({ text: text.replace(/\r$/, ''), number: index + 1 }))
    .filter(({ text, number }) => !isComment(text) && !(declared && number === 1) && /[^\s,;]/.test(text))
    .slice(0, SAMPLE_ROWS);
  const isAdjacency = options.graph === 'adjacency';
  const separator =
    options.separator ??
    SEPARATOR_NAMES.find((name) => SEPARATORS[name][0] === declared) ??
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
  const isUnlike = (column: number) =>
    rows.length > 2 && rows.every((row, index) => row[column] && NUMBER.test(row[column]) === index > 0);
  const isMatrixMarket = lines[0]?.startsWith('%%MatrixMarket');
  const looksLikeHeader = isNamed || isMatrixMarket || (isUnlike(0) && isUnlike(1)) || (!isAdjacency && isUnlike(2));
  const headerRow = (options.header ? options.header === 'yes' : looksLikeHeader) ? (isNamed ? first : 0) : -1;
  const usesNames = isNamed && headerRow >= 0;
  return {
    separator,
    separators,
    headerLines: sample[headerRow]?.number ?? (declared ? 1 : 0),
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
