import { readFileSync } from 'node:fs';
import { powerLawGraph } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, memoryWithin, type Row } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const [OURS, THEIRS] = [`${DATA}/ours.out`, `${DATA}/theirs.out`];

function compareRanks(peer = THEIRS): void {
  const [ours, theirs] = [OURS, peer].map((path) => {
    return new Map(
      readFileSync(path, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split('\t') as [string, string]),
    );
  });
  let distance = ours.size === theirs.size ? 0 : Infinity;
  for (const [node, rank] of ours) distance += Math.abs(Number(rank) - Number(theirs.get(node)));
  if (!(distance < 1e-7)) throw new Error(`the ranks are an L1 distance of ${distance} apart`);
}

async function millionsOfEdges(graph: string): Promise<string> {
  return `${(Number(await sh(`wc -l < ${graph}`)) / 1e6).toFixed(1)} million edges`;
}

export async function* pagerank(): AsyncGenerator<Row> {
  const graph = await powerLawGraph(1_000_000);
  const other = `${DATA}/other.out`;
  const results = await race(
    [
      { name: 'Millrace', command: `${MILLRACE} pagerank ${graph} > ${OURS}`, output: OURS },
      { name: 'igraph', command: `${PYTHON} bench/peers/pagerank_igraph.py ${graph} > ${THEIRS}`, output: THEIRS },
      { name: 'NetworKit', command: `${PYTHON} bench/peers/pagerank_networkit.py ${graph} > ${other}`, output: other },
    ],
    3,
  );
  for (const peer of [THEIRS, other]) compareRanks(peer);
  yield asFast(`\`pagerank\`, ${await millionsOfEdges(graph)}`, results, 2, 'PageRank');
}

export async function* iterate(): AsyncGenerator<Row> {
  const small = await powerLawGraph(200_000);
  const spark = `SPARK_LOCAL_IP=127.0.0.1 PYSPARK_PYTHON=${PYTHON} ${PYTHON} bench/peers/pagerank_spark.py`;
  const results = await race(
    [
      {
        name: 'Millrace',
        command: `${MILLRACE} pagerank ${small} --plan iterate --iterations 10 > ${OURS}`,
        output: OURS,
      },
      { name: 'PySpark', command: `${spark} ${small} 10 > ${THEIRS}`, output: THEIRS },
    ],
    0,
  );
  compareRanks();
  yield asFast(`\`--plan iterate\`, 10 iterations, ${await millionsOfEdges(small)}`, results, 2);

  const job = `${MILLRACE} pagerank ${await powerLawGraph(1_000_000)} --iterations 3`;
  const command = `${job} --memory 384M > ${OURS} 2> ${DATA}/log.out`;
  const [bounded] = await race([{ name: 'Millrace', command, output: OURS }], 0);
  await sh(`grep -q 'plan: iterate, because the graph does not fit' ${DATA}/log.out; ${job} | cmp - ${OURS}`);
  yield memoryWithin('3 iterations on the larger graph, which `--memory 384M` cannot hold', bounded, 384 * 2 ** 20);
}
