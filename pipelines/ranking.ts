import type { Stage } from '../lib/pipeline.ts';

function limitArgs(limit: number | undefined): string[] {
  return limit === undefined ? [] : [`--limit=${limit}`];
}

/** Keeps the first `limit` records of each group in `group TAB rank TAB record` lines, in one sorted part. */
export function topStage(input: string, limit?: number): Stage {
  const args = limitArgs(limit);
  return {
    name: 'top',
    inputs: [input],
    combiner: limit === undefined ? undefined : { bundle: 'top-reducer', args: [...args, '--combine'] },
    shuffle: { keyFields: 3, partition: 'single' },
    reducer: { bundle: 'top-reducer', args },
  };
}

/** Orders `name TAB number` records by the number, falling, and then by name. */
export function rankStage(input: string, limit?: number): Stage {
  return { ...topStage(input, limit), mapper: { bundle: 'rank-mapper', args: limitArgs(limit) } };
}
