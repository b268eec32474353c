// An index's own documents as a job's input, for upgrading it and for merging its segments. Each file holds:
//
//   first TAB number               the number of its first document
//   document TAB id TAB title      and for each document, any number of
//   text TAB base64
import { setImmediate } from 'node:timers/promises';
import type { DocumentSink } from '../../formats/documents/form.ts';
import { appendFromBase64 } from '../../lib/bytes/base64.ts';
import { FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { Fields } from '../../lib/records/fields.ts';
import { LineBatcher } from '../../lib/records/line-batches.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import type { Pieces } from '../../lib/task/piece.ts';
import { MIB } from '../../lib/units.ts';
import type { Placing } from './lines.ts';

const FILE_BYTES = 8 * MIB;

export interface StoredDocument {
  id: string;
  title: string;
  text: Iterable<Buffer>;
}

export async function writeStoredDocuments(
  documents: Iterable<StoredDocument>,
  pathOf: (number: number) => string,
): Promise<{ path: string; size: number }[]> {
  const files: FileWriter[] = [];
  const out = new RecordWriter((chunk) => files[files.length - 1].write(chunk));
  const text = new Span();
  let count = 0;
  function endFile(): void {
    out.flush();
    files.at(-1)?.close();
  }
  function beginFile(): void {
    files.push(new FileWriter(pathOf(files.length)));
    out.text('first').number(count).endLine();
  }
  beginFile();
  for (const document of documents) {
    if (files[files.length - 1].bytesWritten >= FILE_BYTES) {
      endFile();
      // Lets a signal through.
      await setImmediate();
      beginFile();
    }
    out.text('document').text(document.id).text(document.title).endLine();
    for (const chunk of document.text) {
      text.clear();
      text.appendChunk(chunk);
      out.text('text').base64(text).endLine();
    }
    count++;
  }
  endFile();
  return files.map(({ path, bytesWritten }) => ({ path, size: bytesWritten }));
}

/** The pieces must follow one another. The first of them fills in `placing.first`. */
export async function readStoredDocuments(
  pieces: Pieces,
  placing: Placing,
  sink: Required<Omit<DocumentSink, 'ignoresText'>>,
) {
  const [fields, text, batcher] = [new Fields(), new Span(), new LineBatcher()];
  const nextText = () => (fields.hasMore ? unescapeField(fields.field().toString()) : '');
  let isOpen = false;
  function take(line: Span): void {
    fields.open(line);
    const kind = nextText();
    if (kind === 'document') {
      if (isOpen) sink.end();
      sink.begin(nextText());
      sink.title(nextText());
      isOpen = true;
    } else if (kind === 'text' && isOpen) {
      text.clear();
      appendFromBase64(text, fields.field());
      sink.text(text.bytes, 0, text.end);
    } else if (kind !== 'first') throw fields.error('it is no part of a stored document');
    else if (!isOpen) placing.first = fields.number();
  }
  for await (const piece of pieces) {
    for await (const chunk of piece.bytes()) {
      for (const lines = new LineReader(batcher.batchesOf(chunk)); lines.next(); ) take(lines.line);
    }
  }
  if (isOpen) sink.end();
}
