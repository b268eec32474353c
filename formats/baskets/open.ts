// Opens a file of baskets, and says what was recognised.
import { excerpt } from '../../lib/errors.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import type { RecordText } from '../input/read-text.ts';
import { hasOpenQuote } from '../input/sniff.ts';
import { describeSeparator } from '../tables/options.ts';
import { listNames } from '../tables/table.ts';
import { describeColumn, namesOwner } from './columns.ts';
import { doubtAboutLines } from './doubts.ts';
import { type BasketLayout, findBasketLayout } from './layout.ts';
import { withLongHead } from './long-head.ts';
import { holdsItem } from './matrix-layout.ts';
import type { BasketOptions } from './options.ts';
import { openSheet, type Sheet } from './sheet.ts';

export interface BasketFile<Layout = BasketLayout> {
  path: string;
  text: RecordText;
  sheet: Sheet;
  layout: Layout;
}

export async function openBasketSheet(given: RecordText, piece: Piece, options: BasketOptions) {
  // Whether the file may be split was decided by the usual head.
  const quoting = hasOpenQuote(given.head()) ? 'across lines' : 'in line';
  const text = await withLongHead(given, piece, options.encoding);
  return { text, sheet: openSheet(text, options, quoting) };
}

export async function openBaskets(given: RecordText, piece: Piece, options: BasketOptions): Promise<BasketFile> {
  const { text, sheet } = await openBasketSheet(given, piece, options);
  return { path: piece.file.path, text, sheet, layout: findBasketLayout(sheet, options, text.isConverted) };
}

export function report(
  { path, text, sheet, layout }: BasketFile,
  options: BasketOptions,
  reporter: Pick<Reporter, 'note' | 'warn'>,
): void {
  const header = sheet.rows[layout.headerRow];
  const name = (column: number) => describeColumn(header, column);
  if (sheet.separators && !text.isConverted)
    reporter.note(`items are separated by ${describeSeparator(sheet.separators)}s (--separator)`);
  if (sheet.separators && header)
    reporter.note(`${path}: ${excerpt(header.join(sheet.separators[0]))} is taken as a header (--header)`);

  if (layout.kind === 'lines') {
    reporter.note('each line is a basket (--baskets lines)');
    if (layout.ids.length > 0) reporter.note(`${path}: column ${layout.ids.map(name).join(', ')} holds no items`);
    const doubt = options.baskets ? undefined : doubtAboutLines(sheet, layout);
    if (doubt) reporter.warn(`${path} ${doubt}`);
  } else if (layout.kind === 'list') {
    reporter.note(`${path}: each row lists a basket in column ${name(layout.column)} (--item-field)`);
  } else if (layout.kind === 'pairs') {
    const { ids, item } = layout;
    const basket = `the basket in column ${ids.map(name).join(' and ')} (--id-field)`;
    reporter.note(`${path}: each row names ${basket} and an item in column ${name(item)} (--item-field)`);
    const date = header?.findIndex((cell) => /^(date|day)$/i.test(cell)) ?? -1;
    if (!options['id-field'] && date >= 0 && namesOwner(header[ids[0]]))
      reporter.note(`for a basket on each day, pass --id-field ${name(ids[0])} --id-field ${name(date)}`);
  } else {
    const { names, roles } = layout;
    const others = names.filter((_, column) => roles[column] === 'other');
    const ids = roles.flatMap((role, column) => (role === 'id' ? describeColumn(header && names, column) : []));
    const but = ids.length > 0 ? ` but ${ids.slice(0, 12).join(', ')}` : '';
    if (roles.some(holdsItem))
      reporter.note(`${path}: each row is a basket, and each column${but} an item (--baskets matrix)`);
    if (others.length > 0)
      reporter.warn(`${path}: left out the columns ${listNames(others)}, whose cells do not say yes or no`);
    if (!header && names.length > 0 && !(options.baskets && options.header)) {
      reporter.warn(
        `${path} is read as a matrix without a header, so items are called by their column's number; ` +
          'if its cells are the items, pass --baskets lines',
      );
    }
  }
}
