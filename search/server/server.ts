// The HTTP side of `millrace serve`. No part of a request ever becomes a path: the page's files are read at the start.
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { excerpt, messageOf } from '../../lib/errors.ts';
import type { Work } from '../work.ts';
import type { SearchApi } from './api.ts';
import type { Latest } from './latest.ts';
import { HttpError, Parameters } from './parameters.ts';
import { Scheduler } from './scheduler.ts';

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

/** Longer than proxies keep an idle connection, so that none is closed just as a request is sent on it. */
const KEEP_ALIVE_MS = 75_000;

const JSON_TYPE = 'application/json';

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
  return { status, type: JSON_TYPE, body: `${JSON.stringify(value)}\n` };
}

type Route = (api: SearchApi, parameters: Parameters) => Work<unknown>;

const API_ROUTES = new Map<string, Route>([
  ['/api/index', describe],
  ['/api/search', (api, parameters) => api.search(parameters)],
  ['/api/complete', (api, parameters) => api.complete(parameters)],
  ['/api/similar', (api, parameters) => api.similar(parameters)],
  ['/api/document', (api, parameters) => api.document(parameters)],
]);

// biome-ignore lint/correctness/useYield: it is quick, but every route gives a work
function* describe(api: SearchApi): Work<unknown> {
  return api.describe();
}

function send(response: ServerResponse, { status, type, body }: Reply): void {
  const own = { 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': Buffer.byteLength(body) };
  response.writeHead(status, { ...HEADERS, ...own, ...(status === 405 && { Allow: 'GET, HEAD' }) }).end(body);
}

export function createSearchServer(
  apis: Latest<SearchApi>,
  { pageFolder, hostNames, onFault }: ServerSettings,
): Server {
  const scheduler = new Scheduler();
  const files = new Map<string, Reply>();
  for (const [path, [name, type]] of Object.entries(PAGE_FILES))
    files.set(path, { status: 200, type, body: readFileSync(join(pageFolder, name), 'utf8') });

  function refusal(error: unknown): Reply {
    if (error instanceof HttpError) return json(error.status, { error: error.message });
    onFault(messageOf(error));
    return json(500, { error: "the index could not be read; the server's output has the cause." });
  }

  async function reply(request: IncomingMessage): Promise<Reply | undefined> {
    checkHost(request, hostNames);
    const { url = '' } = request;
    const [path, query] = url.split(/\?(.*)/s);
    const route = API_ROUTES.get(path);
    if (!route && !files.has(path)) throw new HttpError(404, `there is nothing at ${excerpt(path)}.`);
    if (request.method !== 'GET' && request.method !== 'HEAD') throw new HttpError(405, 'use GET.');
    if (!route) return files.get(path);
    const { value: api, giveBack } = await apis.borrow();
    try {
      const known = api.recent.get(url);
      if (known) return { status: 200, type: JSON_TYPE, body: known };
      const answer = await scheduler.run(
        () => route(api, new Parameters(query)),
        () => request.socket.destroyed,
      );
      if (answer === undefined) return undefined;
      const made = json(200, answer);
      api.recent.add(url, made.body);
      return made;
    } finally {
      giveBack();
    }
  }

  return createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, async (request, response) => {
    const made = await reply(request).catch(refusal);
    if (made) send(response, made);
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
