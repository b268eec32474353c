import type { Measurement } from './measure.ts';

export interface Row {
  work: string;
  ours?: Measurement;
  others: Measurement[];
  result: string;
  target: string;
  isMet: boolean;
  /** For the chart: how many times as fast as a peer Millrace is, and should be. */
  speed?: { label: string; ratio: number; goal: number };
}

export const HEADER = [
  '| Work | Millrace | Compared with | Result | Target | Met |',
  '| --- | --- | --- | --- | --- | --- |',
];

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

function figures({ seconds, peakBytes }: Measurement): string {
  return `${seconds.toFixed(seconds < 1 ? 3 : 2)} s, ${megabytes(peakBytes)}`;
}

export function formatRow({ work, ours, others, result, target, isMet }: Row): string {
  const peers = others.map((other) => `${other.name}: ${figures(other)}`).join('; ');
  const cells = [work, ours ? figures(ours) : '', peers, result, target, target && (isMet ? 'yes' : '**no**')];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** Against the fastest of the others. With a `label`, the row is in the chart. */
export function asFast(work: string, [ours, ...others]: Measurement[], goal: number, label?: string): Row {
  const [fastest] = others.toSorted((a, b) => a.seconds - b.seconds);
  const ratio = fastest.seconds / ours.seconds;
  const speed = label ? { label: `${label} · ${fastest.name.replaceAll('`', '')}`, ratio, goal } : undefined;
  return {
    work,
    ours,
    others,
    result: `${ratio.toFixed(2)}× as fast`,
    target: `≥ ${goal}×`,
    isMet: ratio >= goal,
    speed,
  };
}

export function timeWithin(work: string, [ours, other]: Measurement[], most: number): Row {
  const ratio = ours.seconds / other.seconds;
  return {
    work,
    ours,
    others: [other],
    result: `${ratio.toFixed(2)}× the time`,
    target: `≤ ${most}×`,
    isMet: ratio <= most,
  };
}

export function memoryWithin(work: string, ours: Measurement, mostBytes: number): Row {
  const { peakBytes } = ours;
  const target = `< ${megabytes(mostBytes)}`;
  return { work, ours, others: [], result: `peak ${megabytes(peakBytes)}`, target, isMet: peakBytes < mostBytes };
}
