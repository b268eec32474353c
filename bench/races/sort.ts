import { statSync } from 'node:fs';
import { shuffledProse, shuffledRows } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, megabytes, type Row } from '../report.ts';
import { DATA, MILLRACE, sh } from '../shell.ts';

export async function* sort(): AsyncGenerator<Row> {
  const [ours, gnu] = ['ours', 'gnu'].map((name) => `${DATA}/${name}.out`);
  for (const [kind, input] of [
    ['TSV rows', await shuffledRows()],
    ['prose lines', await shuffledProse()],
  ]) {
    const results = await race([
      { name: 'Millrace', command: `${MILLRACE} sort --memory 512M ${input} > ${ours}`, output: ours },
      { name: 'GNU sort', command: `sort --parallel=2 -S512M ${input} > ${gnu}`, output: gnu },
    ]);
    await sh(`cmp ${ours} ${gnu}`);
    yield asFast(`\`sort\`, ${megabytes(statSync(input).size)} of ${kind}`, results, 1);
  }
}
