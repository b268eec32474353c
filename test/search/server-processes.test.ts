import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { output, scratch } from '../support/command.ts';
import { childrenOf, isRunning, startJob, waitUntil } from '../support/processes.ts';
import { get } from '../support/server.ts';

const cwd = scratch({ 'd/a': 'mill', 'd/b': 'wheel' });
output('index d -o index', { cwd });

async function start(t) {
  const server = startJob('serve index --port 0 --workers 2', { cwd });
  t.after(() => server.child.kill());
  await waitUntil(() => server.stdout.endsWith('\n'));
  /** The distinct answers that so many new connections get, which stay open. */
  async function ask(clients, options = {}) {
    const agent = new Agent({ keepAlive: true });
    t.after(() => agent.destroy());
    const send = () => get(server.stdout.trim(), '/api/search?q=mill&count=1', { agent, ...options });
    const answers = await Promise.all(Array.from({ length: clients }, send));
    return [...new Set(answers.map(({ status, body }) => body.total ?? status))];
  }
  return { server, ask, helpers: () => childrenOf(server.child.pid) };
}

test('many clients start a second process, which answers alike and ends with the first', async (t) => {
  const { server, ask, helpers } = await start(t);
  assert.deepEqual([await ask(6), helpers()], [[1], []]);
  assert.deepEqual(await ask(10), [1]);
  assert.deepEqual(await ask(10, { headers: { host: 'other.example' } }), [403]);
  writeFileSync(join(cwd, 'd/b'), 'mill');
  output('index d -o index --overwrite', { cwd });
  assert.deepEqual(await ask(10), [2]);
  const pids = helpers();
  assert.equal(pids.length, 1);
  server.child.kill('SIGKILL');
  await waitUntil(() => !isRunning(pids[0]));
});

test('if the second process cannot start, the first answers everybody', async (t) => {
  const { server, ask } = await start(t);
  const wanted = await ask(1);
  writeFileSync(join(cwd, 'index/index.json'), 'damaged');
  assert.deepEqual(await ask(20), wanted);
  await waitUntil(() => /a further process has ended \(code 2\)/.test(server.stderr));
  assert.match(server.stderr, /is damaged.* answers come from what was opened before/);
});
