import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratch } from '../support/command.ts';
import { holdToRelease } from './hold.ts';
import { outcomeOf } from './scripts.ts';

const TOOLS = join(ROOT, 'node_modules/.bin');
const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, allowImportingTsExtensions: true };

/** Away from this checkout, whose tsconfig.json would send `millrace` to the sources. */
function projectUsing(build) {
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  cpSync(join(ROOT, 'test/release/user'), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(build.root, join(project, 'node_modules/millrace'));
  return project;
}

function inProject(script, foreseen) {
  return (build) => outcomeOf(build, `PROJECT='${projectUsing(build)}'; ${script}`, foreseen);
}

const FUNCTIONS = ['createStream', 'defineMapper', 'definePipeline', 'defineReducer', 'openIndex', 'run'];
const REQUIRE = `${JSON.stringify(FUNCTIONS)}.map((name) => typeof require("millrace")[name])`;

holdToRelease(import.meta.url, [
  ['the program and the job type-check', inProject(`'${TOOLS}/tsc' -p $PROJECT >&2`, { isSilent: true })],
  ['the program', inProject(`'${TOOLS}/tsx' $PROJECT/program.ts $PROJECT`)],
  ['the job', inProject('millrace run $PROJECT/job.ts scripts.txt --split-size 50K')],
  ['the job with a parameter', inProject('millrace run $PROJECT/job.ts folder --param by=file')],
  ['the job with a loop', inProject('millrace run $PROJECT/job.ts data/mill --pipeline halves')],
  ['the functions, through require', inProject(`cd $PROJECT; node -p '${REQUIRE}'`)],
]);
