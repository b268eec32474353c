// A worker's side of result-file.ts.
import { rmSync } from 'node:fs';
import { FileWriter, readFile, type Sink, writeAll } from '../../lib/bytes/files.ts';
import { causeOf, EXIT_DISK_FULL } from '../../lib/errors.ts';
import { MIB } from '../../lib/units.ts';
import { type OnRead, RESULT_DESCRIPTOR, type TaskResult } from './tasks.ts';

export const LARGEST_HELD_BYTES = 64 * MIB;

/** A range's output, until its turn comes. What does not fit the memory waits in a file. */
export class HeldOutput {
  bytesWritten = 0;
  private readonly memory: Buffer;
  private heldBytes = 0;
  private overflowPath = '';
  private overflow: FileWriter | undefined;

  constructor(memoryBytes: number) {
    this.memory = Buffer.allocUnsafeSlow(Math.floor(memoryBytes));
  }

  begin(overflowPath: string): this {
    this.bytesWritten = 0;
    this.heldBytes = 0;
    this.overflowPath = overflowPath;
    this.overflow = undefined;
    return this;
  }

  readonly write: Sink = (chunk) => {
    this.bytesWritten += chunk.length;
    if (this.bytesWritten > this.memory.length) this.overflow ??= new FileWriter(this.overflowPath);
    if (this.overflow) this.overflow.write(chunk);
    else this.heldBytes += chunk.copy(this.memory, this.heldBytes);
  };

  close(): void {
    this.overflow?.close();
  }

  deliver(skipBytes: number, onRead: OnRead): TaskResult {
    const write = (chunk: Buffer) => {
      try {
        writeAll(RESULT_DESCRIPTOR, chunk);
      } catch (error) {
        // Whatever the cause, another attempt would meet it again.
        throw Object.assign(new Error(`cannot write the result: ${causeOf(error)}`), { exitCode: EXIT_DISK_FULL });
      }
      onRead(0);
    };
    write(this.memory.subarray(skipBytes, this.heldBytes));
    if (this.overflow) {
      for (const chunk of readFile(this.overflowPath, Math.max(0, skipBytes - this.heldBytes))) write(chunk);
      rmSync(this.overflowPath);
    }
    return { lineCount: 0, byteCount: this.bytesWritten, spills: [] };
  }
}
