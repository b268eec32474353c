// What the input of `itemsets` and `rules` holds, when the options do not say.
import { holdsTexts } from '../formats/baskets/doubts.ts';
import { findBasketLayout } from '../formats/baskets/layout.ts';
import { openBasketSheet } from '../formats/baskets/open.ts';
import type { BasketOptions } from '../formats/baskets/options.ts';
import type { Sheet } from '../formats/baskets/sheet.ts';
import type { RecordText } from '../formats/input/read-text.ts';
import { nameOf, suffixOf } from '../formats/input/recognise.ts';
import { columnIn } from '../formats/tables/table.ts';
import { BadText } from '../lib/errors.ts';
import type { Pipeline } from '../lib/pipeline.ts';
import type { InputFile, Piece, Reading } from '../lib/task/piece.ts';
import type { JobInput } from './job.ts';
import { type Sighting, survey } from './survey.ts';

/** With `rows`, each task finds from its file's head how a row holds a basket. */
export type SourceKind = 'documents' | 'pairs' | 'rows';

/** More files than this keep all cores busy as they are. */
const MOST_FILES_CUT = 20;

export function basketReading(options: BasketOptions): Reading {
  return { wants: 'baskets', encoding: options.encoding, 'skip-bad-records': options['skip-bad-records'] };
}

export async function findSourceKind(options: BasketOptions, input: JobInput): Promise<SourceKind> {
  if (options.baskets) return options.baskets === 'pairs' ? 'pairs' : 'rows';
  const kinds: SourceKind[] = [];
  for (const sighting of await survey(input, basketReading(options))) {
    const kind = await kindOf(sighting, options, input);
    if (kind) kinds.push(kind);
  }
  const { 'id-field': idFields, 'item-field': itemField } = options;
  if (kinds.length === 0) {
    const hasJson = input.files.some((file) => /^(jsonl|ndjson)$/.test(suffixOf(nameOf(file))));
    return itemField ? (idFields ? 'pairs' : 'rows') : input.hasFolder || hasJson ? 'documents' : 'rows';
  }
  if (kinds.includes('documents') && !itemField) return 'documents';
  // Among other files, a task refuses a sales export by its name.
  return kinds.every((kind) => kind === 'pairs') ? 'pairs' : 'rows';
}

/** A quoted field of an export may hold line ends anywhere, so it is cut only by one who knows its separator. */
export async function cuttingOfPairs(
  options: BasketOptions,
  input: JobInput,
): Promise<Pick<Pipeline, 'cut' | 'separators'>> {
  if (options.encoding || !input.isLocal) return { cut: 'never' };
  const files = input.files.toSorted((a, b) => b.size - a.size).slice(0, MOST_FILES_CUT);
  const separators: Record<number, string> = {};
  for (const { file, text } of await survey(input, basketReading(options), files)) {
    if (text) separators[file.index] = (await sheetOf(text, file, options, input)).separators ?? '';
  }
  return { cut: 'records', separators };
}

async function sheetOf(text: RecordText, file: InputFile, options: BasketOptions, input: JobInput): Promise<Sheet> {
  // As for a partial piece, a longer head must come from the file itself.
  return (await openBasketSheet(text, { ...(input.open(file) as Piece), isPartial: true }, options)).sheet;
}

/** Undefined for a file that the tasks will skip or refuse. */
async function kindOf(
  { file, format, text }: Sighting,
  options: BasketOptions,
  input: JobInput,
): Promise<SourceKind | undefined> {
  if (format?.holds === 'baskets') return 'rows';
  if (format?.holds === 'prose' || format?.isMarkup) return 'documents';
  if (!text) return format?.isText && input.hasFolder ? 'documents' : undefined;
  const sheet = await sheetOf(text, file, options, input);
  const mayBeDocuments = (input.hasFolder || format !== undefined) && !options['item-field'];
  const hasText = sheet.rows.length === 0 || columnIn(sheet.rows[sheet.top], 'text') >= 0;
  const kind = layoutKindOf(sheet, options, text.isConverted);
  const suffix = suffixOf(nameOf(file));
  const isTable = format !== undefined || suffix === 'csv' || suffix === 'tsv';
  if (mayBeDocuments && hasText && kind !== 'matrix') return 'documents';
  if (kind === 'pairs') return 'pairs';
  if (!mayBeDocuments || kind === 'matrix') return 'rows';
  if (kind === 'list' && isTable) return 'rows';
  if (holdsTexts(sheet) || !kind) return 'documents';
  const isDescribed = options.separator || options.header || options.multiline;
  const isFimi = suffix === 'dat' && /^[\d\s]+$/.test(text.head());
  return format || isDescribed || isFimi || suffix === 'csv' || suffix === 'basket' ? 'rows' : 'documents';
}

/** Undefined if a task will refuse the file, and name it. */
function layoutKindOf(sheet: Sheet, options: BasketOptions, isConverted: boolean) {
  try {
    return findBasketLayout(sheet, options, isConverted).kind;
  } catch (error) {
    if (error instanceof BadText) return undefined;
    throw error;
  }
}
