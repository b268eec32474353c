// What the text jobs share: their options, and how those become arguments of the first mappers.

import { POSTINGS_KEY_FIELDS } from '../algorithms/postings/format.ts';
import { checkWordOptions, wordOptions } from '../algorithms/text/word-options.ts';
import { documentOptions, type FormName } from '../formats/documents/form.ts';
import { readWordList } from '../formats/input/personal-files.ts';
import { decodesByLine } from '../formats/input/sniff.ts';
import { InputError } from '../lib/errors.ts';
import { flag, toArguments, type Values } from '../lib/options.ts';
import { type Argument, JOB_INPUT, type Pipeline, type Shuffle, type Stage } from '../lib/pipeline.ts';
import { MIB } from '../lib/units.ts';
import type { JobInput, PlanListener } from './job.ts';

const ownOptions = {
  ...documentOptions,
  'allow-repeated-ids': flag('Take records with the same id as so many documents'),
};
export const corpusOptions = { ...ownOptions, ...wordOptions };
export const corpusOptionGroups = { Documents: ownOptions, Words: wordOptions };

/** Brings a key's lines together, ordered by the fields after it. */
export const SECONDARY_SORT: Shuffle = { keyFields: POSTINGS_KEY_FIELDS, partition: { fields: 1 } };

export const CENSUS: Argument[] = ['--census', { outputOf: 'census' }];

const LEMMATIZER_BYTES = 96 * MIB;
const STEMMER_BYTES = 24 * MIB;

export interface Corpus {
  form: FormName;
  /** All of a pipeline but its name and steps. */
  traits: Omit<Pipeline, 'name' | 'steps'>;
  /** The document and word options, for a mapper that reads the job's input. */
  args: Argument[];
  /** Counts documents and lines. It must run before a stage that is given `CENSUS`. */
  census: Stage;
  /** Whether `args` refer to the census, which has then looked for repeated ids. */
  checksIds: boolean;
  /** For a mapper that writes document ids. Lines are numbered by the census. */
  idArgs: Argument[];
}

const UNITS: Record<FormName, string> = {
  files: 'file',
  lines: 'line',
  tsv: 'TSV record',
  jsonl: 'JSON line',
  csv: 'CSV record',
};

export async function planCorpus(
  options: Values<typeof corpusOptions>,
  input: JobInput,
  listener: PlanListener,
  { hasDocuments = true } = {},
): Promise<Corpus> {
  checkWordOptions(options);
  const form = options.docs ?? defaultForm(input);
  const isPlain = form === 'files' || form === 'lines';
  if (isPlain && (options['id-field'] || options['text-field'])) {
    throw new InputError(`--id-field and --text-field need records, not ${form}. Add --docs tsv, jsonl or csv.`);
  }
  if (hasDocuments) refuseRepeatedFiles(input);
  listener.note(`each ${UNITS[form]} is a document (--docs ${form})`);

  const documentArgs = toArguments(documentOptions, { ...options, docs: form });
  const args: Argument[] = [...documentArgs, ...toArguments(wordOptions, { ...options, stopwords: undefined })];
  if (options.stopwords) {
    // Read here, once: the file may be a pipe, and tasks may be on other machines.
    const lines = await readWordList(options.stopwords, listener, options.encoding);
    args.push('--stopwords', { name: 'stopwords.txt', lines });
  }
  const checksIds = hasDocuments && !isPlain && !options['allow-repeated-ids'];
  if (checksIds) args.push(...CENSUS);
  const staysWhole = form === 'csv' || (form === 'files' && hasDocuments) || !decodesByLine(options.encoding ?? '');
  return {
    form,
    traits: {
      cut: staysWhole ? 'never' : 'text',
      join: 'merge',
      isQuickWhenSmall: true,
      fixedTaskBytes: (options.lemmatize ? LEMMATIZER_BYTES : 0) + (options.stem ? STEMMER_BYTES : 0),
      emptyResult: 'the input has no words, or the options drop them all',
    },
    args,
    census: censusStage(documentArgs, checksIds, options['skip-bad-records']),
    checksIds,
    idArgs: form === 'lines' ? [...CENSUS, ...(input.files.length > 1 ? ['--name-lines'] : [])] : [],
  };
}

function censusStage(documentArgs: string[], checksIds: boolean, skips: boolean): Stage {
  const mapper = { bundle: 'census-mapper', args: [...documentArgs, ...(checksIds ? ['--ids'] : [])] };
  const counting = { name: 'census', inputs: [JOB_INPUT], mapper };
  if (!checksIds) return counting;
  // A mapper of the next stage stops at the first repeat that it meets, unless it skips them all.
  const reducer = { bundle: 'census-reducer', args: skips ? [] : ['--limit=10000'] };
  return { ...counting, shuffle: { keyFields: 2, partition: { fields: 1 } }, reducer };
}

function defaultForm({ files, isCollection }: JobInput): FormName {
  const forms = new Set(files.map(({ path }) => /\.(tsv|jsonl|ndjson|csv)(\.gz)?$/i.exec(path)?.[1].toLowerCase()));
  const [only] = forms;
  if (forms.size === 1 && only) return only === 'ndjson' ? 'jsonl' : (only as FormName);
  return isCollection ? 'files' : 'lines';
}

function refuseRepeatedFiles({ files }: JobInput): void {
  const repeated = files.find((file, index) => index > 0 && file.id === files[index - 1].id);
  if (repeated) {
    throw new InputError(`${repeated.path} is in the input twice, so its documents would share ids. Name it once.`);
  }
}
