import { request } from 'node:http';
import { after } from 'node:test';
import { startJob, waitUntil } from './processes.ts';

/** Serves an index on a free port until the tests end, and returns its address. */
export async function serve(index, ...args) {
  const server = startJob(['serve', index, '--port', '0', ...args]);
  after(() => server.child.kill());
  await waitUntil(() => server.stdout.endsWith('\n') || server.isOver);
  return server.stdout.trim();
}

/** Unlike `fetch`, it sends the path and the headers as they are. */
export function get(address, path, options = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(address, { path, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      const isJson = response.headers['content-type']?.startsWith('application/json');
      resolve({ status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(body) : body });
    });
    sent.on('error', reject).end();
  });
}
