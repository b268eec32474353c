// The HTTP side of `millrace serve`. No part of a request ever becomes a path: the page's files are read at the start.
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { join } from 'node:path';
import { excerpt, messageOf } from '../../lib/errors.ts';
import { HttpError, type SearchApi } from './api.ts';

const PAGE_FILES = {
  '/': ['index.html', 'text/html'],
  '/page.js': ['page.js', 'text/javascript'],
  '/page.css': ['page.css', 'text/css'],
};

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

interface Reply {
  status: number;
  type: string;
  body: string;
}

export interface ServerSettings {
  pageFolder: string;
  /** Besides localhost and the address that a request came to. */
  hostNames: string[];
  onFault(message: string): void;
}

function json(status: number, value: unknown): Reply {
  return { status, type: 'application/json', body: `${JSON.stringify(value)}\n` };
}

export function createSearchServer(api: SearchApi, { pageFolder, hostNames, onFault }: ServerSettings): Server {
  const routes = new Map<string, (parameters: URLSearchParams) => Reply>([
    ['/api/index', () => json(200, api.describe())],
    ['/api/search', (parameters) => json(200, api.search(parameters))],
    ['/api/document', (parameters) => json(200, api.document(parameters))],
  ]);
  for (const [path, [name, type]] of Object.entries(PAGE_FILES)) {
    const body = readFileSync(join(pageFolder, name), 'utf8');
    routes.set(path, () => ({ status: 200, type, body }));
  }

  function reply(request: IncomingMessage): Reply {
    try {
      checkHost(request, hostNames);
      const [path, query] = (request.url ?? '').split(/\?(.*)/s);
      const route = routes.get(path);
      if (!route) throw new HttpError(404, `there is nothing at ${excerpt(path)}.`);
      if (request.method !== 'GET' && request.method !== 'HEAD') throw new HttpError(405, 'use GET.');
      return route(new URLSearchParams(query));
    } catch (error) {
      if (error instanceof HttpError) return json(error.status, { error: error.message });
      onFault(messageOf(error));
      return json(500, { error: "the index could not be read; the server's output has the cause." });
    }
  }

  return createServer((request, response) => {
    const { status, type, body } = reply(request);
    const own = { 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': Buffer.byteLength(body) };
    response.writeHead(status, { ...HEADERS, ...own, ...(status === 405 && { Allow: 'GET, HEAD' }) }).end(body);
  });
}

/** Another site can point a name of its own at this address, and its pages could then read the index. */
function checkHost({ headers, socket }: IncomingMessage, hostNames: string[]): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([^:]+))(?::\d+)?$/.exec(headers.host?.toLowerCase() ?? '') ?? [];
  const known = ['localhost', '127.0.0.1', '::1', socket.localAddress?.replace(/^::ffff:/, ''), ...hostNames];
  if (known.some((name) => name && name.toLowerCase() === (bracketed ?? plain))) return;
  throw new HttpError(
    403,
    `this server does not answer to ${excerpt(headers.host ?? '')}. Start it with --allow-host to add a name.`,
  );
}
