// Baskets as people have them: a row for each basket, or a row for each item.
import { findByte, TAB } from '../../lib/bytes/span.ts';
import { BadText } from '../../lib/errors.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { plural } from '../../lib/units.ts';
import { readRecords } from '../input/raw-bytes.ts';
import { readText } from '../input/read-text.ts';
import { Row } from '../tables/row.ts';
import { type OnBasket, readConverted, readLines, readLists } from './lines.ts';
import { readMatrix } from './matrix.ts';
import { type BasketFile, openBaskets, report } from './open.ts';
import type { BasketOptions } from './options.ts';
import type { PairLayout } from './pair-layout.ts';
import { type OnPair, readPairRows } from './pairs.ts';

type Task = Pick<MapTask, 'pieces' | 'reporter'>;

export async function readBaskets(
  { pieces, reporter }: Task,
  options: BasketOptions & { records?: boolean },
  onBasket: OnBasket,
): Promise<void> {
  if (options.records) return readGathered(pieces, onBasket);
  for await (const piece of pieces) {
    await readText(piece, reporter, { ...options, wants: 'baskets' }, async (text) => {
      if (text.format?.holds === 'baskets') {
        if (piece.start === 0) reporter.note(`${piece.file.path} is read as ${text.format.name}`);
        return readConverted(text, onBasket);
      }
      const file = await openBaskets(text, piece, options);
      const { layout } = file;
      if (layout.kind === 'pairs') {
        throw new BadText(
          'this is a sales export, with a row for each item. Pass --baskets pairs, or --baskets lines to mine its rows.',
        );
      }
      if (piece.start === 0) report(file, options, reporter);
      if (layout.kind === 'matrix') return readMatrix({ ...file, layout }, reporter, onBasket);
      if (layout.kind === 'list') return readLists({ ...file, layout }, options, onBasket);
      return readLines({ ...file, layout }, options, reporter, onBasket);
    });
  }
}

/** basket-reducer's lines, whose fields are already escaped. */
function readGathered(pieces: Task['pieces'], onBasket: OnBasket): Promise<void> {
  const items = new Row();
  return readRecords(pieces, ({ line }) => {
    items.clear(line);
    for (let at = line.start; at < line.end; at = items.end(items.count - 1) + 1)
      items.add(at, findByte(line, TAB, at, line.end));
    onBasket(items);
  });
}

export async function readPairs({ pieces, reporter }: Task, given: BasketOptions, onPair: OnPair): Promise<void> {
  const options = { ...given, baskets: 'pairs' } as const;
  for await (const piece of pieces) {
    await readText(piece, reporter, { ...options, wants: 'baskets' }, async (text) => {
      if (text.format?.holds === 'baskets')
        throw new BadText(`this is ${text.format.name}, with a row for each basket. Leave out --baskets.`);
      const file = (await openBaskets(text, piece, options)) as BasketFile<PairLayout>;
      if (piece.start === 0) report(file, options, reporter);
      const emptyCount = await readPairRows(file, onPair);
      reporter.count('empty items skipped', emptyCount);
      if (emptyCount > 0) reporter.note(`${file.path}: passed over ${plural(emptyCount, 'row')} with no item`);
    });
  }
}
