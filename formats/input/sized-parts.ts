import type { AsyncChunks } from '../../lib/bytes/files.ts';

/** Cuts a stream into parts of known sizes. */
export class SizedParts {
  private readonly source: AsyncIterator<Buffer> | Iterator<Buffer>;
  private spare: Buffer = Buffer.alloc(0);
  private unread = 0;

  /** `cutShort` gives the error for a stream that ends inside a part. */
  constructor(
    chunks: AsyncChunks,
    private readonly cutShort: () => Error,
  ) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Passes over what is left of the last part. */
  async begin(size: number): Promise<void> {
    if (this.unread > 0) for await (const _ of this.read());
    this.unread = size;
  }

  async *read(): AsyncGenerator<Buffer> {
    while (this.unread > 0) {
      if (this.spare.length === 0 && !(await this.refill())) throw this.cutShort();
      const chunk = this.cut(this.unread);
      this.unread -= chunk.length;
      yield chunk;
    }
  }

  /** A copy of the next part, which is shorter if the stream ends. */
  async take(size: number): Promise<Buffer> {
    await this.begin(0);
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    while (filled < size && (this.spare.length > 0 || (await this.refill()))) {
      filled += this.cut(size - filled).copy(bytes, filled);
    }
    return bytes.subarray(0, filled);
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }

  private cut(mostBytes: number): Buffer {
    const chunk = this.spare.subarray(0, mostBytes);
    this.spare = this.spare.subarray(chunk.length);
    return chunk;
  }

  private async refill(): Promise<boolean> {
    const step = await this.source.next();
    if (!step.done) this.spare = step.value;
    return !step.done;
  }
}
