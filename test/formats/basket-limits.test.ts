import { test } from 'node:test';
import { assertRefused, DIST, run } from '../support/command.ts';

const longNames = Array.from({ length: 40 }, (_, item) => `@ITEM=${item}=${'x'.repeat(2 ** 20)}\n`);

for (const [name, input, message] of [
  ['a line', `@relation r\n@attribute a {${'x,'.repeat(2 ** 23)}`, /line 2: the line is longer than 8/],
  ['the names', longNames.join(''), /line 32: the file declares more than/],
  ['a basket', `${longNames[0]}${'0 '.repeat(5000)}\n`, /line 2: the names in this basket take more than 32/],
]) {
  test(`ARFF and SPMF have a limit for ${name}`, () => {
    const args = ['--max-old-space-size=128', `${DIST}/items-mapper.cjs`];
    assertRefused(run(process.execPath, args, { input, timeout: 120_000 }), message);
  });
}
