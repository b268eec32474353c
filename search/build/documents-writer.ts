// Writes a segment's file of documents: labels, their table, lengths, packed texts, and where each block of those starts.
import { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { KIB } from '../../lib/units.ts';
import type { SegmentFacts } from '../store/manifest.ts';
import { bytesOf } from '../store/numbering.ts';
import type { PagedWriter } from '../store/paged-file.ts';
import { MOST_PACKED_BYTES, TEXT_BLOCK_BYTES } from '../store/segment.ts';
import { appendRow } from '../store/table.ts';

/** Takes all labels, then all lengths, and then all texts. */
export class DocumentsWriter {
  documents = 0;
  readonly lengths = new Span();
  private titles = 0;
  private textBytes = 0;
  private readonly labels = new Span();
  private readonly table = new Span();
  private sections: Omit<SegmentFacts['sections'], 'textBlocks'> | undefined;
  private readonly blockStarts: number[] = [];
  private readonly packer = new Kernel<'pack', 'unpacked' | 'packed' | 'seen'>(kernelCode('snappy-packer'), {
    unpacked: TEXT_BLOCK_BYTES,
    packed: MOST_PACKED_BYTES,
    seen: 32 * KIB,
  });
  private unpackedBytes = 0;
  private receivedBytes = 0;

  constructor(private readonly file: PagedWriter) {
    appendRow(this.table, 0, 0, 0);
  }

  addLabel(id: string, title: string, textBytes: number): void {
    const { labels, file } = this;
    labels.clear();
    labels.appendText(id);
    const idBytes = labels.end;
    labels.appendText(title);
    file.write(labels.bytes, 0, labels.end);
    this.textBytes += textBytes;
    appendRow(this.table, file.bytes, this.textBytes, idBytes);
    this.documents++;
    if (title !== '') this.titles++;
  }

  addText({ bytes, start, end }: Span): void {
    const { memory, at } = this.packer;
    this.sections ??= this.writeTables();
    this.receivedBytes += end - start;
    for (let from = start; from < end; ) {
      const to = Math.min(end, from + TEXT_BLOCK_BYTES - this.unpackedBytes);
      this.unpackedBytes += bytes.copy(memory.bytes, at.unpacked + this.unpackedBytes, from, to);
      if (this.unpackedBytes === TEXT_BLOCK_BYTES) this.writeBlock();
      from = to;
    }
  }

  /** Whether every document has got its length and all of its text. */
  get isWhole(): boolean {
    return this.lengths.end === 4 * this.documents && this.receivedBytes === this.textBytes;
  }

  finish(): Pick<SegmentFacts, 'documents' | 'titles' | 'textBytes' | 'sections'> {
    const { file, documents, titles, textBytes } = this;
    this.sections ??= this.writeTables();
    if (this.unpackedBytes > 0) this.writeBlock();
    const blockStarts = Float64Array.from([...this.blockStarts, file.bytes]);
    const textBlocks = file.beginSection();
    file.write(bytesOf(blockStarts));
    return { documents, titles, textBytes, sections: { ...this.sections, textBlocks } };
  }

  private writeTables() {
    const [table, lengths] = [this.table, this.lengths].map((section) => {
      const start = this.file.beginSection();
      this.file.write(section.content());
      return start;
    });
    return { table, lengths, texts: this.file.bytes };
  }

  private writeBlock(): void {
    const { packer, file } = this;
    this.blockStarts.push(file.bytes);
    file.write(packer.memory.bytes, packer.at.packed, packer.run.pack(this.unpackedBytes));
    this.unpackedBytes = 0;
  }
}
