// A file in pages that each end with a checksum, so that any part can be checked without reading the rest.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { Sink } from '../../lib/bytes/files.ts';
import { KIB } from '../../lib/units.ts';

const USUAL_PAGE_BYTES = 8 * KIB;
/** For files of which a query wants a few bytes here and there. */
export const SMALL_PAGE_BYTES = KIB;
const CHECKSUM_BYTES = 4;
/** Of content. A multiple of either page. */
const BYTES_AT_ONCE = 256 * KIB;
const MOST_CACHED_PAGES = 1024;

/** What the manifest says of a file. The last checksum ties the file to this index. */
export interface FileFacts {
  bytes: number;
  lastChecksum: number;
  /** Only if it is not the usual. */
  pageBytes?: number;
}

/** Starting from the page's number tells a page in the wrong place from a good one. */
function checksum(page: Uint8Array, pageNumber: number): number {
  return crc32(page, pageNumber);
}

function bufferFor(pageBytes: number): Buffer {
  return Buffer.allocUnsafeSlow((BYTES_AT_ONCE / pageBytes) * (pageBytes + CHECKSUM_BYTES));
}

export interface OpenFile {
  write: Sink;
  close(): void;
}

export class PagedWriter {
  /** Of content, without the checksums. */
  bytes = 0;
  private lastChecksum = 0;
  private readonly buffer: Buffer;
  private end = 0;

  constructor(
    private readonly file: OpenFile,
    private readonly pageBytes = USUAL_PAGE_BYTES,
  ) {
    this.buffer = bufferFor(pageBytes);
  }

  write(source: Buffer, start = 0, end = source.length): void {
    const { pageBytes } = this;
    for (let at = start; at < end; ) {
      const count = Math.min(end - at, pageBytes - (this.bytes % pageBytes));
      if (count > 32) source.copy(this.buffer, this.end, at, at + count);
      else for (let index = 0; index < count; index++) this.buffer[this.end + index] = source[at + index];
      this.end += count;
      this.bytes += count;
      at += count;
      if (this.bytes % pageBytes === 0) this.endPage(pageBytes);
    }
  }

  /** Returns where the next section starts: at a multiple of eight, so that its numbers can be read where they lie. */
  beginSection(): number {
    this.write(Buffer.alloc((8 - (this.bytes % 8)) % 8));
    return this.bytes;
  }

  close(): FileFacts {
    if (this.bytes % this.pageBytes > 0) this.endPage(this.bytes % this.pageBytes);
    this.file.write(this.buffer.subarray(0, this.end));
    this.file.close();
    const { bytes, lastChecksum, pageBytes } = this;
    return { bytes, lastChecksum, ...(pageBytes !== USUAL_PAGE_BYTES && { pageBytes }) };
  }

  private endPage(length: number): void {
    this.lastChecksum = checksum(
      this.buffer.subarray(this.end - length, this.end),
      (this.bytes - length) / this.pageBytes,
    );
    this.end = this.buffer.writeUInt32LE(this.lastChecksum, this.end);
    if (this.end < this.buffer.length) return;
    this.file.write(this.buffer);
    this.end = 0;
  }
}

/** A file, or a part of one. */
export interface Section {
  readonly bytes: number;
  /** The result may be a window on a cached page: do not change it. */
  read(start: number, end: number): Buffer;
}

let scratch: Buffer | undefined;

export class PagedReader implements Section {
  readonly bytes: number;
  private readonly pageBytes: number;
  private readonly descriptor: number;
  private readonly cache = new Map<number, Buffer>();

  /** `damaged` words a fault for the user. */
  constructor(
    path: string,
    facts: FileFacts,
    readonly damaged: (fault: string) => Error,
  ) {
    this.bytes = facts.bytes;
    this.pageBytes = facts.pageBytes ?? USUAL_PAGE_BYTES;
    this.descriptor = openSync(path, 'r');
    try {
      this.checkAgainst(facts);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  read(start: number, end: number): Buffer {
    const { pageBytes } = this;
    this.checkRange(start, end);
    const first = Math.floor(start / pageBytes);
    const [from, to] = [start - first * pageBytes, end - first * pageBytes];
    if (from < to && to <= pageBytes) return this.page(first).subarray(from, to);
    const bytes = Buffer.allocUnsafe(end - start);
    if (from === to || to - from > pageBytes) this.readInto(bytes, 0, start, end);
    else this.page(first + 1).copy(bytes, this.page(first).copy(bytes, 0, from), 0, to - pageBytes);
    return bytes;
  }

  /** Leaves the cache alone. */
  readInto(target: Uint8Array, at: number, start: number, end: number): void {
    const { pageBytes } = this;
    this.checkRange(start, end);
    scratch ??= bufferFor(SMALL_PAGE_BYTES);
    for (let from = start; from < end; ) {
      const first = Math.floor(from / pageBytes);
      const to = Math.min(end, first * pageBytes + BYTES_AT_ONCE);
      const count = Math.ceil(to / pageBytes) - first;
      this.readPages(scratch, first, count);
      for (let index = 1; index < count; index++) {
        const stored = index * (pageBytes + CHECKSUM_BYTES);
        scratch.copyWithin(index * pageBytes, stored, stored + pageBytes);
      }
      target.set(new Uint8Array(scratch.buffer, from - first * pageBytes, to - from), at + from - start);
      from = to;
    }
  }

  section(start: number, end = this.bytes): Section {
    return { bytes: end - start, read: (from, to) => this.read(start + from, start + to) };
  }

  *chunks(start = 0, end = this.bytes): Generator<Buffer> {
    for (let at = start; at < end; at += BYTES_AT_ONCE) yield this.read(at, Math.min(end, at + BYTES_AT_ONCE));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private checkAgainst({ bytes, lastChecksum }: FileFacts): void {
    const { pageBytes } = this;
    const pageCount = Math.ceil(bytes / pageBytes);
    const [size, expected] = [fstatSync(this.descriptor).size, bytes + CHECKSUM_BYTES * pageCount];
    if (size !== expected) throw this.damaged(`has ${size} bytes instead of ${expected}`);
    if (pageCount > 0 && checksum(this.page(pageCount - 1), pageCount - 1) !== lastChecksum) {
      throw this.damaged('belongs to another index');
    }
  }

  private checkRange(start: number, end: number): void {
    if (!(start <= end && end <= this.bytes)) throw this.damaged('is pointed into beyond its end');
  }

  private page(number: number): Buffer {
    let page = this.cache.get(number);
    if (!page) {
      if (this.cache.size === MOST_CACHED_PAGES) this.cache.clear();
      const stored = Buffer.allocUnsafeSlow(this.pageBytes + CHECKSUM_BYTES);
      page = stored.subarray(0, this.readPages(stored, number, 1) - CHECKSUM_BYTES);
      this.cache.set(number, page);
    }
    return page;
  }

  /** Reads pages as they are stored, and checks them. Returns their bytes. */
  private readPages(buffer: Buffer, first: number, count: number): number {
    const { pageBytes } = this;
    const length = Math.min(this.bytes - first * pageBytes, count * pageBytes) + CHECKSUM_BYTES * count;
    if (readSync(this.descriptor, buffer, 0, length, first * (pageBytes + CHECKSUM_BYTES)) < length) {
      throw this.damaged('is cut short');
    }
    for (let index = 0; index < count; index++) {
      const start = index * (pageBytes + CHECKSUM_BYTES);
      const end = Math.min(start + pageBytes, length - CHECKSUM_BYTES);
      if (checksum(new Uint8Array(buffer.buffer, start, end - start), first + index) !== buffer.readUInt32LE(end)) {
        throw this.damaged(`fails its checksum at byte ${(first + index) * (pageBytes + CHECKSUM_BYTES)}`);
      }
    }
    return length;
  }
}
