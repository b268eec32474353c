import { choice, flag, type Values } from '../../lib/options.ts';
import type { Cut } from '../../lib/task/piece.ts';
import { decodesByLine } from '../input/sniff.ts';

const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', space: ' \t', pipe: '|' };
type Separator = keyof typeof SEPARATORS;
const SEPARATOR_NAMES = Object.keys(SEPARATORS) as Separator[];

const separatorChoice = choice(SEPARATOR_NAMES, 'What stands between cells (default: found from the first lines)');

function nameOf(character: string): Separator | undefined {
  return SEPARATOR_NAMES.find((name) => SEPARATORS[name][0] === character);
}

export const tableOptions = {
  separator: {
    ...separatorChoice,
    parse: (value: string) => separatorChoice.parse(value) ?? nameOf(value === '\\t' ? '\t' : value),
  },
  header: choice(['yes', 'no'], 'Whether the first row names the columns (default: found from the first lines)'),
  multiline: flag('Let quoted fields hold line ends, even if none does in the first lines'),
};

export type TableOptions = Values<typeof tableOptions>;

/** As a Dialect has them. */
export function separatorsOf(name: Separator): string {
  return SEPARATORS[name];
}

/** For a message: `comma`, or the character in quotes. */
export function describeSeparator(separators: string): string {
  return nameOf(separators[0]) ?? JSON.stringify(separators[0]);
}

/** A row that holds line ends cannot be found from the middle of a file. */
export function cutOfTable({ encoding = '', multiline }: { encoding?: string; multiline?: boolean }): Cut {
  return decodesByLine(encoding) && !multiline ? 'rows' : 'never';
}
