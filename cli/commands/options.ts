import type { Argv } from 'yargs';
import type { Options } from '../../lib/options.ts';

/** Declares options to yargs, under their headings. Their values are checked by `readValues`. */
export function declareOptions(parser: Argv, groups: Record<string, Options>): Argv {
  for (const [heading, options] of Object.entries(groups)) {
    for (const [name, { describe, placeholder, choices, fallback, alias }] of Object.entries(options)) {
      const valued = { type: 'string', nargs: 1, choices, defaultDescription: fallback } as const;
      // yargs checks the choices too, and must see another spelling of one as that choice.
      if (choices) parser.coerce(name, (typed) => [typed].flat().map((text) => options[name].parse(text) ?? text));
      parser.option(name, { describe, alias, group: `${heading}:`, ...(placeholder ? valued : { type: 'boolean' }) });
    }
  }
  return parser;
}
