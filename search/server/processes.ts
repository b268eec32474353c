// Spreads connections over several processes. The others start only when more clients come than one browser makes.
import { type ChildProcess, fork } from 'node:child_process';
import type { Server as HttpServer } from 'node:http';
import { createServer, type Server, type Socket } from 'node:net';

/** As many as a browser opens to one site. */
const CONNECTIONS_ALWAYS_KEPT = 6;
const RESTART_MS = 10_000;
const HELPER_MARK = 'millrace_serve_helper';

/** A helper is the same command, started by the first process. */
export const isHelper = process.env[HELPER_MARK] !== undefined && process.send !== undefined;

/** The HTTP server does not listen itself, but only this event makes it time out clients that send nothing. */
function connectionTaker(server: HttpServer): (socket: Socket) => void {
  server.emit('listening');
  return (socket) => {
    server.emit('connection', socket);
    socket.resume();
  };
}

export function serveAsHelper(server: HttpServer): void {
  const take = connectionTaker(server);
  process.on('message', (_, socket) => socket && take(socket as Socket));
  // However the first process ends.
  process.on('disconnect', () => process.exit());
  process.send?.('ready', undefined, undefined, (error) => error && process.exit());
}

class Helper {
  private child: ChildProcess | undefined;
  /** Defined while it starts. */
  private waiting: Socket[] | undefined;
  private lostAt = -Infinity;

  constructor(
    private readonly takeBack: (socket: Socket) => void,
    private readonly onFault: (message: string) => void,
  ) {}

  take(socket: Socket): void {
    if (!this.child && Date.now() - this.lostAt > RESTART_MS) this.start();
    if (this.waiting) this.waiting.push(socket);
    else if (this.child?.connected) this.child.send('connection', socket, (error) => error && socket.destroy());
    else this.takeBack(socket);
  }

  private start(): void {
    const env = { ...process.env, [HELPER_MARK]: '1' };
    const child = fork(process.argv[1], process.argv.slice(2), { env, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    this.child = child;
    this.waiting = [];
    const lose = (cause: unknown) => {
      if (this.child !== child) return;
      this.child = undefined;
      this.lostAt = Date.now();
      this.onFault(`warning: a further process has ended (${cause}); the others go on`);
      this.release();
    };
    child.once('message', () => this.release());
    child.on('error', ({ message }) => lose(message));
    child.once('exit', (code, signal) => lose(signal ?? `code ${code}`));
  }

  private release(): void {
    const { waiting = [] } = this;
    this.waiting = undefined;
    for (const socket of waiting) this.take(socket);
  }
}

/** The server that listens. It hands each connection to `own`, or to a helper's. */
export function createFront(own: HttpServer, processCount: number, onFault: (message: string) => void): Server {
  const take = connectionTaker(own);
  let [keptCount, turn] = [0, 0];
  function keep(socket: Socket): void {
    keptCount++;
    take(socket.once('close', () => keptCount--));
  }
  const helpers = Array.from({ length: processCount - 1 }, () => new Helper(keep, onFault));
  return createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    const helper = keptCount < CONNECTIONS_ALWAYS_KEPT ? undefined : helpers.at(turn++ % processCount);
    if (helper) helper.take(socket);
    else keep(socket);
  });
}
