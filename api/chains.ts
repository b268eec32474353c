// Chains in a user's own process, where they can be collected and tested.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../lib/errors.ts';
import type { Chain } from '../pipelines/typed/dataset.ts';
import { runInMemory } from '../pipelines/typed/in-memory.ts';
import { outlineOf, sourcesIn } from '../pipelines/typed/library.ts';
import { runCommand } from './run.ts';

/** Every chain so far, with the file that made it. Only the first ones are kept, as tasks can find only those. */
const made = new Map<Chain, string | undefined>();
const MOST_REMEMBERED = 100_000;

function callingFile(): string | undefined {
  const { prepareStackTrace } = Error;
  const trace: { stack?: (string | undefined)[] } = {};
  Error.prepareStackTrace = (_, frames) => frames.map((frame) => frame.getFileName() ?? undefined);
  Error.captureStackTrace(trace);
  const [own, ...files] = trace.stack ?? [];
  Error.prepareStackTrace = prepareStackTrace;
  const file = files.find((name) => name && name !== own && !name.startsWith('node:'));
  return file?.startsWith('file:') ? fileURLToPath(file) : file;
}

export const sources = sourcesIn({
  onMade(chain) {
    if (made.size < MOST_REMEMBERED) made.set(chain, callingFile());
  },

  async collect(chain, inputs, options) {
    const file = made.get(chain);
    if (!file) throw new InputError('collect takes a job that was made at the top level of a file.');
    const outline = outlineOf(chain.node);
    const alike = [...made].filter(
      ([other, of]) => of === file && other.node.name === chain.node.name && outlineOf(other.node) === outline,
    );
    const choice = `--pipeline=chain:${outline}:${alike.findIndex(([other]) => other === chain)}`;
    const items: unknown[] = [];
    await runCommand(
      ['run', choice, '--json'],
      [file, ...inputs],
      { ...options },
      (line) => void items.push(JSON.parse(line)),
    );
    return items;
  },

  test(chain, ...given) {
    const file = made.get(chain);
    return runInMemory(chain.node, [...(file ? [dirname(file)] : []), process.cwd()], ...given);
  },
});
