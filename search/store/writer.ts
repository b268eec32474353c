// Lays the index job's sorted lines out as an index. The files are the same for any splits and any runner.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { STORED_MARK } from '../../algorithms/postings/index-stream.ts';
import { SCHEME_NAMES } from '../../algorithms/postings/weights.ts';
import type { AnalyzerSettings } from '../../algorithms/text/words.ts';
import { appendFromBase64 } from '../../lib/bytes/base64.ts';
import { type Chunks, FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { Values } from '../../lib/records/groups.ts';
import { plural } from '../../lib/units.ts';
import { FORMAT_1_FILES as DATA_FILES } from './files.ts';
import { damagedIndex, writeManifest } from './manifest.ts';
import { type FileFacts, PagedReader, PagedWriter } from './paged-file.ts';
import { writeStatistics } from './statistics.ts';
import { writeRow } from './table.ts';

type DataFile = (typeof DATA_FILES)[number];
const COLUMN_FILES: DataFile[] = ['lengths', ...SCHEME_NAMES.map((scheme) => `norms-${scheme}` as const)];

/** Returns what it wrote, in words. */
export async function writeIndex(sortedLines: Chunks, folder: string, memoryBytes: number): Promise<string> {
  const writers = Object.fromEntries(
    DATA_FILES.map((name) => [name, new PagedWriter(new FileWriter(join(folder, name)))]),
  );
  const layout = new Layout(writers as Record<DataFile, PagedWriter>);
  const values = new Values().begin(sortedLines);
  for (let keys = 0; values.nextKey(); keys++) {
    if (values.key.bytes[0] === STORED_MARK) layout.addStored(values);
    else layout.addTerm(values);
    // Lets a signal through.
    if (keys % 4096 === 0) await setImmediate();
  }
  const { analyzer, documents, terms } = layout;
  if (!analyzer) throw new InputError("the lines hold no word options, so they are not index-reducer's output.");

  const files = {} as Record<DataFile, FileFacts>;
  for (const name of DATA_FILES) if (!COLUMN_FILES.includes(name)) files[name] = writers[name].close();
  const [termTable, postings] = (['term-table', 'postings'] as const).map((name) => {
    return new PagedReader(join(folder, name), files[name], (fault) => damagedIndex(folder, name, fault));
  });
  const columns = COLUMN_FILES.map((name) => writers[name]);
  const words = await writeStatistics({ termTable, postings, documentCount: documents }, columns, memoryBytes);
  for (const reader of [termTable, postings]) reader.close();
  for (const name of COLUMN_FILES) files[name] = writers[name].close();
  writeManifest(folder, { version: 1, documents, terms, words, analyzer, files });
  return `an index of ${plural(documents, 'document')} and ${plural(terms, 'term')}`;
}

class Layout {
  analyzer: AnalyzerSettings | undefined;
  documents = 0;
  terms = 0;
  private textEnd = 0;
  private readonly decoded = new Span();

  constructor(private readonly files: Record<DataFile, PagedWriter>) {
    writeRow(files['term-table'], 0, 0);
    writeRow(files['document-table'], 0, 0);
  }

  addStored(values: Values): void {
    const { ids, texts, 'document-table': table } = this.files;
    values.next();
    values.field();
    values.field();
    const kind = values.field().toString();
    if (kind === 'settings') this.analyzer = JSON.parse(unescapeField(values.field().toString()));
    else if (kind === 'text') this.writeDecoded(values.field(), texts);
    else {
      for (; values.hasMore; this.documents++) {
        const id = values.field();
        ids.write(id.bytes, id.start, id.end);
        this.textEnd += values.number();
        writeRow(table, ids.bytes, this.textEnd);
      }
    }
  }

  addTerm(values: Values): void {
    const { terms, postings, 'term-table': table } = this.files;
    let df = 0;
    while (values.next()) {
      df = values.number();
      this.writeDecoded(values.field(), postings);
    }
    terms.write(values.key.bytes, 0, values.key.end);
    writeRow(table, terms.bytes, postings.bytes, df);
    this.terms++;
  }

  private writeDecoded(base64: Span, file: PagedWriter): void {
    const { decoded } = this;
    decoded.clear();
    appendFromBase64(decoded, base64);
    file.write(decoded.bytes, 0, decoded.end);
  }
}
