import type { Format, Head } from '../input/format.ts';

const isNumbers = (text: string) => /^[\d \t]+$/.test(text);

/** SPMF's other databases, whose marks would be mined as items. */
export const SPMF_VARIANTS = [
  {
    name: 'an SPMF file of sequences',
    fits: (line: string) => /^[\d<]/.test(line) && / -1 +-2( +SUtility:\d+)?$/.test(line),
    remedy: "Millrace mines sets, not sequences. To take each as one basket, use sed -E 's/ -[12]//g'.",
  },
  {
    name: 'an SPMF file with utilities',
    fits(line: string) {
      const [items, total, utilities, more] = line.split(':');
      if (!utilities || more !== undefined || !isNumbers(items) || !/^-?[\d.]+$/.test(total)) return false;
      return /^[-\d. ]+$/.test(utilities) && items.trim().split(' ').length === utilities.trim().split(' ').length;
    },
    remedy: "Millrace counts baskets, not utilities. To keep only the items, use sed '/^[0-9]/s/:.*//'.",
  },
];

/** The whole lines of the head that are neither blank nor comments. */
function linesOf({ text, bytes }: Head): string[] {
  const lines = text.split(/[\r\n]/).slice(0, bytes.length > 4096 ? -1 : undefined);
  return lines.map((line) => line.trim()).filter((line) => line && !'#%'.includes(line[0]));
}

const SPMF: Format = {
  name: 'an SPMF file',
  holds: 'baskets',
  isText: true,
  reader: 'spmf',
  rows: 'csv',
  unit: 'basket',
  // Without @ lines it is a plain list, which may be split among tasks, or be a graph.
  matches(head) {
    if (!/^\s*[@#%\d]/.test(head.text) || !head.text.includes('@')) return false;
    const lines = linesOf(head);
    if (/^@(CONVERTED_FROM_|ITEM=\d+=)/.test(lines[0] ?? head.text)) return true;
    const baskets = lines.filter((line) => line[0] !== '@');
    return baskets.length < lines.length && baskets.every(isNumbers) && baskets.some((line) => line.includes(' '));
  },
};

const ARFF: Format = {
  name: 'an ARFF file',
  holds: 'baskets',
  isText: true,
  reader: 'arff',
  rows: 'csv',
  unit: 'instance',
  matches(head) {
    if (!/^\s*[@%]/.test(head.text)) return false;
    // Its notes may fill the head.
    const [first] = [...linesOf(head), ...linesOf({ ...head, text: head.bytes.toString('latin1') })];
    return first === undefined ? head.suffix === 'arff' : /^@relation\s/i.test(first);
  },
};

export const BASKET_FORMATS: Format[] = [
  ARFF,
  ...SPMF_VARIANTS.map(
    ({ name, fits, remedy }): Format => ({
      name,
      holds: 'baskets',
      isText: true,
      remedy,
      matches(head) {
        if (!/^\s*[@#%\d<]/.test(head.text) || !/:| -2/.test(head.text)) return false;
        const lines = linesOf(head).filter((line) => line[0] !== '@');
        return lines.every(fits) && lines.some((line) => line.includes(' '));
      },
    }),
  ),
  SPMF,
];
