// A program as a user of the release wrote it. Do not bring it up to date: it must keep working as it is.
import { createReadStream, readdirSync } from 'node:fs';
import { Readable, type Transform } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Hit, Pipeline, RunOptions, RunResult, SearchIndex, SearchOptions, StreamOptions } from 'millrace';
import { createStream, openIndex, run } from 'millrace';
import shares, { halves, sum, words } from './job.ts';

const folder = process.argv[2];
const show = (name: string, value: unknown) => console.log(name, JSON.stringify(value, null, 1));
const sorted = (lines: string) => lines.split(/(?<=\n)/).sort();
const showResult = (name: string, { rows, counters }: RunResult) => show(name, [rows, Object.entries(counters).sort()]);

const options: RunOptions = { top: 2, language: 'en', dropNumbers: true, runner: 'local', workers: 2, memory: '512M' };
showResult('a built-in job', await run('tfidf', 'data/mill', options));

const pipeline: Pipeline = shares;
showResult(pipeline.name, await run(pipeline, ['data/mill', 'data/sayings.txt'], { params: { by: 'file' } }));
showResult(halves.name, await run(halves, 'data/mill', { reducers: 2 }));
showResult("a job's file", await run(`${folder}/job.ts`, 'data/sayings.txt'));

const taken: string[][] = [];
showResult('onRow', await run('tf', 'records.jsonl', { onRow: async (fields) => void taken.push(fields) }));
show('rows taken', taken);

showResult('output', await run('wordcount', 'data/mill', { output: `${folder}/parts`, reducers: 2 }));
show('parts', readdirSync(`${folder}/parts`).sort());

show('a failure', await run('df', 'absent.txt').catch((error) => [error.message, error.exitCode]));
show('an abort', await run('df', 'data/mill', { signal: AbortSignal.abort() }).catch((error) => error.name));

await run('index', 'data/mill', { output: `${folder}/index`, stem: true });
const index: SearchIndex = await openIndex(`${folder}/index`);
const searches: SearchOptions[] = [
  { model: 'bm25', top: 1 },
  { model: 'cosine', all: true },
  { model: 'query-cosine' },
  { model: 'dot' },
];
for (const search of searches) {
  const hits: Hit[] = index.search('water wheels', search);
  show(
    'hits',
    hits.map(({ doc, score, sentence, sentenceScore }) => [doc, score.toString(), sentence, sentenceScore]),
  );
}
show('a phrase', index.search('"the miller"'));
index.close();

const mappers: [Parameters<typeof createStream>[0], StreamOptions][] = [
  ['wordcount-mapper', { args: ['--stem'] }],
  [words, { params: { by: 'word' }, sideFiles: { stop: `${folder}/stop.txt` } }],
];
for (const [mapper, streamOptions] of mappers) {
  const mapping: Transform = createStream(mapper, streamOptions);
  const lines = sorted(await text(createReadStream('data/mill/race.txt').pipe(mapping)));
  for (const reducer of [sum, 'sum-reducer'])
    show('streams', await text(Readable.from(lines).pipe(createStream(reducer))));
}

// @ts-expect-error: types that had all become `any` would pass every other line.
export const misuse = () => index.search('water', { top: 'three' });
