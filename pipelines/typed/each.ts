// The steps that look at one item at a time, and never wait.
import { readFileSync } from 'node:fs';
import type { StepTask } from '../../lib/dataset-types.ts';
import { latestTerms } from '../../lib/latest-terms.ts';
import { stepFault } from './faults.ts';
import type { Each, Step } from './graph.ts';
import { inByteOrder, naturalOrderOf } from './keys.ts';
import { describeValue, Untravelled } from './values.ts';

export type ItemFunction = (item: unknown, task: StepTask) => unknown;
export type Opener = Each['open'];

function refusePromise(result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => {});
  throw new Untravelled('its function returned a promise. Use mapAsync for a function that is async');
}

export function mapping(step: Step, transform: ItemFunction): Opener {
  return (next, { task }) => ({
    push(item) {
      let result: unknown;
      try {
        result = transform(item, task);
        refusePromise(result);
      } catch (error) {
        throw stepFault(step, error, item);
      }
      next.push(result);
    },
  });
}

export function filtering(step: Step, test: ItemFunction): Opener {
  return (next, { task }) => ({
    push(item) {
      let verdict: unknown;
      try {
        verdict = test(item, task);
        refusePromise(verdict);
      } catch (error) {
        throw stepFault(step, error, item);
      }
      if (verdict) next.push(item);
    },
  });
}

export function flattening(step: Step, transform: ItemFunction): Opener {
  return (next, { task }) => ({
    push(item) {
      try {
        const results = transform(item, task);
        if (next.pushTerms && results && results === latestTerms.list)
          next.pushTerms(latestTerms.list, latestTerms.numbers);
        else if (Array.isArray(results)) for (let at = 0; at < results.length; at++) next.push(results[at]);
        else for (const result of iterable(results)) next.push(result);
      } catch (error) {
        throw stepFault(step, error, item);
      }
    },
  });
}

/** A string is iterable too, but whoever returns one has meant `map`. */
function iterable(results: unknown): Iterable<unknown> {
  refusePromise(results);
  if (typeof results === 'object' && results !== null && Symbol.iterator in results)
    return results as Iterable<unknown>;
  throw new Untravelled(`its function must return a list or another iterable, not ${describeValue(results)}`);
}

/** A stage's parts come in an order that depends on the runner, so the items are put into their natural one. */
export const pairingWithSide: Opener = (next, _, sidePath) => {
  const lines = readFileSync(sidePath, 'utf8').split('\n').filter(Boolean);
  const ordered = inByteOrder(lines.map((line) => `${naturalOrderOf(JSON.parse(line))}\t${line}`));
  const side = Object.freeze(ordered.map((line) => JSON.parse(line.slice(line.indexOf('\t')))));
  return { push: (item) => next.push([item, side]) };
};
