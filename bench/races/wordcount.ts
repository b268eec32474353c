import { english } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, type Row } from '../report.ts';
import { DATA, MILLRACE, needCommand, PYTHON, sh } from '../shell.ts';

export async function* wordcount(): AsyncGenerator<Row> {
  await needCommand('mawk');
  const corpus = await english();
  const [ours, awk, duck] = ['ours', 'awk', 'duck'].map((name) => `${DATA}/${name}.out`);
  const results = await race([
    { name: 'Millrace', command: `${MILLRACE} wordcount ${corpus} > ${ours}`, output: ours },
    { name: '`tr | mawk`', command: `sh bench/peers/wordcount.sh ${corpus} > ${awk}`, output: awk },
    { name: 'DuckDB', command: `${PYTHON} bench/peers/wordcount_duckdb.py ${corpus} ${duck}`, output: duck },
  ]);
  for (const peer of [awk, duck]) await sh(`sort ${peer} | cmp - ${ours}`);
  yield asFast('`wordcount`, 100 MB', results, 2.2, 'Word count');
}
