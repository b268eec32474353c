// A file in pages that each end with a checksum, so that any part can be checked without reading the rest.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { FileWriter } from '../../lib/bytes/files.ts';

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
function checksum(page: Buffer, pageNumber: number): number {
  return crc32(page, pageNumber);
}

export class PagedWriter {
  /** Of content, without the checksums. */
  bytes = 0;
  private lastChecksum = 0;
  private readonly file: FileWriter;
  private readonly buffer = Buffer.allocUnsafeSlow(PAGES_AT_ONCE * STORED_PAGE_BYTES);
  private end = 0;

  constructor(path: string) {
    this.file = new FileWriter(path);
  }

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

export class PagedReader {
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
    const pageCount = Math.ceil(facts.bytes / PAGE_BYTES);
    const [size, expected] = [fstatSync(this.descriptor).size, facts.bytes + 4 * pageCount];
    if (size !== expected) throw damaged(`has ${size} bytes instead of ${expected}`);
    if (pageCount > 0 && checksum(this.page(pageCount - 1), pageCount - 1) !== facts.lastChecksum) {
      throw damaged('belongs to another index');
    }
  }

  /** The result may be a window on a cached page: do not change it. */
  read(start: number, end: number): Buffer {
    if (!(start <= end && end <= this.bytes)) throw this.damaged('is pointed into beyond its end');
    if (start === end) return Buffer.alloc(0);
    const [first, last] = [Math.floor(start / PAGE_BYTES), Math.floor((end - 1) / PAGE_BYTES)];
    const pages = first === last ? this.page(first) : this.readPages(first, last + 1);
    return pages.subarray(start - first * PAGE_BYTES, end - first * PAGE_BYTES);
  }

  *chunks(start = 0, end = this.bytes): Generator<Buffer> {
    const step = PAGES_AT_ONCE * PAGE_BYTES;
    for (let at = start; at < end; at += step) yield this.read(at, Math.min(end, at + step));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private page(number: number): Buffer {
    let page = this.cache.get(number);
    if (!page) {
      if (this.cache.size === MOST_CACHED_PAGES) this.cache.clear();
      page = this.readPages(number, number + 1);
      this.cache.set(number, page);
    }
    return page;
  }

  private readPages(from: number, to: number): Buffer {
    const length = Math.min(this.bytes, to * PAGE_BYTES) - from * PAGE_BYTES;
    const buffer = Buffer.allocUnsafeSlow(length + 4 * (to - from));
    if (readSync(this.descriptor, buffer, 0, buffer.length, from * STORED_PAGE_BYTES) < buffer.length) {
      throw this.damaged('is cut short');
    }
    for (let index = 0; index < to - from; index++) {
      const start = index * STORED_PAGE_BYTES;
      const end = Math.min(start + PAGE_BYTES, buffer.length - 4);
      if (checksum(buffer.subarray(start, end), from + index) !== buffer.readUInt32LE(end)) {
        throw this.damaged(`fails its checksum at byte ${(from + index) * STORED_PAGE_BYTES}`);
      }
      if (index > 0) buffer.copyWithin(index * PAGE_BYTES, start, end);
    }
    return buffer.subarray(0, length);
  }
}
