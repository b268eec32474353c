// A file in pages that each end with a checksum, so that any part can be checked without reading the rest.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { Sink } from '../../lib/bytes/files.ts';

const PAGE_BYTES = 8192;
const STORED_PAGE_BYTES = PAGE_BYTES + 4;
const PAGES_AT_ONCE = 32;
const MOST_CACHED_PAGES = 1024;

/** What the manifest says of a file. The last checksum ties the file to this index. */
export interface FileFacts {
  bytes: number;
  lastChecksum: number;
}

/** Starting from the page's number tells a page in the wrong place from a good one. */
function checksum(page: Uint8Array, pageNumber: number): number {
  return crc32(page, pageNumber);
}

export interface OpenFile {
  write: Sink;
  close(): void;
}

export class PagedWriter {
  /** Of content, without the checksums. */
  bytes = 0;
  private lastChecksum = 0;
  private readonly buffer = Buffer.allocUnsafeSlow(PAGES_AT_ONCE * STORED_PAGE_BYTES);
  private end = 0;

  constructor(private readonly file: OpenFile) {}

  write(source: Buffer, start = 0, end = source.length): void {
    for (let at = start; at < end; ) {
      const count = Math.min(end - at, PAGE_BYTES - (this.bytes % PAGE_BYTES));
      if (count > 32) source.copy(this.buffer, this.end, at, at + count);
      else for (let index = 0; index < count; index++) this.buffer[this.end + index] = source[at + index];
      this.end += count;
      this.bytes += count;
      at += count;
      if (this.bytes % PAGE_BYTES === 0) this.endPage(PAGE_BYTES);
    }
  }

  /** Returns where the next section starts: at a multiple of eight, so that its numbers can be read where they lie. */
  beginSection(): number {
    this.write(Buffer.alloc((8 - (this.bytes % 8)) % 8));
    return this.bytes;
  }

  close(): FileFacts {
    if (this.bytes % PAGE_BYTES > 0) this.endPage(this.bytes % PAGE_BYTES);
    this.file.write(this.buffer.subarray(0, this.end));
    this.file.close();
    return { bytes: this.bytes, lastChecksum: this.lastChecksum };
  }

  private endPage(length: number): void {
    this.lastChecksum = checksum(this.buffer.subarray(this.end - length, this.end), (this.bytes - length) / PAGE_BYTES);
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
  private readonly descriptor: number;
  private readonly cache = new Map<number, Buffer>();

  /** `damaged` words a fault for the user. */
  constructor(
    path: string,
    facts: FileFacts,
    readonly damaged: (fault: string) => Error,
  ) {
    this.bytes = facts.bytes;
    this.descriptor = openSync(path, 'r');
    try {
      this.checkAgainst(facts);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  read(start: number, end: number): Buffer {
    this.checkRange(start, end);
    const first = Math.floor(start / PAGE_BYTES);
    const [from, to] = [start - first * PAGE_BYTES, end - first * PAGE_BYTES];
    if (from < to && to <= PAGE_BYTES) return this.page(first).subarray(from, to);
    const bytes = Buffer.allocUnsafe(end - start);
    if (from === to || to - from > PAGE_BYTES) this.readInto(bytes, 0, start, end);
    else this.page(first + 1).copy(bytes, this.page(first).copy(bytes, 0, from), 0, to - PAGE_BYTES);
    return bytes;
  }

  /** Leaves the cache alone. */
  readInto(target: Uint8Array, at: number, start: number, end: number): void {
    this.checkRange(start, end);
    scratch ??= Buffer.allocUnsafeSlow(PAGES_AT_ONCE * STORED_PAGE_BYTES);
    for (let from = start; from < end; ) {
      const first = Math.floor(from / PAGE_BYTES);
      const count = Math.min(PAGES_AT_ONCE, Math.ceil(end / PAGE_BYTES) - first);
      this.readPages(scratch, first, count);
      for (let index = 0; index < count; index++) {
        const to = Math.min(end, (first + index + 1) * PAGE_BYTES);
        const place = index * STORED_PAGE_BYTES + (from % PAGE_BYTES);
        target.set(new Uint8Array(scratch.buffer, place, to - from), at + from - start);
        from = to;
      }
    }
  }

  section(start: number, end = this.bytes): Section {
    return { bytes: end - start, read: (from, to) => this.read(start + from, start + to) };
  }

  *chunks(start = 0, end = this.bytes): Generator<Buffer> {
    const step = PAGES_AT_ONCE * PAGE_BYTES;
    for (let at = start; at < end; at += step) yield this.read(at, Math.min(end, at + step));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private checkAgainst({ bytes, lastChecksum }: FileFacts): void {
    const pageCount = Math.ceil(bytes / PAGE_BYTES);
    const [size, expected] = [fstatSync(this.descriptor).size, bytes + 4 * pageCount];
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
      const stored = Buffer.allocUnsafeSlow(STORED_PAGE_BYTES);
      page = stored.subarray(0, this.readPages(stored, number, 1) - 4);
      this.cache.set(number, page);
    }
    return page;
  }

  /** Reads pages as they are stored, and checks them. Returns their bytes. */
  private readPages(buffer: Buffer, first: number, count: number): number {
    const length = Math.min(this.bytes - first * PAGE_BYTES, count * PAGE_BYTES) + 4 * count;
    if (readSync(this.descriptor, buffer, 0, length, first * STORED_PAGE_BYTES) < length) {
      throw this.damaged('is cut short');
    }
    for (let index = 0; index < count; index++) {
      const start = index * STORED_PAGE_BYTES;
      const end = Math.min(start + PAGE_BYTES, length - 4);
      if (checksum(new Uint8Array(buffer.buffer, start, end - start), first + index) !== buffer.readUInt32LE(end)) {
        throw this.damaged(`fails its checksum at byte ${(first + index) * STORED_PAGE_BYTES}`);
      }
    }
    return length;
  }
}
