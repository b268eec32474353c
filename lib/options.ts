// One description of an option serves the `millrace` command, the bare executables and their help.
import { excerpt, InputError } from './errors.ts';
import { parseSize } from './units.ts';

export interface Option<Value> {
  describe: string;
  /** Stands for the value in help. A flag has none. */
  placeholder?: string;
  /** A one-letter name, in the `millrace` command only. */
  alias?: string;
  choices?: readonly string[];
  /** Its value is the list of all that were given. */
  isRepeated?: boolean;
  /** The default, as it would be typed. */
  fallback?: string;
  /** What a valid value is, for the error message. */
  wanted: string;
  /** Returns undefined for text that is not a valid value. */
  parse(text: string): Value | undefined;
}

export type Options = Record<string, Option<unknown>>;

export type Values<Spec extends Options> = {
  [Name in keyof Spec]: Spec[Name] extends Option<infer Value>
    ? Spec[Name] extends { fallback: string }
      ? Value
      : Value | undefined
    : never;
};

export function withDefault<Value>(fallback: string, option: Option<Value>): Option<Value> & { fallback: string } {
  return { ...option, fallback };
}

export function flag(describe: string): Option<boolean> & { fallback: string } {
  return { describe, fallback: 'false', wanted: 'no value', parse: (value) => value === 'true' };
}

export function text(placeholder: string, describe: string): Option<string> {
  return { describe, placeholder, wanted: 'a value', parse: (value) => value || undefined };
}

export function repeated(placeholder: string, describe: string): Option<string[]> {
  return { describe, placeholder, isRepeated: true, wanted: 'a value', parse: (value) => [value] };
}

export function integer(least: number, describe: string): Option<number> {
  return {
    describe,
    placeholder: 'N',
    wanted: `a whole number of ${least} or more`,
    parse: (value) => (/^\d{1,15}$/.test(value) && Number(value) >= least ? Number(value) : undefined),
  };
}

export function decimal(most: number, describe: string): Option<number> {
  return {
    describe,
    placeholder: 'X',
    wanted: most === Infinity ? 'a number of 0 or more' : `a number from 0 to ${most}`,
    parse: (value) =>
      /^(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(value) && Number(value) <= most ? Number(value) : undefined,
  };
}

export function size(describe: string): Option<number> {
  return {
    describe,
    placeholder: 'SIZE',
    wanted: 'a size such as 64K, 32M or 1G',
    parse: (value) => parseSize(value) || undefined,
  };
}

export function choice<Choice extends string>(choices: readonly Choice[], describe: string): Option<Choice> {
  return {
    describe,
    placeholder: 'NAME',
    choices,
    wanted: `one of ${choices.join(', ')}`,
    parse: (value) => choices.find((candidate) => candidate === value),
  };
}

/** Checks and converts what a command-line parser found. An option given twice takes its last value. */
export function readValues<Spec extends Options>(spec: Spec, given: Record<string, unknown>): Values<Spec> {
  const values: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(spec)) {
    const typed = given[name] ?? option.fallback;
    if (typed === undefined) continue;
    const all = [typed].flat().map((text) => {
      const value = option.parse(String(text));
      if (value === undefined) throw new InputError(`--${name} takes ${option.wanted}, not ${excerpt(String(text))}`);
      return value;
    });
    values[name] = option.isRepeated ? all.flat() : all.at(-1);
  }
  return values as Values<Spec>;
}

/** The arguments that give a program these values. Defaults are left out. */
export function toArguments<Spec extends Options>(spec: Spec, values: Partial<Values<Spec>>): string[] {
  return Object.entries(spec).flatMap(([name, option]) => {
    const value = values[name];
    if (value === undefined || String(value) === option.fallback) return [];
    return option.placeholder ? [value].flat().map((one) => `--${name}=${one}`) : [`--${name}`];
  });
}

/** An option's name from the library's spelling: `minCount` is `min-count`. */
export function dashed(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
