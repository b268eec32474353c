// SPMF's transactions: lines of numbers, which `@ITEM=1=tea` may name before, between or after them.
import { excerpt } from '../../lib/errors.ts';
import { KIB } from '../../lib/units.ts';
import type { ReaderInput, StoredFile } from '../input/format.ts';
import { SPMF_VARIANTS } from '../known/baskets.ts';
import { BadLine, basketRows, NameBudget } from './baskets/rows.ts';

const CHUNK_BYTES = 256 * KIB;

function* chunksOf(file: StoredFile): Generator<Buffer> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES) yield file.read(at, CHUNK_BYTES);
}

/** Items that share a name stay apart: the later ones get their number too. */
async function readNames(path: string, file: StoredFile): Promise<Map<string, string>> {
  const [cells, taken, budget] = [new Map<string, string>(), new Set<string>(), new NameBudget()];
  function take(line: string): undefined {
    const [, number, given] = (line[0] === '@' && /^@ITEM=(\d+)=(.+)/is.exec(line)) || [];
    if (!given || cells.has(number)) return;
    const name = given.trim();
    cells.set(number, budget.cellOf(taken.has(name) ? `${name} (${number})` : name));
    taken.add(name);
  }
  for await (const _ of basketRows(path, chunksOf(file), take));
  return cells;
}

export default async function* readSpmf({ path, stored }: ReaderInput): AsyncGenerator<Buffer> {
  const file = await stored();
  const cells = await readNames(path, file);
  yield* basketRows(path, chunksOf(file), (line) => {
    if ('@#%'.includes(line[0])) return undefined;
    if (/^[\d\s]+$/.test(line)) return line.split(/\s+/).map((number) => cells.get(number) ?? number);
    const variant = SPMF_VARIANTS.find(({ fits }) => fits(line));
    if (variant) throw new BadLine(`this is ${variant.name}. ${variant.remedy}`);
    throw new BadLine(`${excerpt(line)} is not a list of item numbers, as SPMF has them. Correct or remove it.`);
  });
}
