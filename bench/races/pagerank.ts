import { readFileSync } from 'node:fs';
import { MIB } from '../../lib/units.ts';
import { powerLawGraph } from '../corpus.ts';
import { type Contender, type Measurement, race } from '../measure.ts';
import { asFast, memoryWithin, type Row, timeWithin } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const [OURS, THEIRS, OTHER] = [`${DATA}/ours.out`, `${DATA}/theirs.out`, `${DATA}/other.out`];

/** As many as LiveJournal has, and with 14 links each, as many links. */
const LARGE_NODE_COUNT = 4_800_000;
const SMALL_MEMORY_BYTES = 512 * MIB;

/** By node, since the graphs' nodes are 0 to N - 1. */
function readRanks(path: string): Float64Array {
  const lines = readFileSync(path, 'latin1').trim().split('\n');
  const ranks = new Float64Array(lines.length).fill(Number.NaN);
  for (const line of lines) {
    const [node, rank] = line.split('\t');
    ranks[Number(node)] = Number(rank);
  }
  return ranks;
}

function compareRanks(peer = THEIRS): void {
  const [own, theirs] = [OURS, peer].map(readRanks);
  const distance = own.reduce((sum, rank, node) => sum + Math.abs(rank - theirs[node]), 0);
  if (own.length !== theirs.length || !(distance < 1e-7))
    throw new Error(`the ranks are an L1 distance of ${distance} apart`);
}

async function millionsOfEdges(graph: string): Promise<string> {
  return `${(Number(await sh(`wc -l < ${graph}`)) / 1e6).toFixed(1)} million edges`;
}

function ours(graph: string): Contender {
  return { name: 'Millrace', command: `${MILLRACE} pagerank ${graph} > ${OURS}`, output: OURS };
}

function peers(graph: string): Contender[] {
  return [
    { name: 'igraph', command: `${PYTHON} bench/peers/pagerank_igraph.py ${graph} > ${THEIRS}`, output: THEIRS },
    { name: 'NetworKit', command: `${PYTHON} bench/peers/pagerank_networkit.py ${graph} > ${OTHER}`, output: OTHER },
  ];
}

export async function* pagerank(): AsyncGenerator<Row> {
  const graph = await powerLawGraph(1_000_000);
  const results = [...(await race([ours(graph)], 3)), ...(await race(peers(graph), 1))];
  for (const peer of [THEIRS, OTHER]) compareRanks(peer);
  yield asFast(`\`pagerank\`, ${await millionsOfEdges(graph)}`, results, 5);
}

/** The peers take minutes, so each runs once, after our runs have warmed the file cache. */
export async function* largePagerank(): AsyncGenerator<Row> {
  const graph = await powerLawGraph(LARGE_NODE_COUNT, 14);
  const work = `\`pagerank\`, ${await millionsOfEdges(graph)}`;
  const command = `${MILLRACE} pagerank ${graph} --memory ${SMALL_MEMORY_BYTES} > ${OTHER}`;
  const [ample, bounded] = await race([ours(graph), { name: 'Millrace', command, output: OTHER }], 1);
  await sh(`cmp ${OURS} ${OTHER}`);
  yield timeWithin(`${work}, \`--memory 512M\``, [bounded, { ...ample, name: 'the default memory' }], 2);
  yield memoryWithin('The same', bounded, SMALL_MEMORY_BYTES);
  const results = await race(peers(graph), 0);
  for (const peer of [THEIRS, OTHER]) compareRanks(peer);
  yield asFast(work, [ample, ...results], 4);
}

/** It prints the seconds that 100 iterations take, by when their notes arrive. Reading and writing do not count. */
function hundredIterations(graph: string, iterations: number): Contender {
  const job = `${MILLRACE} pagerank ${graph} --memory ${SMALL_MEMORY_BYTES} --iterations ${iterations + 3} --top 1`;
  const clock = `grep --line-buffered -E 'iteration (3|${iterations + 3}):' | while read _; do date +%s.%N; done`;
  const difference = `awk 'NR == 1 { start = $1 } END { print 100 * ($1 - start) / ${iterations}; exit NR != 2 }'`;
  return { name: 'Millrace', command: `${job} 2>&1 > ${OURS} | ${clock} | ${difference}`, timesItself: true };
}

export async function* pagerankSteps(): AsyncGenerator<Row> {
  let tenth: Measurement | undefined;
  for (const [share, iterations] of [
    [1000, 2000],
    [100, 500],
    [10, 100],
    [1, 30],
  ]) {
    const graph = await powerLawGraph(LARGE_NODE_COUNT / share, 14);
    const [whole] = await race([hundredIterations(graph, iterations)], 1);
    const work = `100 iterations of \`pagerank\`, ${await millionsOfEdges(graph)}, \`--memory 512M\``;
    if (tenth) yield timeWithin(work, [whole, tenth], 12);
    tenth = { ...whole, name: 'a tenth' };
  }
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

  const large = await powerLawGraph(1_000_000);
  const job = `${MILLRACE} pagerank ${large} --iterations 3`;
  const command = `${job} --plan iterate --memory 384M > ${OURS}`;
  const [bounded] = await race([{ name: 'Millrace', command, output: OURS }], 0);
  await sh(`${job} | cmp - ${OURS}`);
  const work = `\`--plan iterate\`, 3 iterations, ${await millionsOfEdges(large)}, \`--memory 384M\``;
  yield memoryWithin(work, bounded, 384 * MIB);
}
