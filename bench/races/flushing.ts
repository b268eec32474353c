// What it costs that an output survives a power cut.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { english } from '../corpus.ts';
import { race } from '../measure.ts';
import { type Row, timeWithin } from '../report.ts';
import { DATA, MILLRACE, sh } from '../shell.ts';

export async function* flushing(): AsyncGenerator<Row> {
  const corpus = await english();
  const preload = resolve(`${DATA}/no-flush.cjs`);
  writeFileSync(preload, "Object.assign(require('node:fs'), { fsyncSync() {}, fdatasync: (_, done) => done() });");
  for (const job of ['wordcount', 'tfidf', 'index']) {
    const [ours, other] = Object.entries({ Millrace: '', 'without `fsync`': `--require ${preload}` }).map(
      ([name, flags], index) => {
        const output = `${DATA}/flushing-${index}.out`;
        return { name, command: `node ${flags} ${MILLRACE} ${job} ${corpus} -o ${output}`, output };
      },
    );
    const results = await race([ours, other], 3);
    await sh(`diff -r ${ours.output} ${other.output}`);
    yield { ...timeWithin(`\`${job} -o\`, 100 MB`, results, 1), target: '' };
  }
}
