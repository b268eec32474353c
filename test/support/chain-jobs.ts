import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, shell, succeeded } from './command.ts';

/** The text of a job's file. */
export const chainJob = (chain) =>
  `import { df, from, itemsets, lines, links, pagerank, rules, similar, table, tf, tfidf, wordcount } from 'millrace';
  export default ${chain};\n`;

/** What the printed script of a command prints. */
export function scriptOutput(args, { cwd, input }) {
  const script = output(`${args} --explain shell`, { cwd, env: { XDG_CACHE_HOME: cwd } });
  writeFileSync(join(cwd, 'job.sh'), script);
  return succeeded(shell('sh job.sh', { cwd, input })).stdout;
}
