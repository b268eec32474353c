// The step `pipe`. Its command runs in a folder of its own that holds the shipped files, on every runner alike.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { pipeThrough } from '../../engine/local/command.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { LineSplitter } from '../../lib/records/lines.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import type { Opener } from './each.ts';
import { stepFault } from './faults.ts';
import type { Each, Step } from './graph.ts';
import { printed, Untravelled } from './values.ts';

/** The lines of the side file: `name TAB content in base64`. Files are looked for in each of the folders in turn. */
export function shippedLines({ command, files }: NonNullable<Each['ships']>, folders: string[]): string[] {
  const isInside = (name: string) => !isAbsolute(name) && !normalize(name).startsWith('..');
  const find = (name: string) =>
    folders.map((folder) => join(folder, name)).find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  const missing = files.find((name) => !isInside(name) || !find(name));
  if (missing !== undefined)
    throw new InputError(`pipe cannot ship ${excerpt(missing)}. Name a file in or below the folder of the job's file.`);
  const words = Array.from(command.matchAll(/'([^']*)'|"([^"]*)"|[^\s'"|;&<>()=]+/g), ([word, a, b]) => a ?? b ?? word);
  const named = words.filter((word) => word.length < 200 && isInside(word) && isFileName(word, find));
  return [...new Set([...files, ...named].map(normalize))].map(
    (name) => `${escapeField(name)}\t${readFileSync(find(name) as string, 'base64')}`,
  );
}

function isFileName(word: string, find: (name: string) => string | undefined): boolean {
  try {
    return find(word) !== undefined;
  } catch {
    return false;
  }
}

function unpackShipped(sidePath: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-pipe-'));
  for (const [name, content = ''] of readSideFile(sidePath)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { encoding: 'base64', mode: 0o700 });
  }
  return folder;
}

export function piping(step: Step, command: string): Opener {
  return (next, { reporter }, sidePath) => {
    const lines = new LineSplitter();
    let folder: string | undefined;
    let text = '';
    let ended: Promise<unknown>;
    let hand: ((chunk: Buffer | undefined) => void) | undefined;
    let onHungry = () => {};

    async function* input(): AsyncGenerator<Buffer> {
      for (;;) {
        const chunk = await new Promise<Buffer | undefined>((resolve) => {
          hand = resolve;
          onHungry();
        });
        if (!chunk) return;
        yield chunk;
      }
    }
    /** Resolves when the command has taken the chunk, or has left. */
    function give(chunk: Buffer | undefined): Promise<unknown> {
      const hungry = new Promise<void>((resolve) => {
        onHungry = resolve;
      });
      hand?.(chunk);
      return Promise.race([hungry, ended]);
    }
    function takeLines(): void {
      while (lines.next()) next.push(lines.line.toString().replace(/\r$/, ''));
      reporter.heartbeat();
    }
    async function run(): Promise<void> {
      const { exitCode, unreadInputBytes } = await pipeThrough(
        { words: ['sh', '-c', command], cwd: folder },
        input(),
        (chunk) => {
          lines.push(chunk);
          takeLines();
        },
      );
      const problem = exitCode !== 0 ? `exited with code ${exitCode}` : 'left some of its input unread';
      if (exitCode !== 0 || unreadInputBytes > 0)
        throw stepFault(step, new Untravelled(`${excerpt(command)} ${problem}`));
      lines.finish();
      takeLines();
    }
    async function catchUp(): Promise<void> {
      const chunk = Buffer.from(text);
      text = '';
      if (chunk.length > 0) await give(chunk);
    }
    return {
      async begin() {
        folder = unpackShipped(sidePath);
        ended = run();
        await give(undefined);
      },
      push(item) {
        try {
          text += `${printed(item)}\n`;
        } catch (error) {
          throw stepFault(step, error, item);
        }
      },
      catchUp,
      async finish() {
        await catchUp();
        hand?.(undefined);
        await ended;
      },
      release() {
        hand?.(undefined);
        if (folder) rmSync(folder, { recursive: true, force: true });
      },
    };
  };
}
