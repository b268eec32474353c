// Mappers and reducers as Node streams. They take and give the same bytes as in a pipe.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Transform } from 'node:stream';
import { transform } from 'through2';
import type { Bundle } from '../engine/standalone/run.ts';
import { findByte, LF, Span, TAB } from '../lib/bytes/span.ts';
import { excerpt, InputError } from '../lib/errors.ts';
import type { StreamOptions } from '../lib/public-types.ts';
import { LineSplitter } from '../lib/records/lines.ts';
import { Spool } from '../lib/records/spool.ts';
import { stdinPiece } from '../lib/task/piece.ts';
import type { Host, Mapper, Program, Reducer } from '../lib/task/program.ts';
import { Reporter } from '../lib/task/reporter.ts';
import { MIB } from '../lib/units.ts';
import { paramArguments } from '../pipelines/user/settings.ts';

const MEMORY_BYTES = 256 * MIB;

/** Each returns when the program is ready for more. */
interface Feeder {
  write(chunk: Buffer): Promise<void> | void;
  end(): Promise<void> | void;
}

export function streamOf(given: Program | string, { params, sideFiles = {}, args = [] }: StreamOptions): Transform {
  const sideArgs = Object.entries(sideFiles).flatMap(([name, path]) => [`--side-name=${name}`, `--side-file=${path}`]);
  const host: Host = {
    args: [...args, ...paramArguments(params), ...sideArgs],
    output: (chunk) => void stream.push(Buffer.from(chunk)),
    reporter: Object.assign(new Reporter('millrace'), {
      abort(error: Error) {
        // Once the stream is gone, only an exception is left to say that its output was not whole.
        if (stream.destroyed && !stream.errored) throw error;
        stream.destroy(error);
      },
    }),
    memoryBytes: MEMORY_BYTES,
  };
  const bundle = typeof given === 'string' ? builtIn(given) : undefined;
  let feeder: Feeder | undefined;
  async function opened(): Promise<Feeder> {
    if (feeder) return feeder;
    const program = (await bundle?.open([]))?.program ?? (given as Program);
    feeder = program.kind === 'mapper' ? feedMapper(program, host) : new ReducerFeeder(program, host);
    return feeder;
  }
  const stream = transform(
    async (chunk: Buffer) => void (await (await opened()).write(chunk)),
    async () => void (await (await opened()).end()),
  ) as Transform;
  return stream;
}

function builtIn(name: string): Bundle {
  const path = join(__dirname, `${name}.cjs`);
  if (!/^[a-z]+-(mapper|reducer)$/.test(name) || !existsSync(path)) {
    throw new InputError(
      `there is no built-in program ${excerpt(name)}. They have names like wordcount-mapper and sum-reducer.`,
    );
  }
  return createRequire(path)(path);
}

/** A mapper pulls its input, so a write lasts until the mapper asks for the chunk after it. */
function feedMapper(mapper: Mapper, host: Host): Feeder {
  let hand: (chunk: Buffer | undefined) => void;
  let onHungry: (() => void) | undefined;
  const nextChunk = () =>
    new Promise<Buffer | undefined>((resolve) => {
      hand = resolve;
    });
  let pending = nextChunk();
  async function* bytes(): AsyncGenerator<Buffer> {
    for (let chunk = await pending; chunk; chunk = await pending) {
      pending = nextChunk();
      yield chunk;
      onHungry?.();
    }
  }
  let fail: ((error: unknown) => void) | undefined;
  let isDone = false;
  const running = mapper.run([{ ...stdinPiece(), bytes, fromStart: bytes }], host).finally(() => {
    isDone = true;
  });
  running.then(
    () => onHungry?.(),
    (error) => fail?.(error),
  );
  return {
    write: (chunk) =>
      isDone
        ? running
        : new Promise((resolve, reject) => {
            onHungry = resolve;
            fail = reject;
            hand(chunk);
          }),
    end() {
      hand(undefined);
      return running;
    },
  };
}

/** A reducer cannot wait for input, so it gets a key's lines when the next key has come. */
class ReducerFeeder implements Feeder {
  private readonly reducing: ReturnType<Reducer['start']>;
  private readonly lines = new LineSplitter();
  /** The lines of the last key of the earlier chunks, of which there may be any number. */
  private readonly held = new Spool(16 * MIB);
  private readonly fresh = new Span();
  private readonly lastKey = new Span();
  private readonly key = new Span();

  constructor(reducer: Reducer, host: Host) {
    this.reducing = reducer.start(host);
  }

  write(chunk: Buffer): void {
    this.lines.push(chunk);
    this.takeLines();
  }

  end(): void {
    this.lines.finish();
    this.takeLines();
    this.reducing.take(this.release(Buffer.alloc(0)));
    this.reducing.end();
  }

  private takeLines(): void {
    const { lines, fresh, key, lastKey } = this;
    const { line } = lines;
    let lastKeyStart = -1;
    fresh.clear();
    while (lines.next()) {
      key.point(line, line.start, findByte(line, TAB, line.start, line.end));
      if (key.compare(lastKey) < 0 && !(key.length < lastKey.length && lastKey.bytes[key.length] < TAB)) {
        throw new InputError(
          `the input is not sorted, as the key ${excerpt(key.toString())} follows ${excerpt(lastKey.toString())}.`,
        );
      }
      if (key.compare(lastKey) !== 0) lastKeyStart = fresh.end;
      lastKey.assign(key);
      fresh.append(line, line.start, line.end + 1);
    }
    if (lastKeyStart >= 0) this.reducing.take(this.release(fresh.bytes.subarray(0, lastKeyStart)));
    for (let start = Math.max(0, lastKeyStart); start < fresh.end; start = key.end + 1) {
      this.held.add(key.point(fresh, start, findByte(fresh, LF, start, fresh.end)));
    }
  }

  private *release(after: Buffer): Generator<Buffer> {
    const { held } = this;
    for (held.rewind(); held.next(); ) yield held.line.bytes.subarray(held.line.start, held.line.end + 1);
    held.clear();
    yield after;
  }
}
