// The lines from which an index is written. No term starts with a space, so these come first, and in this order:
//
//   SPACE TAB - TAB - TAB settings TAB json                  the word options, from every task
//   SPACE position TAB - TAB - TAB text TAB base64           the documents' text, a page at a time
//   SPACE position TAB - TAB - TAB ids TAB id TAB size …     the documents that have ended, with their bytes of text
//   term TAB df TAB base64                                   postings, in one or more lines
//
// A posting is two numbers: the distance from the term's last document (from 0 at first), and tf.
// Each is written seven bits to a byte, lowest first, with the top bit set while more follow.

import type { DocumentSink } from '../../formats/documents/form.ts';
import { Span } from '../../lib/bytes/span.ts';
import { risingKey } from '../../lib/records/number-text.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import { KIB } from '../../lib/units.ts';
import type { AnalyzerSettings } from '../text/words.ts';

export const STORED_MARK = 0x20;
const LINE_BYTES = 24 * KIB;

/** The two dashes fill the key fields that postings lines have. */
function begin(out: RecordWriter, position: string, kind: string): RecordWriter {
  return out.text(` ${position}`).text('-').text('-').text(kind);
}

export function writeSettings(out: RecordWriter, settings: AnalyzerSettings): void {
  begin(out, '', 'settings').text(JSON.stringify(settings)).endLine();
}

/** Sends the documents themselves towards the index. */
export class DocumentStore implements DocumentSink {
  private readonly page = new Span(LINE_BYTES);
  private ended: [id: string, size: number][] = [];
  private endedBytes = 0;
  private id = '';
  private size = 0;
  private lineCount = 0;

  /** `firstDocument` gives the number of the task's first document. */
  constructor(
    private readonly out: RecordWriter,
    private readonly firstDocument: () => number,
  ) {}

  begin(id: string): void {
    this.id = id;
    this.size = 0;
  }

  text(bytes: Buffer, start: number, end: number): void {
    const { page } = this;
    this.size += end - start;
    for (let at = start; at < end; ) {
      const count = bytes.copy(page.bytes, page.end, at, Math.min(end, at + LINE_BYTES - page.end));
      page.end += count;
      at += count;
      if (page.end === LINE_BYTES) this.writePage();
    }
  }

  end(): void {
    this.ended.push([this.id, this.size]);
    this.endedBytes += this.id.length + 8;
    if (this.endedBytes >= LINE_BYTES) this.writeIds();
  }

  flush(): void {
    if (this.page.end > 0) this.writePage();
    if (this.ended.length > 0) this.writeIds();
  }

  private beginLine(kind: string): RecordWriter {
    return begin(this.out, risingKey(this.firstDocument()) + risingKey(this.lineCount++), kind);
  }

  private writePage(): void {
    this.beginLine('text').base64(this.page).endLine();
    this.page.clear();
  }

  private writeIds(): void {
    const line = this.beginLine('ids');
    for (const [id, size] of this.ended) line.text(id).number(size);
    line.endLine();
    this.ended = [];
    this.endedBytes = 0;
  }
}
