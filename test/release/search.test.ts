import { join } from 'node:path';
import { holdToRelease, PRESENT, RELEASED } from './hold.ts';
import { folderAfter, jobCase, lines, outcomeOf } from './scripts.ts';
import { OLD_RULE_QUERIES } from './word-corrections.ts';

/** By the arguments of `index`, what is asked of its result. */
const QUESTIONS = {
  'book --language en --stem': lines`
    index --dump $INDEX
    search $INDEX '"white whale"' ivory legs -starbuck --why
    search $INDEX harpoon line --all --model cosine --format json
    search $INDEX sea ship --model query-cosine --sentences full-stop --format plain
    search $INDEX --queries queries.tsv --model dot --format trec --top 100
    search $INDEX whiteness --k1 2 --b 0.3 --ranks ranks.tsv --rank-weight 1
    search $INDEX < data/sayings.txt
  `,
  'scripts.txt --workers 2 --reducers 3 --split-size 30K': [
    'index --dump $INDEX',
    'search $INDEX "don’t" ΟΔΟΣ 今天 не कि --top 50 --why',
    ...['raw', 'log', 'sublinear', 'relative', 'spark', 'sklearn'].map(
      (scheme) => `search $INDEX wheel mice и --model cosine --scheme ${scheme} --top 30`,
    ),
  ],
  'unfolded.jsonl --fold-accents --stopwords stop.txt --lemmatize': lines`
    index --dump $INDEX
    search $INDEX "l'été" the mouse --format json
  `,
};

const cases = [];
for (const [args, questions] of Object.entries(QUESTIONS)) {
  const [old, fresh] = await Promise.all(
    [RELEASED, PRESENT].map(async (build) => join(await folderAfter(build, `millrace index ${args} -o $OUT/i`), 'i')),
  );
  for (const question of questions) {
    const ask = (build, index) => outcomeOf(build, `INDEX='${index}'; millrace ${question}`);
    cases.push(
      [`the release's index of ${args}: ${question}`, (build) => ask(build, old)],
      [`a fresh index of ${args}: ${question}`, (build) => ask(build, build.isRelease ? old : fresh)],
    );
  }
}

// An index is queried by the word rules that made it.
for (const [args, query] of OLD_RULE_QUERIES) {
  const old = join(await folderAfter(RELEASED, `millrace index ${args} -o $OUT/i`), 'i');
  const script = `millrace search '${old}' ${query} --why`;
  cases.push([`the release's index of ${args}: ${query}`, (build) => outcomeOf(build, script)]);
}

holdToRelease(import.meta.url, [
  ...cases,
  jobCase('search --corpus data/mill --stem wooden wheels'),
  jobCase('search --corpus data/mill unheardof', { isSilent: true }),
  jobCase('search data/mill wheel', { exitCode: 2 }),
]);
