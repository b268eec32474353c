import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { located } from '../support/archives.ts';
import { scratch, shell, succeeded } from '../support/command.ts';
import { mutations } from '../support/mutate.ts';

const cwd = scratch({ 't/a.txt': 'river wheel\n'.repeat(30), [`t/${'é'.repeat(70)}`]: 'flour', 't/empty': '' });
const WRITERS = {
  'x.zip': 'zip -qry x.zip t',
  'wide.zip': 'zip -qry -fz wide.zip t',
  'gnu.tar': 'tar cf gnu.tar -b 1 --format=gnu t',
  'pax.tar': 'tar cf pax.tar -b 1 --format=pax t',
};
succeeded(shell('ln -s a.txt t/link', { cwd }));

for (const [seed, [name, command]] of Object.entries(WRITERS).entries()) {
  test(`a damaged ${name} is read or refused`, async () => {
    succeeded(shell(command, { cwd }));
    let refusals = 0;
    for (const bytes of mutations(readFileSync(join(cwd, name)), seed)) {
      writeFileSync(join(cwd, name), bytes);
      await located(cwd, [name]).catch((error) => {
        assert.equal(error.exitCode, 2, error.stack);
        assert.ok(error.message.includes(name), error.message);
        refusals++;
      });
    }
    assert.ok(refusals > 0);
  });
}
