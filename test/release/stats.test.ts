// How a job is cut into stages, tasks and partitions may change. The fields, and what they say of the result, may not.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { holdToRelease } from './hold.ts';
import { addLargeText } from './inputs.ts';
import { folderAfter, lines } from './scripts.ts';

addLargeText();

const JOBS = lines`
  wordcount book --language en --stem
  tf records.tsv
  df scripts.txt --reducers 2 -o $OUT/parts
  tfidf data/mill --top 3
  tfidf broken.jsonl --skip-bad-records --scheme sklearn
  tfidf large.txt
  sort book
  index data/mill -o $OUT/index
  pagerank edges.tsv
  pagerank data/mill-parts.tsv --plan iterate --iterations 2
  itemsets baskets.csv --min-support 5%
  rules data/orders.csv --min-support 25%
  run examples/components.ts data/mill-parts.tsv
  streaming -input data/orders.csv -output $OUT/parts -mapper cat -reducer 'uniq -c'
`;

const typeOf = (value) => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value);

/** Each field's type, by its path, over all of `objects`. A field that every one of them has is listed as such too. */
function fieldsOf(objects, path) {
  const fields = {};
  for (const name of new Set(objects.flatMap(Object.keys))) {
    const place = `${path}.${name}`;
    const values = objects.filter((object) => name in object).map((object) => object[name]);
    fields[place] = [...new Set(values.map(typeOf))].sort().join(' or ');
    if (values.length === objects.length) fields[`${place} is never left out`] = true;
    // The names of counters are data, and which stage counts what may change.
    if (name === 'counters') continue;
    const inner = values.flat().filter((value) => typeOf(value) === 'object');
    Object.assign(fields, fieldsOf(inner, place));
  }
  return fields;
}

/** `round` and `partitions` belong to some kinds of stage only. */
function promisedFields(stats) {
  const fields = fieldsOf([stats], 'job');
  for (const name of ['round', 'partitions']) delete fields[`job.stages.${name} is never left out`];
  return fields;
}

function statsCase(args, foreseenStatus) {
  const resultOf = async (build) => {
    const folder = await folderAfter(build, `millrace ${args} --stats $OUT/stats.json > $OUT/stdout || true`);
    const stats = JSON.parse(readFileSync(join(folder, 'stats.json'), 'utf8'));
    const { format, job, status, counters, result, stages } = stats;
    if (build.isRelease) assert.deepEqual([format, status], [1, foreseenStatus]);
    // The last stage of `index` writes for the index's writer, in lines that change with its format.
    const { outputLines, outputBytes } = status === 'succeeded' && job !== 'index' ? stages.at(-1) : {};
    const fields = promisedFields(stats);
    return { format, job, status, counters: Object.entries(counters).sort(), result, outputLines, outputBytes, fields };
  };
  return [args, resultOf];
}

holdToRelease(
  import.meta.url,
  [
    ...JOBS.map((args) => statsCase(args, 'succeeded')),
    statsCase('streaming -input unended.txt -output $OUT/parts -mapper false', 'failed'),
  ],
  { mayGrow: true },
);
