import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { TOKEN_RULES, WORD_RULES } from '../../algorithms/text/word-options.ts';
import type { AnalyzerSettings } from '../../algorithms/text/words.ts';
import { InputError, unreadable } from '../../lib/errors.ts';
import { catalogFile, FORMAT_1_FILES, MANIFEST, SEGMENT_FILES, segmentFile } from './files.ts';
import type { FileFacts } from './paged-file.ts';
import { entryCount } from './table.ts';

const FORMAT = 'millrace-index';
const FORMAT_VERSION = 2;

interface Common {
  /** Those that an update has removed count nowhere. */
  documents: number;
  terms: number;
  /** The lengths of all documents together. */
  words: number;
  analyzer: AnalyzerSettings;
  files: Record<string, FileFacts>;
}

export interface Manifest1 extends Common {
  version: 1;
}

export interface SegmentFacts {
  name: string;
  /** With those that have been removed since. */
  documents: number;
  titles: number;
  textBytes: number;
  /** Where the sections of its file of documents start. The labels come first. */
  sections: { table: number; lengths: number; texts: number; textBlocks: number };
  /** The most bytes of any one term, and of its postings. */
  longestTerm: number;
  longestPostings: number;
}

export interface Manifest2 extends Common {
  version: 2;
  generation: number;
  segments: SegmentFacts[];
  /** Where the sections of the catalog start. The dictionary comes first. */
  sections: { termBlocks: number; runs: number; norms: number };
}

export type Manifest = Manifest1 | Manifest2;

export function damagedIndex(folder: string, file: string, fault: string): InputError {
  return new InputError(
    `the index ${folder} is damaged: its file ${file} ${fault}. Build it again with millrace index.`,
  );
}

export function manifestText(manifest: Manifest): string {
  const content = { format: FORMAT, ...manifest };
  const checksum = crc32(JSON.stringify(content));
  return `${JSON.stringify({ ...content, checksum }, null, 1)}\n`;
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
  if ((manifest.analyzer.rules ?? 0) > WORD_RULES) {
    throw new InputError(
      `the index ${folder} was made by a newer Millrace, which cuts words by other rules. Upgrade Millrace, or build the index again.`,
    );
  }
  return manifest;
}

/** The names of the paged files. */
export function filesOf(manifest: Manifest): string[] {
  if (manifest.version === 1) return FORMAT_1_FILES;
  const ofSegments = manifest.segments.flatMap(({ name }) => SEGMENT_FILES.map((kind) => segmentFile(name, kind)));
  return [catalogFile(manifest.generation), ...ofSegments];
}

const isCount = (count: number) => Number.isSafeInteger(count) && count >= 0;

function isSound(manifest: Manifest): boolean {
  const { documents, terms, words, analyzer, files } = manifest;
  const { stopWords, language = 'en', tokens = 'words', rules = 0 } = analyzer ?? {};
  return (
    (manifest.version === 1 || hasSoundSegments(manifest)) &&
    [documents, terms, words, rules, ...filesOf(manifest).map((name) => files?.[name]?.bytes)].every(isCount) &&
    (manifest.version !== 1 ||
      (documents === entryCount(files['document-table']) && terms === entryCount(files['term-table']))) &&
    Array.isArray(stopWords) &&
    stopWords.every((word) => typeof word === 'string') &&
    Object.keys(LANGUAGES).includes(language) &&
    TOKEN_RULES.includes(tokens)
  );
}

function hasSoundSegments({ version, generation, segments, sections }: Manifest2): boolean {
  const isSegment = (segment: SegmentFacts) => {
    const { table, lengths, texts, textBlocks } = segment?.sections ?? {};
    return (
      /^segment-\d+-\d+$/.test(segment?.name) &&
      [segment.documents, segment.textBytes, table, lengths, texts, textBlocks].every(isCount) &&
      segment.documents === entryCount({ bytes: lengths - table })
    );
  };
  return (
    version === 2 &&
    [generation, sections?.termBlocks, sections?.runs, sections?.norms].every(isCount) &&
    Array.isArray(segments) &&
    segments.every(isSegment)
  );
}
