// The options of an update: those of the index, and whatever the user gives beside them.
import { type WordOptions, wordOptions } from '../../algorithms/text/word-options.ts';
import { type AnalyzerSettings, settingsFor } from '../../algorithms/text/words.ts';
import { documentReading, type FormName, isTableForm, ROW_NUMBER } from '../../formats/documents/form.ts';
import { readWordList } from '../../formats/input/personal-files.ts';
import { InputError } from '../../lib/errors.ts';
import { readValues, toArguments } from '../../lib/options.ts';
import { findForm } from '../../pipelines/document-form.ts';
import type { JobInput, PlanListener } from '../../pipelines/job.ts';
import { type IndexOptions, indexOptions, indexReadingOptions } from '../../pipelines/search-index.ts';

/** Options as a command line has them. */
export type Typed = Record<string, unknown>;

/** These mean the same for any form of documents. */
const FORMLESS_OPTIONS = ['encoding', 'skip-bad-records', 'allow-repeated-ids'];

const { stopwords: _, ...plainWordOptions } = wordOptions;

/** One index cuts all of its words alike, so a word option may be repeated but not changed. */
export async function refuseOtherWords(
  given: IndexOptions,
  analyzer: AnalyzerSettings,
  folder: string,
  listener: PlanListener,
): Promise<void> {
  const own = toArguments(plainWordOptions, { ...analyzer, tokens: analyzer.tokens ?? 'words' });
  let other = toArguments(plainWordOptions, given).find((word) => !own.includes(word));
  if (!other && given.stopwords && !(await hasStopWords(given, analyzer, listener))) other = 'these --stopwords';
  if (!other) return;
  const built = toArguments(plainWordOptions, analyzer).join(' ');
  throw new InputError(
    `${folder} was built ${built ? `with ${built}, and ` : ''}without ${other}. An update keeps the index's word ` +
      'options, so leave them out; or build it again with --overwrite.',
  );
}

/** The language's own list comes first, and is another in each edition of the rules. */
async function hasStopWords(given: IndexOptions, analyzer: AnalyzerSettings, listener: PlanListener): Promise<boolean> {
  const listed = await readWordList(given.stopwords as string, listener, given.encoding);
  const builtIn = await settingsFor({ language: analyzer.language } as WordOptions, listener);
  const isCounted = builtIn.rules === analyzer.rules || !analyzer.language;
  const start = isCounted ? builtIn.stopWords.length : analyzer.stopWords.length - listed.length;
  return analyzer.stopWords.slice(start).join('\n') === listed.join('\n');
}

/** `stored` with other reading options laid over it. Another form of documents keeps little of it. */
export function overlaid(stored: Typed, typed: Typed, form = stored.docs): Typed {
  const isAlike = typed.docs === undefined || areAlike(form, typed.docs);
  const kept = Object.entries(stored).filter(([name]) => isAlike || FORMLESS_OPTIONS.includes(name));
  return { ...Object.fromEntries(kept), ...typed };
}

export function isTable(form: unknown): boolean {
  return isTableForm(form as FormName);
}

/** Each file of records is read in its own way, so those of one index may differ. */
export function areAlike(form: unknown, other: unknown): boolean {
  return form === other || (isTable(form) && isTable(other));
}

export function isSameReading(one: Typed, other: Typed): boolean {
  const [first, second] = [one, other].map((typed) => JSON.stringify(readValues(indexReadingOptions, typed)));
  return first === second;
}

/** The word options only tell the planner what the tasks will need. The tasks are given the index's own. */
export function optionsFrom(reading: Typed, { stem, lemmatize }: AnalyzerSettings): IndexOptions {
  return readValues(indexOptions, { ...reading, stem, lemmatize });
}

/** What a build would read these files as, if --docs did not say. */
export async function formOf(typed: Typed, input: JobInput): Promise<FormName> {
  const options = readValues(indexReadingOptions, typed);
  const form = await findForm(input, { ...options, ...documentReading(options) }, true, { warn() {} });
  const needsTable = options['id-field'] || options['text-field'] || options.separator || options.header;
  return needsTable && !isTable(form) ? 'rows' : form;
}

export type IdKind = 'paths' | 'numbers' | 'own';

export function idKindOf({ docs, 'id-field': fields }: Typed): IdKind {
  if (docs === 'files') return 'paths';
  return isTable(docs) && String(fields) !== ROW_NUMBER ? 'own' : 'numbers';
}
