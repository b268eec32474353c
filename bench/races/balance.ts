// How evenly each job loads 8 reducers on real Hadoop. Nothing is timed. In local mode, Hadoop logs each task's own
// counters, and the printed script lets that log through.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatSize, sum } from '../../lib/units.ts';
import { english, powerLawGraph } from '../corpus.ts';
import type { Row } from '../report.ts';
import { DATA, MILLRACE, sh } from '../shell.ts';

const REDUCERS = 8;
const MOST_OVER_MEAN = 2;
/** Eight splits and a bit, from which on the tasks of an index make its catalog. */
const SPLIT_SIZE = '12M';

const TEXT_JOBS = [
  'wordcount',
  'df',
  'tf',
  'tfidf',
  'tfidf --normalize',
  'tfidf --top 5',
  'tfidf --max-features 5000',
  'similar --max-df 100',
  'index',
  'sort',
  'itemsets --docs lines --min-support 0.05 --max-length 2',
  'rules --docs lines --min-support 0.05 --max-length 2',
  'run examples/word-count.ts',
];

export async function* balance(): AsyncGenerator<Row> {
  const corpus = await english();
  for (const job of TEXT_JOBS) yield await balanceOf(job, corpus);
  yield await balanceOf('pagerank --plan iterate --iterations 1', await powerLawGraph(1_000_000));
}

/** For each job in a log, the bytes that each of its reducers fetched. */
function reducerBytesIn(log: string): number[][] {
  const ofReducer = /Final Counters for attempt_\w+_r_.*?Reduce shuffle bytes=(\d+)/gs;
  // A job's first tasks may start before it is said to run.
  const jobs = log.split('Submitting tokens for job').slice(1);
  return jobs.map((job) => Array.from(job.matchAll(ofReducer), ([, bytes]) => Number(bytes)));
}

const overMean = (sizes: number[]) => (Math.max(...sizes) * sizes.length) / sum(sizes);

async function balanceOf(job: string, input: string): Promise<Row> {
  const [script, log, theirs, ours] = ['script', 'log', 'hadoop', 'local'].map((name) => `${DATA}/balance-${name}.out`);
  const home = process.env.HADOOP_HOME ?? (await sh('scripts/cluster/cluster.sh home'));
  const hadoop = `HADOOP_HOME=${home} HADOOP_CONF_DIR= HADOOP_CLIENT_OPTS='-XX:TieredStopAtLevel=4 -Xmx2g'`;
  const into = (path: string) => (job === 'index' ? `-o ${path}` : '');
  const options = `--reducers ${REDUCERS} --split-size ${SPLIT_SIZE} --explain hadoop`;
  await sh(`rm -rf ${theirs} ${ours}`);
  await sh(`${hadoop} ${MILLRACE} ${job} file://${resolve(input)} ${options} ${into(theirs)} > ${script}`);
  const found = await sh(`${hadoop} sh ${script} 2> ${log} | cksum`);
  const wanted = await sh(`${MILLRACE} ${job} ${input} --quiet ${into(ours)} | cksum`);
  if (found !== wanted) throw new Error(`${job} gives other bytes on Hadoop than here`);
  if (job === 'index') await sh(`diff -r -x 'sources-*' ${theirs} ${ours}`);

  const stages = reducerBytesIn(readFileSync(log, 'utf8')).filter((sizes) => sizes.length > 0);
  const shared = stages.filter((sizes) => sizes.length > 1);
  if (shared.length === 0) throw new Error(`${log} has the counters of no stage with several reducers`);
  const describe = (sizes: number[]) =>
    `${formatSize(sum(sizes))} to ${sizes.length}${sizes.length > 1 ? `: ${overMean(sizes).toFixed(2)}×` : ''}`;
  return {
    work: `\`${job}\` on Hadoop: each shuffle, its reducers, and the largest against the mean`,
    others: [],
    result: stages.map(describe).join('; '),
    target: `≤ ${MOST_OVER_MEAN}×`,
    isMet: shared.every((sizes) => overMean(sizes) <= MOST_OVER_MEAN),
  };
}
