// The search server under load. The clients share the two cores with it.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { execa } from 'execa';
import { sum } from '../../lib/units.ts';
import { english } from '../corpus.ts';
import { residentBytes } from '../memory.ts';
import { megabytes, type Row } from '../report.ts';
import { DATA, ENV, MILLRACE, sh } from '../shell.ts';
import { queries } from './search.ts';

const CLIENTS = 50;
const SECONDS = 20;
/** Caches fill at first, so the last quarter of the time is compared with the third. */
const MOST_GROWTH = 1.1;

function hasHits(url: string, agent: Agent): Promise<boolean> {
  return new Promise((resolve) => {
    get(url, { agent }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve(response.statusCode === 200 && Array.isArray(JSON.parse(body).hits));
    }).on('error', () => resolve(false));
  });
}

export async function* server(): AsyncGenerator<Row> {
  const index = `${DATA}/index.out`;
  await sh(`${MILLRACE} index ${await english()} -o ${index} --overwrite`);
  const texts = readFileSync(await queries(), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t')[1] ?? '');
  const serving = execa(MILLRACE, ['serve', index, '--port', '0'], { env: ENV, extendEnv: false, reject: false });
  const address = String((await once(serving.stdout, 'data'))[0]).trim();
  const agent = new Agent({ keepAlive: true });
  const [latencies, memory]: number[][] = [[], []];
  let errorCount = 0;
  let sentCount = 0;

  const sampling = setInterval(() => memory.push(residentBytes(serving.pid as number)), 250);
  const startedAt = performance.now();
  const client = async () => {
    for (let sentAt = startedAt; sentAt < startedAt + 1000 * SECONDS; sentAt = performance.now()) {
      if (!(await hasHits(`${address}api/search?q=${encodeURIComponent(texts[sentCount++ % texts.length])}`, agent)))
        errorCount++;
      latencies.push(performance.now() - sentAt);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  const rate = latencies.length / ((performance.now() - startedAt) / 1000);
  clearInterval(sampling);
  agent.destroy();
  serving.kill();

  const slowest = latencies.sort((a, b) => a - b)[Math.floor(0.99 * latencies.length)];
  const [third, last] = [2, 3]
    .map((quarter) => memory.slice((quarter * memory.length) / 4, ((quarter + 1) * memory.length) / 4))
    .map((part) => sum(part) / part.length);
  yield {
    work: `\`serve\`, ${CLIENTS} clients for ${SECONDS} s, index of 100 MB`,
    others: [],
    result: `${Math.round(rate)} requests a second, 99th percentile ${Math.round(slowest)} ms, ${errorCount} errors; ${megabytes(third)}, then ${megabytes(last)}`,
    target: 'no error, level memory',
    isMet: errorCount === 0 && last <= MOST_GROWTH * third,
  };
}
