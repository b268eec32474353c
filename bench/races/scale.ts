// Every job on an input and on ten times as much.
import { MIB } from '../../lib/units.ts';
import { english, englishTenth, fimi, powerLawGraph, shuffledRows, tenTimes, tenTimesRows } from '../corpus.ts';
import { race } from '../measure.ts';
import { megabytes, type Row, timeWithin } from '../report.ts';
import { DATA, MILLRACE } from '../shell.ts';
import { PYTHON_WORD_COUNT } from './streaming.ts';

const MEMORY_BYTES = 512 * MIB;

export async function* scale(): AsyncGenerator<Row> {
  const corpus = await english();
  const texts = [corpus, await tenTimes(corpus)];
  const fewer = [await englishTenth(), corpus];
  const baskets = [await fimi('retail'), await tenTimes(await fimi('retail'))];
  const jobs: [job: string, inputs: string[], what: string][] = [
    ...['wordcount', 'tf', 'df', 'tfidf', 'index'].map((job): [string, string[], string] => [job, texts, '1 GB']),
    ['sort', [await shuffledRows(), await tenTimesRows()], '3 GB'],
    ['pagerank', [await powerLawGraph(100_000), await powerLawGraph(1_000_000)], '8.1 million edges'],
    ['itemsets --min-support 0.001', baskets, 'retail ten times'],
    ['rules --min-support 0.001', baskets, 'retail ten times'],
    ['run examples/word-count.ts', fewer, '100 MB'],
    [`streaming ${PYTHON_WORD_COUNT} -input`, fewer, '100 MB'],
  ];
  for (const [job, inputs, what] of jobs) yield await tenTimesAsMuch(job, inputs, what);
}

export async function tenTimesAsMuch(job: string, inputs: string[], what: string): Promise<Row> {
  const output = `${DATA}/scale.out`;
  const [small, large] = inputs.map((input) => {
    const command = `${MILLRACE} ${job} ${input} --output ${output} --memory ${MEMORY_BYTES}`;
    return { name: 'a tenth', command, output };
  });
  const [[tenth], [whole]] = [await race([small], 1), await race([large], 0)];
  const row = timeWithin(`\`${job.split(' ')[0]}\`, ${what}, \`--memory 512M\``, [whole, tenth], 12);
  return {
    ...row,
    target: `${row.target}, < ${megabytes(MEMORY_BYTES)}`,
    isMet: row.isMet && whole.peakBytes < MEMORY_BYTES,
  };
}
