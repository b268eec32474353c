import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { TOKEN_RULES } from '../../algorithms/text/word-options.ts';
import type { AnalyzerSettings } from '../../algorithms/text/words.ts';
import { InputError, unreadable } from '../../lib/errors.ts';
import { DATA_FILES, type DataFile, MANIFEST } from './files.ts';
import type { FileFacts } from './paged-file.ts';
import { entryCount } from './table.ts';

const FORMAT = 'millrace-index';
const FORMAT_VERSION = 1;

export interface Manifest {
  documents: number;
  terms: number;
  /** The lengths of all documents together. */
  words: number;
  analyzer: AnalyzerSettings;
  files: Record<DataFile, FileFacts>;
}

export function damagedIndex(folder: string, file: string, fault: string): InputError {
  return new InputError(
    `the index ${folder} is damaged: its file ${file} ${fault}. Build it again with millrace index.`,
  );
}

export function writeManifest(folder: string, manifest: Manifest): void {
  const content = { format: FORMAT, version: FORMAT_VERSION, ...manifest };
  const checksum = crc32(JSON.stringify(content));
  writeFileSync(join(folder, MANIFEST), `${JSON.stringify({ ...content, checksum }, null, 1)}\n`);
}

export function readManifest(folder: string): Manifest {
  const foreign = (cause: string) =>
    new InputError(`${folder} is not an index: ${cause}. Build one with millrace index.`);
  let text: string | undefined;
  try {
    const path = join(folder, MANIFEST);
    if (statSync(folder).isDirectory() && existsSync(path)) text = readFileSync(path, 'utf8');
  } catch (error) {
    throw unreadable(folder, error);
  }
  if (text === undefined) throw foreign(`it has no ${MANIFEST}`);
  let parsed: Record<string, unknown>;
  try {
    parsed = { ...JSON.parse(text) };
  } catch {
    throw damagedIndex(folder, MANIFEST, 'is not valid JSON');
  }
  const { checksum, ...content } = parsed;
  if (content.format !== FORMAT) throw foreign(`its ${MANIFEST} is another program's`);
  if (Number(content.version) > FORMAT_VERSION) {
    throw new InputError(
      `the index ${folder} has format version ${content.version}, which is newer than the ${FORMAT_VERSION} that this ` +
        'Millrace reads. Upgrade Millrace, or build the index again.',
    );
  }
  if (checksum !== crc32(JSON.stringify(content))) throw damagedIndex(folder, MANIFEST, 'fails its checksum');
  const manifest = content as unknown as Manifest;
  if (!isSound(manifest)) throw damagedIndex(folder, MANIFEST, 'does not describe an index');
  return manifest;
}

function isSound({ documents, terms, words, analyzer, files }: Manifest): boolean {
  const sizes = DATA_FILES.map((name) => files?.[name]?.bytes);
  const { stopWords, language = 'en', tokens = 'words' } = analyzer ?? {};
  return (
    [documents, terms, words, ...sizes].every((count) => Number.isSafeInteger(count) && count >= 0) &&
    documents === entryCount(files['document-table']) &&
    terms === entryCount(files['term-table']) &&
    Array.isArray(stopWords) &&
    stopWords.every((word) => typeof word === 'string') &&
    Object.keys(LANGUAGES).includes(language) &&
    TOKEN_RULES.includes(tokens)
  );
}
