/** A computation that pauses every few milliseconds, so that a server can turn to other requests, or give it up. */
export type Work<Result> = Generator<void, Result, void>;

/** Does all of the work without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
