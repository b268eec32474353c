// What the planner sees of the input: the start of a few files, each opened as a task would open it.
import { discard } from '../formats/input/chunks.ts';
import type { Format } from '../formats/input/format.ts';
import type { RecordText } from '../formats/input/read-text.ts';
import { nameOf, suffixOf } from '../formats/input/recognise.ts';
import { recognisePiece, textOf } from '../formats/input/text.ts';
import { asWanted, treatmentOf } from '../formats/input/treatment.ts';
import type { Reading } from '../lib/task/piece.ts';
import type { JobInput } from './job.ts';

type File = JobInput['files'][number];

export interface Sighting {
  file: File;
  /** The compression that was undone. */
  codec?: string;
  format?: Format;
  encoding?: string;
  /** Only its head can be read. Undefined for binary data, for converted prose, and for what the job cannot use. */
  text?: RecordText;
}

const FILES_FOR_EACH_SUFFIX = 3;
const MOST_SUFFIXES = 30;
const MOST_FILES_LOOKED_AT = 2000;
const CODEC_READERS = ['bzip2', 'xz', 'zstd'];

/** The tasks say all that there is to say about a file. */
const SILENT = { warn() {}, count() {} };

/** Undefined for a file that cannot be looked at, such as a pipe when a script is printed. */
export async function look(input: JobInput, file: File, reading: Reading): Promise<Sighting | undefined> {
  const piece = input.open(file);
  if (!piece) return undefined;
  const opening = { ...reading, onDamage: reading['skip-bad-records'] ? () => {} : undefined };
  const recognised = await recognisePiece(piece, opening);
  const { codec, format, sniffed } = recognised;
  const treatment = format ? treatmentOf(format, reading) : sniffed.kind === 'text' ? 'plain' : 'refuse';
  const hasHead = treatment === 'plain' || (treatment === 'read' && format?.holds !== 'prose');
  // A binary table would leave out the other columns, among which the planner is to choose.
  const fields = format?.isText ? reading.fields : undefined;
  const text = hasHead ? await textOf(piece, recognised, SILENT, { ...opening, fields }) : undefined;
  await discard(text?.chunks ?? recognised.chunks);
  return { file, codec, format, text: text && { ...text, reject() {} } };
}

/** The first few files of each suffix, which stand for the rest. Each look at a cluster's file starts a JVM. */
export function samplesOf(files: File[]): File[] {
  const counts = new Map<string, number>();
  return files.filter((file) => {
    const suffix = suffixOf(nameOf(file));
    const count = counts.get(suffix) ?? 0;
    if ((file.size === 0 && !file.isStream) || (count === 0 && counts.size === MOST_SUFFIXES)) return false;
    counts.set(suffix, count + 1);
    return count < (file.isRemote ? 1 : FILES_FOR_EACH_SUFFIX);
  });
}

export async function survey(input: JobInput, reading: Reading, files = samplesOf(input.files)): Promise<Sighting[]> {
  const sightings: Sighting[] = [];
  for (const file of files) {
    const sighting = await look(input, file, reading);
    if (sighting) sightings.push(sighting);
  }
  return sightings;
}

/** The same without reading any text, for a job that decodes none. */
export async function formatsOf(
  input: JobInput,
  files = samplesOf(input.files),
  encoding?: string,
): Promise<Sighting[]> {
  const sightings: Sighting[] = [];
  for (const file of files) {
    const piece = input.open(file);
    if (!piece) continue;
    const { codec, format, sniffed, chunks } = await recognisePiece(piece, { encoding, onDamage() {} });
    await discard(chunks);
    sightings.push({ file, codec, format, encoding: sniffed.kind === 'text' ? sniffed.encoding : undefined });
  }
  return sightings;
}

/** The readers that tasks on other machines will need. Where not every file can be looked at, that is all of them. */
export async function readersOf(input: JobInput, reading: Reading = { wants: 'lines' }): Promise<string[] | 'all'> {
  const { files } = input;
  const sightings =
    files.length > MOST_FILES_LOOKED_AT || files.some(({ isRemote }) => isRemote)
      ? []
      : await formatsOf(input, files, reading.encoding);
  if (sightings.length < files.length) return 'all';
  const readers = sightings.flatMap(({ codec, format }) => [
    ...(codec ? CODEC_READERS : []),
    ...(format?.reader && treatmentOf(format, reading) === 'read' ? [asWanted(format, reading).reader as string] : []),
  ]);
  return [...new Set(readers)];
}
