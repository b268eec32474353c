// Gives whatever goes wrong in a step the step's name, its place in the user's file, and the item.
import { describeThrow, sourcePlace } from '../user/errors.ts';
import type { Step } from './graph.ts';
import { describeValue, LazyList, Untravelled } from './values.ts';

const LONGEST_SHOWN = 100;
const described = new WeakSet<object>();

export function show(item: unknown): string {
  try {
    // Reading a group's values here would use them up.
    const safe = Array.isArray(item) ? item.map((part) => (part instanceof LazyList ? '…' : part)) : item;
    const text = JSON.stringify(safe) ?? describeValue(item);
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  } catch {
    return describeValue(item);
  }
}

export function describeStep({ name, origin }: Step): string {
  const place = sourcePlace(origin.stack ?? '');
  return place ? `${name} at ${place}` : name;
}

/** An error to throw. One that a later step has already described stays as it is. */
export function stepFault(step: Step, error: unknown, ...item: [unknown] | []): unknown {
  if (error instanceof Error && described.has(error)) return error;
  const context = `the step ${describeStep(step)} failed${item.length > 0 ? ` on ${show(item[0])}` : ''}`;
  const fault =
    error instanceof Untravelled ? new Error(`${context}: ${error.message}`) : describeThrow(error, context);
  if (fault instanceof Error) described.add(fault);
  return fault;
}
