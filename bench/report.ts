import type { Measurement } from './measure.ts';

export interface Row {
  work: string;
  ours: Measurement;
  others: Measurement[];
  result: string;
  target: string;
  isMet: boolean;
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
  const cells = [work, figures(ours), peers, result, target, isMet ? 'yes' : '**no**'];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** Against the fastest of the others. */
export function asFast(work: string, [ours, ...others]: Measurement[], least: number): Row {
  const ratio = Math.min(...others.map(({ seconds }) => seconds)) / ours.seconds;
  return { work, ours, others, result: `${ratio.toFixed(2)}× as fast`, target: `≥ ${least}×`, isMet: ratio >= least };
}

export function timeWithin(work: string, [ours, other]: Measurement[], most: number): Row {
  const ratio = ours.seconds / other.seconds;
  return {
    work,
    ours,
    others: [other],
    result: `${ratio.toFixed(1)}× the time`,
    target: `≤ ${most}×`,
    isMet: ratio <= most,
  };
}

export function memoryWithin(work: string, ours: Measurement, mostBytes: number): Row {
  const { peakBytes } = ours;
  const target = `< ${megabytes(mostBytes)}`;
  return { work, ours, others: [], result: `peak ${megabytes(peakBytes)}`, target, isMet: peakBytes < mostBytes };
}
