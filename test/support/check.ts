import assert from 'node:assert/strict';
import { millrace, scratch } from './command.ts';

/** In no order, and with repeats. */
export const NUMBERS = Array.from({ length: 40 }, (_, at) => `${(at * at * 7 + 3) % 23}\n`).join('');

export const chain = (steps, above = '') => `import { lines } from 'millrace';\n${above}\nexport default ${steps};\n`;

export const pipeline = (stages) => `import { defineMapper, definePipeline, defineReducer } from 'millrace';
let seen = 0;
const ones = defineMapper((line, { emit }) => emit(line, 1));
const sum = defineReducer((key, values, { emit }) => emit(key, [...values].reduce((a, b) => a + Number(b), 0)));
export default definePipeline({ steps: [${stages}] });`;

export function check(job, args = 'job.ts input', files = {}) {
  return millrace(`check ${args}`, { cwd: scratch({ 'job.ts': job, input: NUMBERS, ...files }) });
}

/** That fault alone. */
export function assertFinds({ code, stdout, stderr }, fault, stage) {
  assert.equal(code, 1, stdout + stderr);
  assert.match(stdout + stderr, fault);
  assert.match(stdout, new RegExp(`At fault: the stage ${stage}\\.`));
  assert.equal(stdout.match(/^Fix: /gm).length, 1, stdout);
}

export function assertPasses({ code, stdout, stderr }) {
  assert.equal(code, 0, stdout + stderr);
  assert.match(stdout, /The results agree\.\n$/);
}
