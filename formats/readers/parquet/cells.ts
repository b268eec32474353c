// Writes a value of each of Parquet's types as JSON.
import { isUtf8 } from 'node:buffer';
import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import type { Span } from '../../../lib/bytes/span.ts';
import { appendQuoted } from '../json/strings.ts';
import { damaged } from './faults.ts';

export type CellWriter = (out: Span, view: DataView, start: number, end: number) => void;
type ToJson = (view: DataView, start: number, end: number) => string;

const DAY_MS = 86_400_000;
const JULIAN_DAY_OF_1970 = 2_440_588n;
const DECIMALS_OF_UNIT: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const MOST_DECIMALS = 1000;

function bytesOf(view: DataView, start: number, end: number): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + start, end - start);
}

function integer(view: DataView, start: number, end: number): string {
  const low = view.getInt32(start, true);
  return String(
    end - start === 4 || view.getInt32(start + 4, true) === low >> 31 ? low : view.getBigInt64(start, true),
  );
}

function bigEndianInteger(view: DataView, start: number, end: number): string {
  return String(BigInt.asIntN(8 * (end - start), BigInt(`0x0${bytesOf(view, start, end).toString('hex')}`)));
}

function decimal(whole: string, scale: number): string {
  if (whole[0] === '-') return `-${decimal(whole.slice(1), scale)}`;
  const digits = whole.padStart(scale + 1, '0');
  return scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : whole;
}

function double(value: number): string {
  return Number.isNaN(value) ? 'null' : Number.isFinite(value) ? String(value) : `"${value}"`;
}

/** With the fewest digits that give the same 32 bits. */
function float(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return double(short);
  }
  return double(Number(value.toPrecision(9)));
}

/** Without its zone. Undefined beyond the calendar, where databases put their "infinity". */
function isoTime(ticks: bigint, decimals: number): string | undefined {
  const perSecond = 10n ** BigInt(decimals);
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const seconds = new Date(Number((ticks - fraction) / perSecond) * 1000).toJSON()?.slice(0, -5);
  return seconds && seconds + `.${String(fraction).padStart(decimals, '0')}`.replace(/\.?(000)*$/, '');
}

function timeToJson({ type, logical_type: logical, converted_type: converted }: SchemaElement): ToJson | undefined {
  const quoted = (text: string | undefined, zone = '') => (text ? `"${text}${zone}"` : 'null');
  if (type === 'INT96') {
    return (view, at) => {
      const days = BigInt(view.getInt32(at + 8, true)) - JULIAN_DAY_OF_1970;
      return quoted(isoTime(days * BigInt(DAY_MS * 1e6) + view.getBigInt64(at, true), 9));
    };
  }
  if (converted === 'DATE' || logical?.type === 'DATE')
    return (view, at) => quoted(new Date(view.getInt32(at, true) * DAY_MS).toJSON()?.split('T')[0]);
  const isTimed = logical?.type === 'TIME' || logical?.type === 'TIMESTAMP';
  const [kind, unit] = isTimed ? [logical.type, logical.unit] : (converted?.split('_') ?? []);
  if (kind !== 'TIME' && kind !== 'TIMESTAMP') return undefined;
  const zone = isTimed && !logical.isAdjustedToUTC ? '' : 'Z';
  return (view, start, end) => {
    const text = isoTime(BigInt(integer(view, start, end)), DECIMALS_OF_UNIT[unit]);
    return kind === 'TIME' ? quoted(text?.split('T')[1]) : quoted(text, zone);
  };
}

/** Undefined for text and other bytes. */
function toJsonOf(element: SchemaElement): ToJson | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  const isInteger = type === 'INT32' || type === 'INT64';
  if (logical?.type === 'DECIMAL' || converted === 'DECIMAL') {
    const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
    if (scale > MOST_DECIMALS) throw damaged('a column has too many decimals');
    const whole = isInteger ? integer : bigEndianInteger;
    return (view, start, end) => decimal(whole(view, start, end), scale);
  }
  if (converted?.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned))
    return (view, at) => String(type === 'INT32' ? view.getUint32(at, true) : view.getBigUint64(at, true));
  if (isInteger || type === 'INT96') return timeToJson(element) ?? integer;
  if (type === 'BOOLEAN') return (view, at) => (view.getUint8(at) ? 'true' : 'false');
  if (type === 'DOUBLE') return (view, at) => double(view.getFloat64(at, true));
  if (type === 'FLOAT') return (view, at) => float(view.getFloat32(at, true));
  if (logical?.type === 'FLOAT16') return (...place) => float(parseFloat16(bytesOf(...place)) as number);
  if (logical?.type === 'UUID')
    return (...place) =>
      bytesOf(...place)
        .toString('hex')
        .replace(/(.{8})(.{4})(.{4})(.{4})(.*)|.*/, '"$1-$2-$3-$4-$5"');
  if (converted !== 'INTERVAL') return undefined;
  return (view, at) =>
    `"P${view.getUint32(at, true)}M${view.getUint32(at + 4, true)}DT${view.getUint32(at + 8, true) / 1000}S"`;
}

/** `warn` is told once of values that are not UTF-8. */
export function cellWriter(element: SchemaElement, warn: (problem: string) => void): CellWriter {
  const toJson = toJsonOf(element);
  if (toJson) return (out, view, start, end) => out.appendText(toJson(view, start, end));
  const isText = element.converted_type === 'UTF8' || element.logical_type?.type === 'STRING';
  let hasWarned = false;
  return (out, view, start, end) => {
    if (isShortAscii(view, start, end) || isUtf8(new Uint8Array(view.buffer, view.byteOffset + start, end - start)))
      return appendQuoted(out, view, start, end);
    if (!hasWarned)
      warn(
        isText
          ? 'has bytes that are not UTF-8; they were read as U+FFFD'
          : 'has values that are not UTF-8 text; they were read as empty',
      );
    hasWarned = true;
    out.appendText(isText ? JSON.stringify(bytesOf(view, start, end).toString()) : 'null');
  };
}

/** Saves a native call, which costs more than a look at a short text. */
function isShortAscii(view: DataView, start: number, end: number): boolean {
  if (end - start > 512) return false;
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}
