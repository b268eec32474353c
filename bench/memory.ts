import { readdirSync, readFileSync } from 'node:fs';
import { KIB, sum } from '../lib/units.ts';

/** Resident memory of a process and all its descendants. Shared pages count in each, which errs on the high side. */
export function residentBytes(pid: number): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * KIB;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((thread) =>
      readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').split(' ').filter(Boolean),
    );
    return own + sum(children.map((child) => residentBytes(Number(child))));
  } catch {
    return 0; // It has just ended.
  }
}
