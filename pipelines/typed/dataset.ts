// What users hold: each method checks its arguments and adds a step to the graph.
import { fileURLToPath } from 'node:url';
import type { Aggregator, CollectOptions, Dataset, SourcePath, StepTask } from '../../lib/dataset-types.ts';
import { InputError } from '../../lib/errors.ts';
import { aggregating, counting, deduplicating, summing } from './combine.ts';
import { filtering, flattening, type ItemFunction, mapping, pairingWithSide } from './each.ts';
import { describeStep } from './faults.ts';
import { type Each, type Gathering, inputsOf, type KeyFunction, type Node, type Round, type Step } from './graph.ts';
import { grouping } from './group.ts';
import { joining } from './joins.ts';
import { ranking, sorting } from './order.ts';
import { piping } from './pipe.ts';
import { mappingAsync, pairingWithResource } from './slow.ts';
import { describeValue } from './values.ts';

/** What differs between a user's own process and a job's bundle. */
export interface Surroundings {
  onMade(chain: Chain): void;
  collect(chain: Chain, inputs: string[], options: CollectOptions): Promise<unknown[]>;
  test(chain: Chain, ...args: Parameters<Dataset<unknown>['test']>): Promise<unknown[]>;
}

const DEFAULT_CONCURRENCY = 8;
const DEFAULT_ROUNDS = 100;

function stepOf(name: string): Step {
  return { name, origin: new Error() };
}

function need(step: Step, isMet: unknown, wanted: string, given: unknown): void {
  if (!isMet) throw new InputError(`${describeStep(step)} takes ${wanted}, not ${describeValue(given)}.`);
}

/** A step whose arguments must all be functions. */
function stepWith(name: string, ...functions: unknown[]): Step {
  const step = stepOf(name);
  for (const given of functions) need(step, typeof given === 'function', 'a function', given);
  return step;
}

function checkOptions(step: Step, options: object, names: string[]): void {
  need(step, typeof options === 'object' && options !== null, 'an object of options', options);
  for (const name of Object.keys(options)) need(step, names.includes(name), `the option ${names.join(' or ')}`, name);
}

function checkCount(step: Step, count: number, least: number): number {
  need(step, Number.isSafeInteger(count) && count >= least, `a whole number of ${least} or more`, count);
  return count;
}

function nodeOf(step: Step, other: unknown): Node {
  need(step, other instanceof Chain, 'a dataset', other);
  return (other as Chain).node;
}

function holds(node: Node, test: (node: Node) => boolean, seen = new Set<Node>()): boolean {
  return (
    !seen.has(node) && (test(node) || (seen.add(node) && inputsOf(node).some((input) => holds(input, test, seen))))
  );
}

export function sourceChain(surroundings: Surroundings, name: string, args: unknown[]): Chain {
  const step = stepOf(name);
  const hasOnlyOptions = args.length === 1 && (args[0] as object | undefined)?.constructor === Object;
  const [path, options = {}] = (hasOnlyOptions ? [undefined, ...args] : args) as [SourcePath, object?];
  const paths =
    path === undefined ? undefined : [path].flat().map((one) => (one instanceof URL ? fileURLToPath(one) : one));
  for (const one of paths ?? []) need(step, typeof one === 'string' && one !== '', 'a path before its options', one);
  need(step, typeof options === 'object' && options !== null, 'an object of options', options);
  return new Chain({ ...step, kind: 'source', paths, options: { ...options } }, surroundings);
}

export function itemsChain(surroundings: Surroundings, items: Iterable<unknown>): Chain {
  const step = stepOf('from');
  need(step, typeof items === 'object' && items && Symbol.iterator in items, 'a list of items', items);
  return new Chain({ ...step, kind: 'source', options: {}, items: [...items] }, surroundings);
}

export class Chain implements Record<keyof Dataset<unknown>, unknown> {
  constructor(
    readonly node: Node,
    private readonly surroundings: Surroundings,
  ) {
    surroundings.onMade(this);
  }

  private to(node: Node): Chain {
    return new Chain(node, this.surroundings);
  }

  private each(step: Step, open: Each['open'], more: Partial<Each> = {}): Chain {
    return this.to({ ...step, kind: 'each', input: this.node, open, ...more });
  }

  private gather(step: Step, gathering: Gathering, ...others: Node[]): Chain {
    return this.to({ ...step, kind: 'gather', inputs: [this.node, ...others], ...gathering });
  }

  map(transform: ItemFunction): Chain {
    const step = stepWith('map', transform);
    return this.each(step, mapping(step, transform));
  }

  flatMap(transform: ItemFunction): Chain {
    const step = stepWith('flatMap', transform);
    return this.each(step, flattening(step, transform));
  }

  filter(test: ItemFunction): Chain {
    const step = stepWith('filter', test);
    return this.each(step, filtering(step, test));
  }

  mapAsync(transform: ItemFunction, options: { concurrency?: number } = {}): Chain {
    const step = stepWith('mapAsync', transform);
    checkOptions(step, options, ['concurrency']);
    const concurrency = checkCount(step, options.concurrency ?? DEFAULT_CONCURRENCY, 1);
    return this.each(step, mappingAsync(step, transform, concurrency), { isSlow: true });
  }

  using(setUp: (task: StepTask) => unknown, tearDown: (resource: unknown) => unknown = () => {}): Chain {
    const step = stepWith('using', setUp, tearDown);
    return this.each(step, pairingWithResource(step, setUp, tearDown), { isSlow: true });
  }

  withSide(side: Chain): Chain {
    const step = stepOf('withSide');
    return this.each(step, pairingWithSide, { side: nodeOf(step, side) });
  }

  pipe(command: string, options: { files?: string[] } = {}): Chain {
    const step = stepOf('pipe');
    need(step, typeof command === 'string' && command.trim(), 'a shell command', command);
    checkOptions(step, options, ['files']);
    return this.each(step, piping(step, command), { isSlow: true, ships: { command, files: options.files ?? [] } });
  }

  countBy(key: KeyFunction): Chain {
    const step = stepWith('countBy', key);
    return this.gather(step, counting(step, key));
  }

  sumBy(key: KeyFunction, value: KeyFunction): Chain {
    const step = stepWith('sumBy', key, value);
    return this.gather(step, summing(step, key, value));
  }

  aggregateBy(key: KeyFunction, aggregator: Aggregator<unknown, unknown>): Chain {
    const step = stepWith('aggregateBy', key);
    const { start, add, merge } = aggregator ?? {};
    const isWhole = start !== undefined && typeof add === 'function' && typeof merge === 'function';
    need(step, isWhole, 'start, add and merge after the key', aggregator);
    return this.gather(step, aggregating(step, key, aggregator));
  }

  groupBy(key: KeyFunction, options: { sortBy?: KeyFunction } = {}): Chain {
    const step = stepWith('groupBy', key, options?.sortBy ?? key);
    checkOptions(step, options, ['sortBy']);
    return this.gather(step, grouping(step, key, options.sortBy));
  }

  join(...args: JoinArguments): Chain {
    return this.joined('join', args, { left: false, right: false });
  }

  leftJoin(...args: JoinArguments): Chain {
    return this.joined('leftJoin', args, { left: true, right: false });
  }

  outerJoin(...args: JoinArguments): Chain {
    return this.joined('outerJoin', args, { left: true, right: true });
  }

  private joined(name: string, args: JoinArguments, keeps: { left: boolean; right: boolean }): Chain {
    const [other, leftKey, rightKey, ...more] = args as [...JoinArguments, ...unknown[]];
    const step = stepWith(name, leftKey, rightKey);
    need(step, more.length === 0, 'three arguments; leftJoin and outerJoin are methods of their own', more[0]);
    return this.gather(step, joining(step, [leftKey, rightKey], keeps), nodeOf(step, other));
  }

  union(other: Chain): Chain {
    const step = stepOf('union');
    return this.to({ ...step, kind: 'union', inputs: [this.node, nodeOf(step, other)] });
  }

  distinct(key?: KeyFunction): Chain {
    const step = key === undefined ? stepOf('distinct') : stepWith('distinct', key);
    return this.gather(step, deduplicating(step, key));
  }

  sortBy(key: KeyFunction, options: { descending?: boolean } = {}): Chain {
    const step = stepWith('sortBy', key);
    checkOptions(step, options, ['descending']);
    return this.gather(step, sorting(step, key, options.descending === true));
  }

  top(count: number, by: KeyFunction): Chain {
    const step = stepWith('top', by);
    return this.gather(step, ranking(step, checkCount(step, count, 1), by));
  }

  iterate(advance: (current: Chain) => Chain, options: { times?: number } = {}): Chain {
    const step = stepWith('iterate', advance);
    checkOptions(step, options, ['times']);
    const times = checkCount(step, options.times ?? DEFAULT_ROUNDS, 0);
    const round: Round = { ...step, kind: 'round' };
    const result = advance(this.to(round));
    need(step, result instanceof Chain, 'a function that returns a dataset', result);
    const isInner = (node: Node) => node.kind === 'loop' && holds(node, (inner) => inner === round);
    if (holds(result.node, isInner)) throw new InputError(`${describeStep(step)} has a loop inside its loop. Use one.`);
    return this.to({ ...step, kind: 'loop', start: this.node, round, next: result.node, times });
  }

  collect(input: string | string[] = [], options: CollectOptions = {}): Promise<unknown[]> {
    return this.surroundings.collect(this, [input].flat(), options);
  }

  test(...args: Parameters<Dataset<unknown>['test']>): Promise<unknown[]> {
    return this.surroundings.test(this, ...args);
  }
}

type JoinArguments = [other: Chain, leftKey: KeyFunction, rightKey: KeyFunction];
