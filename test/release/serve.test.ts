import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after } from 'node:test';
import { startJob, waitUntil } from '../support/processes.ts';
import { get } from '../support/server.ts';
import { holdToRelease } from './hold.ts';
import { PATH } from './release.ts';
import { folderAfter, lines } from './scripts.ts';

const ANSWERED = lines`
  /api/index
  /api/search?q=white+whale
  /api/search?q=%22white+whale%22+-ahab&model=cosine
  /api/search?q=the+ivory+unheardof&model=query-cosine&page=2&size=3
  /api/search?q=captain+queeq&model=dot&complete=1
  /api/search?q=
  /api/document?number=0
  /api/document?number=41&q=whiteness+alba&complete=1
`;

const REFUSED = [
  ['/api/search?q=whale&model=other', 400],
  ['/api/search?q=whale&size=101', 400],
  ['/api/document?number=9999', 404],
  ['/api/other', 404],
  ['/api/index', 405, { method: 'POST' }],
  ['/api/index', 403, { headers: { host: 'other.example' } }],
];

async function serveBook(build) {
  const folder = await folderAfter(build, 'millrace index book --language en --stem -o $OUT/book.index');
  const args = ['serve', join(folder, 'book.index'), '--port', '0'];
  const server = startJob(args, { env: { ...process.env, PATH } }, join(build.dist, 'millrace.cjs'));
  servers.push(server);
  await waitUntil(() => server.stdout.endsWith('\n') || server.isOver);
  assert.match(server.stdout, /^http:\/\/127\.0\.0\.1:\d+\/\n$/, server.stderr);
  return server.stdout.trim();
}

const servers = [];
after(() => {
  for (const { child } of servers) child.kill();
});

// Started by the first case, so that a server which does not start fails tests and leaves none running.
const addresses = new Map();

async function answerOf(build, path, foreseenStatus, options) {
  if (!addresses.has(build)) addresses.set(build, serveBook(build));
  const { status, headers, body } = await get(await addresses.get(build), path, options);
  if (build.isRelease) assert.equal(status, foreseenStatus);
  return { status, type: headers['content-type'], body };
}

/** The page may be redrawn. */
async function pageFile(build, path) {
  const { body, ...rest } = await answerOf(build, path, 200);
  return { ...rest, isEmpty: body === '' };
}

holdToRelease(
  import.meta.url,
  [
    ...ANSWERED.map((path) => [path, (build) => answerOf(build, path, 200)]),
    ...REFUSED.map(([path, status, options]) => [
      `${status} for ${path}`,
      (build) => answerOf(build, path, status, options),
    ]),
    ...['/', '/page.js', '/page.css'].map((path) => [path, (build) => pageFile(build, path)]),
  ],
  { mayGrow: true },
);
