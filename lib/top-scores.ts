import { kernelCode } from './kernels/code.ts';
import { Kernel } from './kernels/kernel.ts';

/** Finds the lowest of the `limit` best scores. */
export class TopScores {
  private readonly kernel: Kernel<'admit' | 'threshold', 'heaps'>;

  /** With a limit of `mostHeld` or more, all scores count among the best, so that memory stays bounded. */
  constructor(limit: number, mostHeld: number) {
    const held = limit < mostHeld ? limit : 0;
    this.kernel = new Kernel(
      kernelCode('top-scores'),
      { heaps: 8 * held },
      { limit: held, heapCount: Math.sign(held) },
    );
  }

  /** Minus infinity while there are fewer scores than the limit. */
  get threshold(): number {
    return this.kernel.run.threshold(0);
  }

  add(score: number): void {
    this.kernel.run.admit(0, score);
  }
}
