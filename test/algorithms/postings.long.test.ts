// The programs of the text jobs against their plain twins, on kernels that assert their bounds.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertSameLines, scratch } from '../support/command.ts';
import { asField, plainJobs } from '../support/plain.ts';
import { runProgram, sorted } from '../support/programs.ts';
import { randomSource, randomText } from '../support/random.ts';

const asArguments = ({ minDf, ...options }) =>
  Object.entries(options).map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));

async function checkJobs(documents, weights, settings) {
  const twin = plainJobs(documents);
  const run = (path, input, ...args) => runProgram(path, input, { ...settings, args });
  const reduce = (name, input, ...args) => run(`reducers/${name}`, sorted(input), ...args);
  const corpus = documents.map((record) => `${record.map(asField).join('\t')}\n`).join('');
  const size = `--documents=${documents.length}`;
  const context = JSON.stringify([weights, settings]);

  assertSameLines(await reduce('text/df', await run('mappers/text/df', corpus, '--docs=tsv')), twin.df(), context);
  const brief = await run('mappers/text/postings', corpus, '--docs=tsv');
  assertSameLines(await reduce('text/tf', brief), twin.tf(), context);
  const full = await run('mappers/text/postings', corpus, '--docs=tsv', '--full');
  const { scheme, details, top, minDf = 0 } = weights;
  const byTerm = { scheme, ...(details && { details }) };
  assertSameLines(await reduce('text/tfidf', full, size, ...asArguments(byTerm)), twin.tfidf(byTerm), context);

  const limits = [size, `--min-df=${minDf}`];
  const dfs = await reduce('sum', await run('mappers/text/terms', full));
  const args = [size, ...asArguments(weights)];
  const dfsFile = `--dfs=${join(scratch({ dfs }), 'dfs')}`;
  for (const weighed of [
    await reduce('text/document', await reduce('text/regroup', full, ...limits), ...args),
    await runProgram('mappers/text/document', full, { sizes: settings.sizes, args: [dfsFile, ...args, ...limits] }),
  ]) {
    const rows = top
      ? reduce('top', weighed, `--limit=${top}`)
      : reduce('text/rows', weighed, `--width=${details ? 5 : 2}`);
    assertSameLines(await rows, twin.tfidf(weights), context);
  }
}

test('every way from documents to rows gives the rows of the twin, in any memory', async () => {
  const random = randomSource(1);
  for (let round = 0; round < 15; round++) {
    const idOf = (index) => `${index}${random.pick(['', 'é\t\\', '/'.repeat(40), ':1,2'])}`;
    const documents = Array.from({ length: 40 }, (_, index) => [
      idOf(index),
      randomText(random, random.pick([0, 1, 8, 400])),
    ]);
    documents[random.below(40)][1] = `${randomText(random, 2000, 1e6)} ${'often '.repeat(300)}`;
    const weights = {
      scheme: ['raw', 'log', 'sublinear', 'relative', 'spark'][round % 5],
      minDf: random.below(3),
      ...random.pick([{ normalize: true }, { top: 1 + random.below(9) }, { normalize: true, top: 5000 }]),
      ...random.pick([{}, { details: true }]),
    };
    await checkJobs(documents, weights, {
      memoryBytes: [30_000, 300_000, 2 ** 26][round % 3],
      sizes: [1 + random.below(9000)],
    });
  }
});

test('the longest ids and words, and more documents than a block takes, stay within bounds', async () => {
  const long = Array.from({ length: 6 }, (_, index) => [`${index}${'界'.repeat(65_535)}`, `both w${index % 2}`]);
  const word = ['word', `both ${'Ⱥ'.repeat(2 ** 19)}`];
  await checkJobs([...long, word], { scheme: 'raw', normalize: true, details: true }, {});
  const many = Array.from({ length: 140_000 }, (_, index) => [
    index.toString(36),
    index % 100 ? '' : `all w${index % 7}`,
  ]);
  await checkJobs(many, { scheme: 'raw', top: 1 }, {});
});

test('damaged postings are read or refused with their line, and never lead a kernel out of bounds', async () => {
  const random = randomSource(2);
  const full = await runProgram('mappers/text/postings', 'mill wheel mill\nwheel race\n', { args: ['--full'] });
  const regrouped = await runProgram('reducers/text/regroup', sorted(full), { args: ['--documents=2'] });
  const dfs = join(scratch({ dfs: 'mill\t1\nwheel\t2\n' }), 'dfs');
  const programs = [
    ['reducers/text/tfidf', full, '--documents=2', '--details'],
    ['reducers/text/regroup', full, '--documents=2'],
    ['reducers/text/rows', full],
    ['reducers/text/document', regrouped, '--documents=2', '--normalize', '--top=1'],
    ['mappers/text/terms', full],
    ['mappers/text/document', full, '--documents=2', '--normalize', `--dfs=${dfs}`],
  ];
  let refusals = 0;
  for (let round = 0; round < 420; round++) {
    const [path, lines, ...args] = programs[round % programs.length];
    const at = random.below(lines.length);
    const damage = random.pick(['', '\t', '\n', ',', ':', '\0', 'x', '9'.repeat(1 + random.below(40))]);
    const input = sorted(`${lines.slice(0, at)}${damage}${lines.slice(at + random.below(4))}\n`.replace(/\n\n$/, '\n'));
    await runProgram(path, input, { args }).catch((error) => {
      assert.equal(error.exitCode, 2, `${path} on ${JSON.stringify(input)}: ${error.stack}`);
      assert.match(error.message, /^input line .*\. \w|^a term is in \d+ documents/);
      refusals++;
    });
  }
  assert.ok(refusals > 100, `${refusals} refusals`);
  await assert.rejects(
    runProgram('reducers/text/tfidf', 'a\tb\ta0\t1\t1:d\n', { args: ['--documents=2', '--details'] }),
    /input line "a\\tb\\ta0\\t1\\t1:d": the postings lack document lengths. Run postings-mapper with --full/,
  );
});
