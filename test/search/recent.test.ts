import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RecentAnswers } from '../../search/server/recent.ts';

test('answers are kept within a limit, and one that is asked for again outlasts the others', () => {
  const recent = new RecentAnswers(100);
  const addresses = Array.from({ length: 50 }, (_, index) => `/${100 + index}`);
  for (const address of addresses) {
    recent.add(address, `${address}!!`);
    assert.equal(recent.get('/100'), '/100!!');
  }
  assert.equal(recent.get('/149'), '/149!!');
  assert.ok(addresses.filter((address) => recent.get(address)).length <= 10);
});
