// Mappers and reducers that users write as functions on strings.

import { readRecords } from '../../formats/input/raw-bytes.ts';
import { readingOptions, readText } from '../../formats/input/read-text.ts';
import { readTextLines } from '../../formats/input/record-lines.ts';
import { type Span, TAB } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { flag, repeated, type Values } from '../../lib/options.ts';
import type { Field, MapFunction, ReduceFunction, Task as UserTask } from '../../lib/public-types.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import type { Fields } from '../../lib/records/fields.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import { defineMapper, defineReducer, type Mapper, type Reducer, type Task } from '../../lib/task/program.ts';
import { describeThrow } from './errors.ts';
import { counterOf, paramOption, paramsOf } from './settings.ts';

const commonOptions = {
  ...paramOption,
  'side-name': repeated('NAME', 'The name of the next --side-file'),
  'side-file': repeated('FILE', 'A file of records that the program can read'),
};
const mapOptions = { ...commonOptions, ...readingOptions, records: flag("Read an earlier stage's records") };

function userTask({ out, reporter }: Task, options: Values<typeof commonOptions>): UserTask {
  const { param = [], 'side-name': names = [], 'side-file': paths = [] } = options;
  function write(field: Field): void {
    if (typeof field === 'number' && Number.isFinite(field)) out.number(field);
    else if (['string', 'number', 'bigint', 'boolean'].includes(typeof field)) out.text(String(field));
    else throw new TypeError(`emit takes strings, numbers and booleans, not ${field === null ? null : typeof field}`);
  }
  const recordsOf = (name: string) => {
    if (!names.includes(name)) throw new Error(`the stage's sideFiles have none called ${excerpt(name)}`);
    return readSideFile(paths[names.indexOf(name)]);
  };
  return {
    emit(key, ...fields) {
      write(key);
      for (const field of fields) write(field);
      out.endLine();
    },
    count: counterOf(reporter),
    // A stage's output comes in the order of its parts, which depends on the runner.
    lines: remembered((name) => {
      const lines = recordsOf(name).map((fields) => fields.join('\t'));
      return paths[names.indexOf(name)].endsWith(GIVEN_FILE_SUFFIX) ? lines : lines.sort();
    }),
    table: remembered((name) => tableOf(name, recordsOf(name))),
    params: paramsOf(param),
  };
}

/** Marks the copy of a file of the user's, whose order is kept. */
export const GIVEN_FILE_SUFFIX = '.given';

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

/** With an empty last field, whose TAB `Fields` leaves off. */
function textOf(fields: Span): string {
  return unescapeField(fields.toString()) + (fields.bytes[fields.end] === TAB ? '\t' : '');
}

/** Records that a promise emitted later would be lost. */
function refusePromise(result: unknown): void {
  if (result instanceof Promise)
    throw new TypeError('it returned a promise, but must do all of its work before it returns');
}

export function mapperOf(map: MapFunction): Mapper {
  return defineMapper({
    summary: "A mapper of the user's own.",
    reads: 'lines',
    writes: 'records',
    options: mapOptions,
    async map(task, options) {
      const own = { ...userTask(task, options), file: '' };
      function call(line: string, place: () => string): void {
        try {
          refusePromise(map(line, own));
        } catch (error) {
          throw describeThrow(error, `the mapper failed on ${place()}${excerpt(line)}`);
        }
      }
      if (options.records)
        return readRecords(task.pieces, ({ line }: Fields) => call(textOf(line), () => 'the record '));
      for await (const piece of task.pieces) {
        own.file = piece.file.id;
        await readText(piece, task.reporter, { ...options, wants: 'lines' }, (text) =>
          readTextLines(text, (line) => call(line.toString(), () => `a line of ${piece.file.path}, `)),
        );
      }
    },
  });
}

export function reducerOf(reduce: ReduceFunction): Reducer {
  return defineReducer({
    summary: "A reducer of the user's own.",
    reads: 'records, sorted by key',
    writes: 'records',
    options: commonOptions,
    reduce(task, options) {
      const own = userTask(task, options);
      return (records) => {
        const key = unescapeField(records.key.toString());
        let isTaken = false;
        const iterator: Iterator<string> = {
          next: () =>
            records.next()
              ? { done: false, value: records.hasMore ? textOf(records.rest()) : '' }
              : { done: true, value: undefined },
        };
        const values = {
          [Symbol.iterator]() {
            if (isTaken)
              throw new Error("a key's values can be read only once; keep them with [...values] if they fit");
            isTaken = true;
            return iterator;
          },
        };
        try {
          refusePromise(reduce(key, values, own));
        } catch (error) {
          throw describeThrow(error, `the reducer failed on the key ${excerpt(key)}`);
        }
      };
    },
  });
}
