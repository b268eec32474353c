// The steps that wait: for promises, or for a resource. Their task stops reading between chunks until they catch up.
import type { StepTask } from '../../lib/dataset-types.ts';
import type { ItemFunction, Opener } from './each.ts';
import { stepFault } from './faults.ts';
import type { Step } from './graph.ts';

/** Results go on as they come, since a dataset has no order. */
export function mappingAsync(step: Step, transform: ItemFunction, concurrency: number): Opener {
  return (next, { task, reporter }) => {
    let waiting: unknown[] = [];
    async function catchUp(): Promise<void> {
      const items = waiting;
      waiting = [];
      let taken = 0;
      async function work(): Promise<void> {
        while (taken < items.length) {
          const item = items[taken++];
          try {
            next.push(await transform(item, task));
          } catch (error) {
            taken = items.length;
            throw stepFault(step, error, item);
          }
          reporter.heartbeat();
        }
      }
      await Promise.all(Array.from({ length: Math.min(concurrency, items.length) }, work));
    }
    return { push: (item) => void waiting.push(item), catchUp, finish: catchUp };
  };
}

export function pairingWithResource(
  step: Step,
  setUp: (task: StepTask) => unknown,
  tearDown?: (resource: unknown) => unknown,
): Opener {
  return (next, { task }) => {
    let resource: unknown;
    let isSetUp = false;
    const described = async (work: () => unknown) => {
      try {
        return await work();
      } catch (error) {
        throw stepFault(step, error);
      }
    };
    return {
      async begin() {
        resource = await described(() => setUp(task));
        isSetUp = true;
      },
      push: (item) => next.push([item, resource]),
      release: () => isSetUp && described(() => tearDown?.(resource)),
    };
  };
}
