// One segment of a format 2 index: its documents, by their places in it.
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { KIB } from '../../lib/units.ts';
import { Column, readNumbers } from './column.ts';
import type { Segment } from './contents.ts';
import { segmentFile } from './files.ts';
import type { SegmentFacts } from './manifest.ts';
import type { Numbering } from './numbering.ts';
import type { PagedReader, Section } from './paged-file.ts';
import { readRow } from './table.ts';

/** A segment's texts are joined, and packed this much at a time. */
export const TEXT_BLOCK_BYTES = 16 * KIB;
export const MOST_PACKED_BYTES = 2 * TEXT_BLOCK_BYTES;

let unpacker: Kernel<'unpack', 'packed' | 'unpacked'> | undefined;
/** Documents are often read in order, so the block that lies in the kernel is remembered. */
const unpacked = { segment: undefined as StoredSegment | undefined, block: 0, bytes: 0 };

export class StoredSegment implements Segment {
  readonly documents: number;
  readonly postings: PagedReader;
  readonly positions: PagedReader;
  readonly lengthColumn: Column;
  private readonly file: PagedReader;
  private readonly blockStarts: Column;
  private readonly labels: Section;
  private readonly table: Section;
  private readonly lengthSection: Section;
  private knownNumbers: Int32Array | undefined;
  private knownLengths: Uint32Array | undefined;

  /** `first` is its first slot. Without a numbering, slots are numbers. */
  constructor(
    readonly facts: SegmentFacts,
    files: Record<string, PagedReader>,
    readonly first: number,
    private readonly numbering?: Numbering,
  ) {
    const { table, lengths, texts, textBlocks } = facts.sections;
    this.documents = facts.documents;
    this.postings = files[segmentFile(facts.name, 'postings')];
    this.positions = files[segmentFile(facts.name, 'positions')];
    this.file = files[segmentFile(facts.name, 'documents')];
    this.blockStarts = new Column(this.file.section(textBlocks), Float64Array);
    this.labels = this.file.section(0, table);
    this.table = this.file.section(table, lengths);
    this.lengthSection = this.file.section(lengths, texts);
    this.lengthColumn = new Column(this.lengthSection, Uint32Array);
  }

  get numbers(): Int32Array | undefined {
    this.knownNumbers ??= this.numbering?.numbersOf(this.first, this.documents);
    return this.knownNumbers;
  }

  get lengths(): Uint32Array {
    this.knownLengths ??= this.readLengths();
    return this.knownLengths;
  }

  readLengths(): Uint32Array {
    return readNumbers(this.lengthSection, Uint32Array);
  }

  id(place: number): string {
    const { nameStart, count } = readRow(this.table, place);
    return this.labels.read(nameStart, nameStart + count).toString();
  }

  title(place: number): string {
    const { nameStart, nameEnd, count } = readRow(this.table, place);
    return this.labels.read(nameStart + count, nameEnd).toString();
  }

  *text(place: number): Generator<Buffer> {
    const { dataStart, dataEnd } = readRow(this.table, place);
    for (let at = dataStart; at < dataEnd; ) {
      const block = Math.floor(at / TEXT_BLOCK_BYTES);
      const end = Math.min(TEXT_BLOCK_BYTES, dataEnd - block * TEXT_BLOCK_BYTES);
      yield this.unpack(block, end).subarray(at % TEXT_BLOCK_BYTES, end);
      at = block * TEXT_BLOCK_BYTES + end;
    }
  }

  /** Gives at least the first `wanted` bytes of a block. */
  private unpack(block: number, wanted: number): Buffer {
    unpacker ??= new Kernel(kernelCode('snappy'), { packed: MOST_PACKED_BYTES, unpacked: TEXT_BLOCK_BYTES });
    const { memory, at, run } = unpacker;
    const isThere = unpacked.segment === this && unpacked.block === block;
    if (!isThere || unpacked.bytes < wanted) {
      const [start, end] = [this.blockStarts.at(block), this.blockStarts.at(block + 1)];
      if (!(end - start <= MOST_PACKED_BYTES)) throw this.file.damaged('has a block of text that is too long');
      unpacked.segment = undefined;
      this.file.readInto(memory.bytes, at.packed, start, end);
      const unpackUpTo = (limit: number) => run.unpack(end - start, at.unpacked, at.unpacked + limit) - at.unpacked;
      // The kernel stops before an element that passes the limit, and few are long.
      let bytes = isThere ? 0 : unpackUpTo(Math.min(TEXT_BLOCK_BYTES, wanted + 128));
      if (bytes < wanted) bytes = unpackUpTo(TEXT_BLOCK_BYTES);
      if (bytes < wanted) throw this.file.damaged('has a block of text that is cut short');
      Object.assign(unpacked, { segment: this, block, bytes });
    }
    return unpacker.read('unpacked', at.unpacked + unpacked.bytes);
  }
}
