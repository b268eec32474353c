import { join } from 'node:path';
import { holdToRelease, PRESENT, RELEASED } from './hold.ts';
import { folderAfter, jobCase, lines, outcomeOf } from './scripts.ts';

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
  'records.jsonl --fold-accents --stopwords stop.txt --lemmatize': lines`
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

holdToRelease(import.meta.url, [
  ...cases,
  jobCase('search --corpus data/mill --stem wooden wheels'),
  jobCase('search --corpus data/mill unheardof', { isSilent: true }),
  jobCase('search data/mill wheel', { exitCode: 2 }),
]);
