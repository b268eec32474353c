// Shares the one thread among requests, a few milliseconds at a time, so that a slow query holds up no other.
import type { Work } from '../work.ts';

const SLICE_MS = 5;
/** Each holds memory. A further slow request is dropped after its first slice, and begun again when there is room. */
export const MOST_UNFINISHED = 64;

interface Request {
  start(): Work<unknown>;
  isAbandoned(): boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  work?: Work<unknown>;
  slices: number;
}

export class Scheduler {
  /** The one that has waited longest comes first. */
  private readonly unfinished: Request[] = [];
  private readonly postponed: Request[] = [];
  private turn = 0;

  constructor(private readonly now = () => performance.now()) {}

  /** Most works end in their first slice, which comes at once. One that is abandoned gives undefined. */
  run<Result>(start: () => Work<Result>, isAbandoned: () => boolean): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      const request: Request = { start, isAbandoned, resolve, reject, slices: 0 };
      if (this.advance(request)) return;
      if (this.unfinished.length === 0) setImmediate(() => this.takeTurn());
      if (this.unfinished.length < MOST_UNFINISHED) this.unfinished.push(request);
      else this.postponed.push({ ...request, work: undefined });
    });
  }

  /** Returns whether the request is over. */
  private advance(request: Request): boolean {
    const end = this.now() + SLICE_MS;
    request.slices++;
    try {
      request.work ??= request.start();
      let step = request.isAbandoned() ? request.work.return(undefined) : request.work.next();
      for (; !step.done; step = request.work.next()) if (this.now() >= end) return false;
      request.resolve(step.value);
    } catch (error) {
      request.reject(error);
    }
    return true;
  }

  /** New requests are read between any two turns. */
  private takeTurn(): void {
    const { unfinished } = this;
    // Every other turn goes to the request that has had the fewest. The rest go round, so that none starves.
    const slices = unfinished.map((request) => request.slices);
    const [chosen] = unfinished.splice(this.turn++ % 2 === 0 ? slices.indexOf(Math.min(...slices)) : 0, 1);
    const next = this.advance(chosen) ? this.postponed.shift() : chosen;
    if (next) unfinished.push(next);
    if (unfinished.length > 0) setImmediate(() => this.takeTurn());
  }
}
