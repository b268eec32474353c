// How the records of a user's function get out: through `emit`, or as what it yields or returns.
import { InputError } from '../../lib/errors.ts';
import type { Task } from '../../lib/public-types.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import { expectStragglers } from '../../lib/task/stragglers.ts';
import { describeValue, valueText } from '../typed/values.ts';
import { sourcePlace } from './errors.ts';

export type Role = 'mapper' | 'combiner' | 'reducer';

const SYNCHRONOUS = 'must do all of its work before it returns. For work that waits, use a chain: lines().mapAsync(…)';

const LONG_ESCAPES: Record<string, string> = { '\\': '\\u005c', t: '\\u0009', n: '\\u000a', r: '\\u000d' };

/** JSON that has none of the escapes of a field, and so is the same whether or not its reader undoes those. */
function jsonField(value: object): string {
  return valueText(value).replace(/\\([\\tnr])/g, (_, letter: string) => LONG_ESCAPES[letter]);
}

function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function isRecord(value: unknown): boolean {
  return Array.isArray(value) || isPlainObject(value);
}

function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
}

export class Output {
  readonly emit: Task['emit'];
  private isClosed = false;
  private hasEmitted = false;
  private ignored: string | undefined;

  /** Only a function without a parameter for the task means what it returns. Others return things by accident. */
  constructor(
    private readonly out: RecordWriter,
    private readonly reporter: Reporter,
    private readonly role: Role,
    private readonly lacksTask: boolean,
  ) {
    expectStragglers();
    this.emit = (key, ...fields) => {
      if (this.isClosed) return this.refuseLateRecord();
      this.write(key);
      for (let at = 0; at < fields.length; at++) this.write(fields[at]);
      out.endLine();
      this.hasEmitted = true;
    };
  }

  /** `linesBefore` is what the writer had counted before the call. */
  takeResult(result: unknown, linesBefore: number): void {
    if (!result) return;
    if (result instanceof Promise || tagOf(result) === 'AsyncGenerator') {
      Promise.resolve(result).catch(() => {});
      throw new TypeError(`it returned a promise or is async, but ${SYNCHRONOUS}`);
    }
    if (this.out.linesWritten > linesBefore) return;
    if (tagOf(result) === 'Generator') this.writeAll(result as Iterable<unknown>);
    else if (this.lacksTask && !this.hasEmitted && (typeof result === 'object' || typeof result === 'string')) {
      const isMany = Array.isArray(result) ? result.every(isRecord) : Symbol.iterator in Object(result);
      this.writeAll(isMany && typeof result === 'object' ? (result as Iterable<unknown>) : [result]);
    } else if (Array.isArray(result) ? result[0] !== undefined : this.lacksTask || isPlainObject(result))
      this.ignored ??= describeValue(result);
  }

  close(): void {
    this.isClosed = true;
    if (this.ignored === undefined || this.out.linesWritten > 0) return;
    this.reporter.warn(
      `the ${this.role} emitted nothing, and what it returned (${this.ignored}) was ignored. ` +
        'Call emit(key, value), or make it a function* that yields [key, value].',
    );
  }

  private writeAll(records: Iterable<unknown>): void {
    for (const record of records) {
      if (record === undefined) continue;
      const fields = Array.isArray(record) ? record : [record];
      for (const field of fields) this.write(field);
      if (fields.length > 0) this.out.endLine();
    }
  }

  private write(field: unknown): void {
    if (typeof field === 'string') this.out.text(field);
    else if (typeof field === 'number' && Number.isFinite(field)) this.out.number(field);
    else this.writeOther(field);
  }

  private writeOther(field: unknown): void {
    try {
      if (['number', 'bigint', 'boolean'].includes(typeof field)) this.out.text(String(field));
      else if (isPlainObject(field)) this.out.escaped(jsonField(field));
      else throw new TypeError(`emit takes strings, numbers, booleans and plain objects, not ${describeValue(field)}`);
    } catch (error) {
      // The function may catch this and go on.
      this.out.dropLine();
      throw error;
    }
  }

  private refuseLateRecord(): void {
    const place = sourcePlace(new Error().stack ?? '');
    const late = `the ${this.role} called emit after its task had ended, from a promise or a timer`;
    this.reporter.abort(new InputError(`${late}${place ? ` (${place})` : ''}. It ${SYNCHRONOUS}.`));
  }
}
