import { readdirSync, statSync } from 'node:fs';
import { english } from '../corpus.ts';
import { race } from '../measure.ts';
import { asFast, megabytes, type Row, timeWithin } from '../report.ts';
import { DATA, MILLRACE, PYTHON, sh } from '../shell.ts';

const TANTIVY = `${PYTHON} bench/peers/index_tantivy.py`;
const INDEX = `${DATA}/index.out`;

export async function* index(): AsyncGenerator<Row> {
  const corpus = await english();
  yield* build(corpus);
  yield await update(corpus);
}

function bytesIn(folder: string): number {
  return readdirSync(folder).reduce((total, name) => total + statSync(`${folder}/${name}`).size, 0);
}

export async function* build(corpus: string, rounds?: number): AsyncGenerator<Row> {
  const theirs = `${DATA}/tantivy.out`;
  const contenders = [
    { name: 'Millrace', command: `${MILLRACE} index ${corpus} -o ${INDEX}`, output: INDEX },
    { name: 'tantivy', command: `${TANTIVY} build ${corpus} ${theirs}`, output: theirs },
  ];
  const results = await race(contenders, rounds);
  await sh(`${TANTIVY} check ${theirs} <(${MILLRACE} index --dump ${INDEX} | cut -f 1,2)`);
  yield asFast('`index`, 100 MB, with positions and text', results, 1.3);
  const [ourBytes, theirBytes] = [INDEX, theirs].map(bytesIn);
  yield {
    work: 'the size of the index of 100 MB',
    others: [],
    result: `${megabytes(ourBytes)}, ${(ourBytes / theirBytes).toFixed(2)}× tantivy's`,
    target: '≤ 1.1×',
    isMet: ourBytes <= 1.1 * theirBytes,
  };
}

/** Each round changes one file in a hundred, from all over the input, and so from every segment. */
export async function update(corpus: string, rounds?: number): Promise<Row> {
  const [folder, updated] = [`${DATA}/pages.out`, `${DATA}/updated.out`];
  await sh(`rm -rf ${folder} ${updated}; mkdir ${folder}; split -n l/5000 -d -a 4 ${corpus} ${folder}/`);
  await sh(`${MILLRACE} index ${folder} -o ${updated}`);
  const change = `for file in ${folder}/*50; do echo white whale >> $file; done`;
  const contenders = [
    { name: 'Millrace', command: `${change}; ${MILLRACE} index ${folder} -o ${updated} --update` },
    { name: 'a build', command: `${MILLRACE} index ${folder} -o ${INDEX}`, output: INDEX },
  ];
  const results = await race(contenders, rounds);
  const views = (path: string) =>
    `<(${MILLRACE} index --dump ${path}; for model in bm25 cosine; do ${MILLRACE} search ${path} '"white whale"' the --top 100 --model $model; done)`;
  await sh(`cmp ${views(updated)} ${views(INDEX)} && rm -r ${folder} ${updated}`);
  return timeWithin('`index --update`, 1% of 5,000 files', results, 0.25);
}
