// Temporary files that are read back by position, or in the portions that were written.
import { closeSync, readSync, writeSync } from 'node:fs';
import { openNamelessFile } from './spool.ts';

export class ScratchFile {
  readonly descriptor = openNamelessFile();
  private isOpen = true;

  write(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
  }

  /** Fills all of `bytes`. */
  read(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      if (count === 0) throw new Error('a temporary file is cut short');
      done += count;
    }
  }

  close(): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
  }
}

/** Portions of bytes, which are read back as they were added. */
export class Portions {
  private readonly lengths: number[] = [];
  private byteCount = 0;
  private longest = 0;

  constructor(private readonly file: ScratchFile) {}

  get count(): number {
    return this.lengths.length;
  }

  add(bytes: Uint8Array): void {
    this.file.write(bytes, this.byteCount);
    this.lengths.push(bytes.length);
    this.byteCount += bytes.length;
    this.longest = Math.max(this.longest, bytes.length);
  }

  /** Each portion starts its `buffer`, and is valid until the next. */
  *read(buffer: Buffer = Buffer.allocUnsafeSlow(this.longest)): Generator<Buffer> {
    let position = 0;
    for (const length of this.lengths) {
      const portion = buffer.subarray(0, length);
      this.file.read(portion, position);
      position += length;
      yield portion;
    }
  }

  close(): void {
    this.file.close();
  }
}

/** Owns files, so that all that are still open can be closed at once. */
export class ScratchFiles {
  private readonly files: ScratchFile[] = [];

  open(): ScratchFile {
    const file = new ScratchFile();
    this.files.push(file);
    return file;
  }

  openPortions(): Portions {
    return new Portions(this.open());
  }

  close(): void {
    for (const file of this.files) file.close();
  }
}
