// What a user's mapper or reducer can ask of its task, apart from `emit`.
import { excerpt } from '../../lib/errors.ts';
import { repeated, type Values } from '../../lib/options.ts';
import type { Task } from '../../lib/public-types.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import { counterOf, paramOption, paramsOf } from './settings.ts';

export const taskOptions = {
  ...paramOption,
  'side-name': repeated('NAME', 'The name of the next --side-file'),
  'side-file': repeated('FILE', 'A file of records that the program can read'),
};

/** Marks the copy of a file of the user's, whose order is kept. */
export const GIVEN_FILE_SUFFIX = '.given';

export type Services = Omit<Task, 'emit'>;

export function servicesOf(reporter: Reporter, options: Values<typeof taskOptions>): Services {
  const { param = [], 'side-name': names = [], 'side-file': paths = [] } = options;
  const recordsOf = (name: string) => {
    if (!names.includes(name)) throw new Error(`the stage's sideFiles have none called ${excerpt(name)}`);
    return readSideFile(paths[names.indexOf(name)]);
  };
  return {
    count: counterOf(reporter),
    // A stage's output comes in the order of its parts, which depends on the runner.
    lines: remembered((name) => {
      const lines = recordsOf(name).map((fields) => fields.join('\t'));
      return paths[names.indexOf(name)].endsWith(GIVEN_FILE_SUFFIX) ? lines : lines.sort();
    }),
    table: remembered((name) => tableOf(name, recordsOf(name))),
    fields: (line) => line.split('\t').map(unescapeField),
    params: paramsOf(param),
  };
}

function remembered<Value>(make: (name: string) => Value): (name: string) => Value {
  const values = new Map<string, Value>();
  return (name) => values.get(name) ?? (values.set(name, make(name)).get(name) as Value);
}

function tableOf(name: string, records: string[][]): Map<string, string> {
  const table = new Map<string, string>();
  for (const record of records) {
    const [key, value = ''] = record.length > 1 ? [record[0], record.slice(1).join('\t')] : record;
    if ((table.get(key) ?? value) !== value)
      throw new Error(`the side file ${name} has two values for ${excerpt(key)}; use lines()`);
    table.set(key, value);
  }
  return table;
}
