import type { Argv } from 'yargs';
import type { Options } from '../../lib/options.ts';

let typed: string | undefined;

/** Declaring all options takes as long as a small job. With no help to show, only those that occur here are needed. */
export function declareOnlyAmong(args: string[]): void {
  typed = args.join(' ');
}

/** Declares options to yargs, under their headings. Their values are checked by `readValues`. */
export function declareOptions(parser: Argv, groups: Record<string, Options>): Argv {
  for (const [heading, options] of Object.entries(groups)) {
    for (const [name, { describe, placeholder, choices, fallback, alias }] of Object.entries(options)) {
      if (typed !== undefined && !alias && !typed.includes(name)) continue;
      const valued = { type: 'string', nargs: 1, choices, defaultDescription: fallback } as const;
      // yargs checks the choices too, and must see another spelling of one as that choice.
      if (choices) parser.coerce(name, (typed) => [typed].flat().map((text) => options[name].parse(text) ?? text));
      parser.option(name, { describe, alias, group: `${heading}:`, ...(placeholder ? valued : { type: 'boolean' }) });
    }
  }
  return parser;
}
