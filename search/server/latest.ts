// Keeps something open that is made from files, and opens it again when one of them has changed.
import { statSync } from 'node:fs';
import { messageOf } from '../../lib/errors.ts';

/** A folder that is being copied into place may be whole by then. */
const RETRY_MS = 1000;

export interface Source<Value> {
  paths: string[];
  open(): Promise<Value>;
  onChange(value: Value): void;
  /** The value that was open stays in use. */
  onFailure(message: string): void;
}

interface Edition<Value> {
  value: Value;
  stamp: string | undefined;
  /** Being the latest counts as one. */
  users: number;
}

/** Undefined while a file is missing, as it is for a moment when a folder is replaced. */
function stampOf(paths: string[]): string | undefined {
  try {
    return paths
      .map((path) => statSync(path))
      .map(({ ino, size, ctimeMs }) => `${ino} ${size} ${ctimeMs}`)
      .join();
  } catch {
    return undefined;
  }
}

export class Latest<Value extends { close(): void }> {
  private opening: Promise<void> | undefined;
  private failure: { stamp: string; at: number } | undefined;

  private constructor(
    private readonly source: Source<Value>,
    private edition: Edition<Value>,
  ) {}

  static async open<Value extends { close(): void }>(source: Source<Value>): Promise<Latest<Value>> {
    const stamp = stampOf(source.paths);
    return new Latest(source, { value: await source.open(), stamp, users: 1 });
  }

  /** For use at once, with no look at the files. */
  get current(): Value {
    return this.edition.value;
  }

  /** The value stays open until it is given back, even if a newer one has come. */
  async borrow(): Promise<{ value: Value; giveBack(): void }> {
    // What is being opened may be older than the files are now.
    if (this.opening) await this.opening;
    const stamp = stampOf(this.source.paths);
    const hasJustFailed = this.failure && stamp === this.failure.stamp && Date.now() - this.failure.at < RETRY_MS;
    if (stamp !== undefined && stamp !== this.edition.stamp && !hasJustFailed) {
      this.opening ??= this.reopen(stamp).finally(() => {
        this.opening = undefined;
      });
      await this.opening;
    }
    const { edition } = this;
    edition.users++;
    return { value: edition.value, giveBack: () => leave(edition) };
  }

  private async reopen(stamp: string): Promise<void> {
    try {
      const value = await this.source.open();
      leave(this.edition);
      this.edition = { value, stamp, users: 1 };
      this.source.onChange(value);
    } catch (error) {
      if (stamp !== this.failure?.stamp) this.source.onFailure(messageOf(error));
      this.failure = { stamp, at: Date.now() };
    }
  }
}

function leave(edition: Edition<{ close(): void }>): void {
  if (--edition.users === 0) edition.value.close();
}
