// The average water level at each gauge, from JSON lines.
//   millrace run examples/average.ts data/levels.jsonl
import { table } from 'millrace';

export default table<{ gauge: string; level: number }>()
  .sumBy(
    ({ gauge }) => gauge,
    ({ level }) => [level, 1],
  )
  .map(([gauge, [total, count]]) => ({ gauge, average: total / count }));
