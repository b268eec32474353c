import { readFileSync, writeFileSync } from 'node:fs';
import { cached } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, memoryWithin, type Row } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const [OURS, THEIRS] = [`${DATA}/ours.out`, `${DATA}/theirs.out`];

/**
 * Degrees follow power laws, with eight links for each node. A tenth of the nodes have none of their own. As on the web,
 * half of the links stay nearby, which makes the ranks slow to settle. Every node occurs, and no edge twice.
 */
function powerLawGraph(nodeCount: number): Promise<string> {
  return cached(`graph-${nodeCount}.txt`, (path) => {
    let state = 1;
    const random = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const scattered = (node: number) => (node * 7919) % nodeCount;
    const lines = Array.from({ length: nodeCount }, (_, node) => {
      if (node % 10 === 9) return '';
      const targets = new Set([node + 1]);
      for (let left = Math.min(5000, Math.floor(4.4 / Math.sqrt(random()))); left > 0; left--) {
        const nearby = node - (node % 100) + Math.floor(100 * random());
        targets.add(random() < 0.5 ? nearby : Math.floor(nodeCount * random() ** 3));
      }
      return Array.from(targets, (target) => `${scattered(node)} ${scattered(target)}\n`).join('');
    });
    writeFileSync(path, lines.join(''));
  });
}

function compareRanks(): void {
  const [ours, theirs] = [OURS, THEIRS].map((path) => {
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
  const results = await race(
    [
      { name: 'Millrace', command: `${MILLRACE} pagerank ${graph} > ${OURS}`, output: OURS },
      { name: 'igraph', command: `${PYTHON} bench/peers/pagerank_igraph.py ${graph} > ${THEIRS}`, output: THEIRS },
    ],
    3,
  );
  compareRanks();
  yield asFast(`\`pagerank\`, ${await millionsOfEdges(graph)}`, results, 2);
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
    3,
  );
  compareRanks();
  yield asFast(`\`--plan iterate\`, 10 iterations, ${await millionsOfEdges(small)}`, results, 2);

  const job = `${MILLRACE} pagerank ${await powerLawGraph(1_000_000)} --iterations 3`;
  const command = `${job} --memory 512M > ${OURS} 2> ${DATA}/log.out`;
  const [bounded] = await race([{ name: 'Millrace', command, output: OURS }], 1);
  await sh(`grep -q 'plan: iterate, because the graph does not fit' ${DATA}/log.out; ${job} | cmp - ${OURS}`);
  yield memoryWithin('3 iterations on the larger graph, which `--memory 512M` cannot hold', bounded, 512 * 2 ** 20);
}
