import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { residentBytes } from './memory.ts';
import { ENV, sh } from './shell.ts';

export interface Contender {
  name: string;
  /** A shell command that writes its result to `output`. */
  command: string;
  output?: string;
  /** It prints the seconds to count, because only a part of it is raced. */
  timesItself?: boolean;
}

export interface Measurement {
  name: string;
  seconds: number;
  peakBytes: number;
}

const SAMPLE_MS = 10;

async function runOnce(contender: Contender, watch?: (pid: number) => void): Promise<number> {
  if (contender.output) {
    rmSync(contender.output, { recursive: true, force: true });
    // Writing back the last run's files would compete with this one.
    await sh('sync');
  }
  const startedAt = performance.now();
  const child = spawn('sh', ['-c', contender.command], { env: ENV, stdio: ['ignore', 'pipe', 'pipe'] });
  const timer = watch && setInterval(() => watch(child.pid as number), SAMPLE_MS);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  const seconds = (performance.now() - startedAt) / 1000;
  clearInterval(timer);
  if (code !== 0) throw new Error(`${contender.command} failed with code ${code}:\n${stderr}`);
  return contender.timesItself ? Number(stdout) : seconds;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A first round warms the file cache and samples memory, which costs time. The timed rounds follow, in turn. */
export async function race(contenders: Contender[], rounds = 5): Promise<Measurement[]> {
  const peaks = contenders.map(() => 0);
  for (const [index, contender] of contenders.entries()) {
    await runOnce(contender, (pid) => {
      peaks[index] = Math.max(peaks[index], residentBytes(pid));
    });
  }
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await runOnce(contender));
  }
  return contenders.map(({ name }, index) => ({ name, seconds: median(times[index]), peakBytes: peaks[index] }));
}
