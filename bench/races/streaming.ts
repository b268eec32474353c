import { english } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, type Row } from '../report.ts';
import { DATA, hadoopStreaming, MILLRACE, sh } from '../shell.ts';

const [MAPPER, REDUCER] = ['mapper', 'reducer'].map((name) => `bench/peers/streaming/${name}.py`);

export const PYTHON_WORD_COUNT = `-mapper ${MAPPER} -reducer ${REDUCER} -numReduceTasks 2`;

export async function* streaming(): AsyncGenerator<Row> {
  const corpus = await english();
  const [ours, hadoop, madoop, pipe] = ['ours', 'hadoop', 'madoop', 'pipe'].map((name) => `${DATA}/${name}.out`);
  const job = (output: string) => `-input ${corpus} -output ${output} ${PYTHON_WORD_COUNT}`;
  const close = await race(
    [
      { name: 'Millrace', command: `${MILLRACE} streaming ${job(ours)}`, output: ours },
      {
        name: 'the shell pipe',
        command: `${MAPPER} < ${corpus} | sort --parallel=2 -S1G | ${REDUCER} > ${pipe}`,
        output: pipe,
      },
    ],
    1,
  );
  const far = await race(
    [
      { name: "Hadoop's local mode", command: `${await hadoopStreaming()} ${job(hadoop)}`, output: hadoop },
      { name: 'madoop', command: `.cache/python/bin/madoop ${job(madoop)}`, output: madoop },
    ],
    0,
  );
  await sh(`diff -r -x '.*.crc' ${ours} ${hadoop}`);
  for (const parts of [ours, madoop]) await sh(`sort ${parts}/part-* | cmp - ${pipe}`);
  yield asFast('`streaming`, a Python word count of 100 MB', [close[0], ...far], 1.5, 'Streaming');
  yield asFast('the same', close, 1.3, 'Streaming');
}
