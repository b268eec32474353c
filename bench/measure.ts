import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { residentBytes } from './memory.ts';
import { DATA, ENV, MILLRACE, sh } from './shell.ts';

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

const SAMPLE_MS = 20;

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

/**
 * A first round warms the file cache and samples memory, which costs time. The timed rounds follow, in turn. With no
 * such rounds, for work that takes minutes, the first is the measure.
 */
export async function race(contenders: Contender[], rounds = 5): Promise<Measurement[]> {
  const peaks = contenders.map(() => 0);
  const times = contenders.map((): number[] => []);
  for (const [index, contender] of contenders.entries()) {
    const seconds = await runOnce(contender, (pid) => {
      peaks[index] = Math.max(peaks[index], residentBytes(pid));
    });
    if (rounds === 0) times[index].push(seconds);
  }
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await runOnce(contender));
  }
  return contenders.map(({ name }, index) => ({ name, seconds: median(times[index]), peakBytes: peaks[index] }));
}

/** Millrace, with its stdout in a file of this name. */
export function millrace(args: string, name = 'Millrace'): Contender & { output: string } {
  const output = `${DATA}/${name.replace(/\W/g, '')}.out`;
  return { name, command: `${MILLRACE} ${args} > ${output}`, output };
}
