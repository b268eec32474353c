import type { Argv } from 'yargs';
import { type Options, readValues, type Values } from '../../lib/options.ts';

/** Declares options to yargs, under their headings. Their values are checked by `valuesOf`. */
export function declareOptions(parser: Argv, groups: Record<string, Options>): Argv {
  for (const [heading, options] of Object.entries(groups)) {
    for (const [name, { describe, placeholder, choices, fallback, alias }] of Object.entries(options)) {
      const valued = { type: 'string', nargs: 1, choices, defaultDescription: fallback } as const;
      parser.option(name, { describe, alias, group: `${heading}:`, ...(placeholder ? valued : { type: 'boolean' }) });
    }
  }
  return parser;
}

/** An option given twice takes its last value. */
export function valuesOf<Spec extends Options>(spec: Spec, parsed: Record<string, unknown>): Values<Spec> {
  const last = (value: unknown) => (Array.isArray(value) ? value.at(-1) : value);
  return readValues(spec, Object.fromEntries(Object.keys(spec).map((name) => [name, last(parsed[name])])));
}
