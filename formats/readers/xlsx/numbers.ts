// A cell's number as text. Only its style tells whether it is a date.
import { readList, type Workbook } from './workbook.ts';

export type NumberWriter = (written: string) => string;

const DAY_MS = 86_400_000;
const LAST_DAY = 2_958_465;
/** What Excel keeps of a number. Further digits are the noise of binary fractions. */
const SHOWN_DIGITS = 15;

/** Formats that have a number and no code, each as a code of its kind. Some are dates in East Asia and Thailand. */
function builtInCode(id: number): string {
  const isAmong = (...ranges: [number, number][]) => ranges.some(([least, most]) => id >= least && id <= most);
  if (id === 46 || id === 79) return '[h]';
  if (isAmong([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return 'h';
  return isAmong([14, 22], [27, 36], [50, 58], [71, 81]) ? 'd' : '';
}

export function plainNumber(written: string): string {
  if (/^-?\d+$/.test(written)) return written;
  const value = Number(written);
  if (!Number.isFinite(value)) return written;
  return Number.isInteger(value) && Math.abs(value) < 1e21
    ? String(value)
    : String(Number(value.toPrecision(SHOWN_DIGITS)));
}

/** Without its zone, and without thousandths if there are none. */
function isoTime(ms: number): string {
  return new Date(ms).toISOString().replace(/(\.000)?Z/, '');
}

function writerFor(code: string, countsFrom1904: boolean): NumberWriter {
  // Postcodes and article numbers keep their zeros.
  if (/^0{2,30}$/.test(code))
    return (written) => plainNumber(written).replace(/^\d+$/, (digits) => digits.padStart(code.length, '0'));
  const letters = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '')
    .split(';')[0];
  if (!/[dmyhs]/i.test(letters)) return plainNumber;
  const isDuration = letters.includes('[');
  const isTimeOfDay = /[hs]/i.test(letters) && !/[dy]/i.test(letters);
  return (written) => {
    const days = Number(written);
    if (!(days >= 0 && days <= LAST_DAY)) return plainNumber(written);
    const ms = Math.round(days * DAY_MS);
    if (isDuration) return String(Math.floor(ms / 3_600_000)).padStart(2, '0') + isoTime(ms).slice(13);
    if (days < 1 && (isTimeOfDay || !countsFrom1904)) return isoTime(ms).slice(11);
    // Excel counts a 29 February 1900 that never was.
    const origin = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
    return isoTime(origin + ms).replace(/T00:00:00$/, '');
  };
}

/** One for each style, by its number. */
export async function readNumberWriters({ styles, countsFrom1904 }: Workbook): Promise<NumberWriter[]> {
  const codes = new Map<number, string>();
  const formatIds: number[] = [];
  let list = '';
  await readList(styles, (name, { numFmtId, formatCode = '' }) => {
    if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
    else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
    else if (name === 'xf' && list === 'cellXfs') formatIds.push(Number(numFmtId));
  });
  const writers = new Map(
    [...new Set(formatIds)].map((id) => [id, writerFor(codes.get(id) ?? builtInCode(id), countsFrom1904)]),
  );
  return formatIds.map((id) => writers.get(id) as NumberWriter);
}
