// The published types of the sources, against the options that the jobs take.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readingOptions } from '../../formats/input/read-text.ts';
import { tableOptions } from '../../formats/tables/options.ts';
import { corpusOptionGroups } from '../../pipelines/corpus.ts';
import { JOBS } from '../../pipelines/index.ts';
import pagerank from '../../pipelines/pagerank.ts';
import { ROW_READERS } from '../../pipelines/typed/built-in-rows.ts';
import { ROOT, run, scratch } from '../support/command.ts';

const OPTIONS = {
  lines: readingOptions,
  table: { ...tableOptions, ...readingOptions, types: {} },
  documents: corpusOptionGroups.Documents,
  ...Object.fromEntries([...JOBS, pagerank].filter(({ name }) => name in ROW_READERS).map((j) => [j.name, j.options])),
};

/** What the compiler says about a user's file. */
function typeErrors(lines) {
  const compilerOptions = { strict: true, noEmit: true, module: 'preserve', skipLibCheck: true, types: [] };
  const cwd = scratch({
    'job.ts': ["import * as millrace from 'millrace';", ...lines].join('\n'),
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['job.ts'] }),
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/millrace'));
  const { stdout, stderr } = run(join(ROOT, 'node_modules/.bin/tsc'), ['--pretty', 'false'], { cwd });
  return (stdout + stderr).split('\n').filter((line) => /^\S/.test(line));
}

test('a misspelt option, value or column of a built-in source is a type error', () => {
  const errors = typeErrors([
    "millrace.tfidf('text', { normalize: true, scheme: 'log' }).map((row) => row.score.toFixed());",
    "millrace.tfidf('text', { normalise: true });",
    "millrace.tfidf('text', { scheme: 'logs' });",
    'millrace.pagerank().map((row) => row.score);',
  ]);
  assert.equal(errors.length, 3, errors.join('\n'));
  for (const [at, word] of ['normalise', 'logs', 'score'].entries())
    assert.match(errors[at], new RegExp(`^job.ts\\(${at + 3},.*${word}`));
});

test('the types name exactly the options that each source takes', () => {
  assert.equal(Object.keys(OPTIONS).length, 3 + Object.keys(ROW_READERS).length);
  // An object of this type can neither lack a name nor have one more.
  const declarations = Object.entries(OPTIONS).map(([source, options]) => {
    const names = Object.keys(options).filter((name) => name !== 'trace');
    const members = names.map((name) => `${name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())}: 1`);
    return `const ${source}: Record<keyof NonNullable<Parameters<typeof millrace.${source}>[1]>, 1> = { ${members} };`;
  });
  assert.deepEqual(typeErrors(declarations), []);
});
