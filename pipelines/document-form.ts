// What one document is when --docs does not say, and the warnings for input that can only be misread that way.
import type { FormName, TableForm } from '../formats/documents/form.ts';
import { separatedFormOf } from '../formats/documents/header.ts';
import { nameOf, suffixOf } from '../formats/input/recognise.ts';
import type { InputFile, Reading } from '../lib/task/piece.ts';
import { plural } from '../lib/units.ts';
import type { JobInput, PlanListener } from './job.ts';
import { type Sighting, survey } from './survey.ts';

/** For files that were not looked at. */
const FORMS_BY_SUFFIX: Record<string, TableForm> = {
  csv: 'csv',
  tsv: 'tsv',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
  json: 'rows',
  parquet: 'rows',
  xlsx: 'rows',
};

const MOST_NAMED_FILES = 3;

function tableFormOf({ file, format, text }: Sighting, keepsMarkup: boolean): TableForm | undefined {
  if (!format) return separatedFormOf(nameOf(file), text?.head() ?? '');
  if (format.holds !== 'table' || (format.isMarkup && keepsMarkup)) return undefined;
  return format.reader ? 'rows' : format.rows;
}

export async function findForm(
  input: JobInput,
  reading: Reading,
  hasDocuments: boolean,
  listener: Pick<PlanListener, 'warn'>,
): Promise<FormName> {
  const sightings = await survey(input, reading);
  const seen = new Map<InputFile, TableForm | undefined>();
  const bySuffix = new Map(Object.entries<TableForm | undefined>(FORMS_BY_SUFFIX));
  for (const sighting of sightings.toReversed()) {
    seen.set(sighting.file, tableFormOf(sighting, reading.keepsMarkup === true));
    bySuffix.set(suffixOf(nameOf(sighting.file)), seen.get(sighting.file));
  }
  const formOf = (file: InputFile) => (seen.has(file) ? seen.get(file) : bySuffix.get(suffixOf(nameOf(file))));
  const tables = input.files.filter(formOf);
  if (tables.length > 0 && input.files.every((file) => formOf(file) || (file.size === 0 && !file.isStream))) {
    const forms = new Set(tables.map(formOf));
    return forms.size === 1 ? (formOf(tables[0]) as TableForm) : 'rows';
  }
  if (tables.length > 0) {
    const names = tables.slice(0, MOST_NAMED_FILES).map(({ path }) => path);
    const more = tables.length > names.length ? ` and ${plural(tables.length - names.length, 'more file')}` : '';
    listener.warn(
      `${names.join(', ')}${more} ${tables.length > 1 ? 'hold' : 'holds'} records, but among other files each is one document. ` +
        'Name the record files alone to read their records, or pass --docs files if this is meant',
    );
  }
  if (input.isCollection) return 'files';
  const [{ file, format, text } = {} as Partial<Sighting>] = sightings;
  if (format?.holds === 'prose' && format.reader && !text) return 'paragraphs';
  const doubt = text && !format && doubtAboutLines(text.head(), hasDocuments);
  if (doubt) listener.warn(`${file?.path} ${doubt}, or --docs lines if each line is a document`);
  return 'lines';
}

function doubtAboutLines(head: string, hasDocuments: boolean): string | undefined {
  const lines = head.split('\n', 400).slice(0, -1);
  const tabCounts = new Set(lines.slice(0, 50).map((line) => line.trim().split('\t', 100).length));
  if (lines.length >= 10 && tabCounts.size === 1 && !tabCounts.has(1))
    return 'looks like a table, all of whose columns are read as text. Pass --docs tsv to choose among them';
  if (hasDocuments && isWrapped(lines))
    return 'looks like prose with wrapped lines, each of which is a document. Pass --docs paragraphs';
  return undefined;
}

/** Most lines stop near one margin, and in the middle of a sentence that the next line goes on with. */
function isWrapped(all: string[]): boolean {
  const lines = all.map((line) => line.trim());
  const lengths = lines.flatMap(({ length }) => length || []).sort((a, b) => a - b);
  const margin = lengths[Math.floor(0.95 * lengths.length)];
  if (lengths.length < 20 || margin < 40 || margin > 132 || !/[.!?。]/.test(lines.join(''))) return false;
  const wrapped = lines.filter(
    (line, at) => line.length > margin - 15 && !/[.!?。]\W*$/.test(line) && /^\p{Ll}/u.test(lines[at + 1] ?? ''),
  );
  return wrapped.length > lengths.length / 4;
}
