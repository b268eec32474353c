import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertRefused,
  assertSameLines,
  millrace,
  output,
  ROOT,
  scratch,
  shell,
  succeeded,
} from '../support/command.ts';
import { randomSource, randomText } from '../support/random.ts';

const SHARES = join(ROOT, 'test/api/share-job.ts');
const COMPONENTS = join(ROOT, 'examples/components.ts');
const IMPORT = "import { defineMapper, definePipeline, defineReducer } from 'millrace';\n";
const env = { XDG_CACHE_HOME: scratch() };

function runSource(source, input = 'a\n', args = '') {
  return millrace(`run job.ts - --attempts 1 ${args}`, { cwd: scratch({ 'job.ts': IMPORT + source }), input });
}

test('stages, side files, counters and values for the tasks', () => {
  const input = Buffer.from('\ufeffCafé b a\r\n\r\nb, b\\t\r\n', 'utf16le');
  const { stdout, stderr } = succeeded(millrace(['run', SHARES, '-', '--param', 'mark=x=y'], { input }));
  assert.equal(stdout, '0.25\ta\tx=y\n0.25\tb\\\\t\tx=y\n0.5\tb\tx=y\n');
  assert.match(stderr, /stop words 1/);
});

test('the result is the same for any splits and reducers, and from the script', () => {
  const random = randomSource(1);
  const input = Array.from({ length: 300 }, () => randomText(random, 12)).join('\n');
  const expected = output(['run', SHARES, '-'], { input });
  assertSameLines(
    output(['run', SHARES, '-', '--reducers', '3', '--split-size', '4K', '--memory', '300K'], { input }),
    expected,
  );
  assertSameLines(
    succeeded(shell(output(['run', SHARES, '-', '--explain', 'shell'], { env }), { input })).stdout,
    expected,
  );
});

test('a loop feeds itself until a stage says stop, in the script too', () => {
  const input = 'e\td\nd\tc\nc\tb\nb\ta\ny\tx\n';
  const expected = 'a\ta\nb\ta\nc\ta\nd\ta\ne\ta\nx\tx\ny\tx\n';
  const { stdout, stderr } = succeeded(millrace(['run', COMPONENTS, '-', '--reducers', '2'], { input }));
  assert.equal(stdout, expected);
  assert.match(stderr, /round 5/);
  assert.doesNotMatch(stderr, /round 6|warning/);
  assert.equal(
    succeeded(shell(output(['run', COMPONENTS, '-', '--explain', 'shell'], { env }), { input })).stdout,
    expected,
  );
});

test('a loop may start at the input, and says so if it never hears stop', () => {
  const { stdout, stderr } = succeeded(
    runSource(
      `const double = defineMapper((line, { emit }) => emit(2 * Number(line)));
       definePipeline({ steps: [{ repeat: [{ name: 'twice', mapper: double }, { name: 'end', mapper: defineMapper(() => {}) }], times: 3, until: 'end' }] });`,
      '1\n',
    ),
  );
  assert.equal(stdout, '8\n');
  assert.match(stderr, /warning: the loop ended after 3 rounds/);
});

test("a single reducer's order is kept, values come sorted, and fields keep their TABs", () => {
  const { stdout, stderr } = succeeded(
    runSource(
      `await null;
       const mapper = defineMapper((line, { emit }) => { console.log('chatter'); emit('k\\tey', line, ''); });
       const reducer = defineReducer((key, values, { emit }) => { for (const value of [...values].reverse()) emit(JSON.stringify([key, value])); });
       export default definePipeline({ steps: [{ mapper, reducer, singleReducer: true }] });`,
      'b\nc\na\n',
    ),
  );
  assert.equal(stdout, ['c', 'b', 'a'].map((value) => `["k\\\\tey","${value}\\\\t"]\n`).join(''));
  assert.doesNotMatch(stderr, /warning/);
});

test("an exception names the input and the line of the user's source", () => {
  const failing = (program, message) => {
    const { code, stdout, stderr } = runSource(`\ndefinePipeline({ steps: [{ ${program} }] });`, 'a\tb\n');
    assert.deepEqual([code, stdout], [1, '']);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^\s+at /m);
  };
  failing(
    'mapper: defineMapper((line) => JSON.parse(line))',
    /mapper failed on a line of standard input, "a\\tb": SyntaxError.*\(job\.ts:3\)/,
  );
  failing('mapper: defineMapper((line, { emit }) => emit(line, undefined))', /not undefined \(job\.ts:3\)/);
  failing('mapper: defineMapper(async () => {})', /returned a promise/);
  failing(
    'reducer: defineReducer((key, values) => [...values, ...values])',
    /reducer failed on the key "a".*only once/,
  );
});

test('a file or a pipeline that cannot be right is refused', () => {
  assertRefused(runSource('const = 1;'), /job\.ts, line 2: /);
  assertRefused(runSource("import 'absent';"), /job\.ts, line 2: Could not resolve "absent"/);
  assertRefused(runSource(''), /defines no pipeline/);
  assertRefused(runSource('definePipeline({ steps: [{ map: 1 }] });'), /has a property map/);
  assertRefused(runSource('definePipeline({ steps: [{ mapper: () => {} }] });'), /must come from defineMapper/);
  assertRefused(
    runSource("definePipeline({ steps: [{ inputs: ['later'] }] });"),
    /reads "later", which no earlier stage writes/,
  );
  assertRefused(runSource("definePipeline({ steps: [{ name: '$(x)' }] });"), /cannot be called/);
  assertRefused(millrace('run absent.ts -'), /cannot read absent\.ts/);
});
