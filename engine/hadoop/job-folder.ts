// A job's folder on Hadoop's file system, from its making to its removal.
import { join } from 'node:path';
import { literalPath } from '../../lib/hadoop-words.ts';
import type { Observer } from '../events.ts';
import { type Fingerprint, Journal } from '../journal.ts';
import type { StageRunner } from '../steps.ts';
import { type Client, essence, fsFailure } from './client.ts';
import { REPLACED, type RemoteOutput } from './remote-files.ts';
import type { HadoopSettings } from './settings.ts';

const JOURNAL = 'journal';

export interface StoredOutput {
  folder: string;
  bytes: number;
}

/** Beside a remote output, so that the result can be renamed into place. */
export function jobFolderPath(settings: HadoopSettings, output: RemoteOutput | undefined, suffix = ''): string {
  const { resumeKey } = settings;
  const { createHash, randomBytes } = process.getBuiltinModule('node:crypto');
  const id = resumeKey ? createHash('sha256').update(resumeKey).digest().subarray(0, 6) : randomBytes(6);
  const name = `millrace-${id.toString('hex')}${suffix}`;
  return output ? `${output.parent}/.${name}` : `${settings.tempFolder.replace(/\/+$/, '')}/${name}`;
}

export function removal(folder: string): string[] {
  return ['-rm', '-r', '-f', '-skipTrash', literalPath(folder)];
}

export class JobFolder {
  private isClosed = false;
  private exists = false;
  /** `unread`: an earlier run may have left stages here. `replacing`: this output is being moved aside. */
  private state: 'unread' | 'running' | { replacing: string } | 'delivered';
  private readonly journal: Journal<StoredOutput> | undefined;

  /** File commands run in `localFolder`. With a `fingerprint`, the job can be resumed. */
  constructor(
    private readonly path: string,
    private readonly localFolder: string,
    private readonly client: Client,
    private readonly observer: Observer,
    fingerprint?: Fingerprint,
  ) {
    const save = () => this.fs(['-put', '-f', JOURNAL, `${path}/${JOURNAL}`]);
    this.journal = fingerprint && new Journal(join(localFolder, JOURNAL), fingerprint, observer, save);
    this.state = this.journal ? 'unread' : 'running';
  }

  checkOpen(): void {
    if (this.isClosed) throw new Error('the job was stopped');
  }

  async fs(args: string[]): Promise<void> {
    this.checkOpen();
    await this.client.fs(args, this.localFolder);
  }

  /** Makes the folder with these commands, unless an earlier run's is taken up. Returns the runner to use. */
  async open(setUp: string[][], runner: StageRunner<StoredOutput>): Promise<StageRunner<StoredOutput>> {
    const { journal, client, path } = this;
    if (journal) {
      const fetching = client.fsWords(['-get', literalPath(`${path}/${JOURNAL}`), JOURNAL]);
      const { failed, stderr } = await client.run(fetching, { cwd: this.localFolder });
      if (failed && !stderr.includes('No such file')) throw fsFailure(stderr);
      this.exists = journal.resume(() => true);
      this.state = 'running';
      if (!this.exists) await this.fs(removal(path));
    }
    for (const args of this.exists ? [] : setUp) {
      await this.fs(args);
      this.exists = true;
    }
    return journal?.around(runner) ?? runner;
  }

  async fetchResult(result: string, localName: string): Promise<void> {
    await this.fs(['-get', result, localName]);
    this.state = 'delivered';
  }

  async deliverResult(result: string, output: RemoteOutput): Promise<void> {
    const isTaken = await output.check(this.client);
    // From here on the result moves, and the journal would point at nothing.
    this.state = isTaken ? { replacing: output.path } : 'delivered';
    if (isTaken) await this.fs(['-mv', output.path, `${this.path}/${REPLACED}`]);
    for (const args of output.delivery(result, this.path)) await this.fs(args);
    this.state = 'delivered';
  }

  /** No further command starts, but for those of `remove`. */
  close(): void {
    this.isClosed = true;
  }

  /** Leaves the folder if it holds finished stages, or the only copy of an old output. */
  async remove(): Promise<void> {
    const { client, path, state, observer } = this;
    const attempt = (args: string[]) => client.run(client.fsWords(args));
    if (state === 'unread') return;
    if (state === 'running' && this.journal?.stageCount) {
      return observer.note(`finished stages are kept in ${path}; --resume goes on from there`);
    }
    const isMissing = typeof state === 'object' && (await attempt(['-test', '-e', state.replacing])).failed;
    if (isMissing && (await attempt(['-mv', `${path}/${REPLACED}`, state.replacing])).failed) {
      return observer.warn(`the old output could not be put back; it is in ${path}/${REPLACED}`);
    }
    const { failed, stderr } = await attempt(removal(path));
    if (failed && this.exists) observer.warn(`cannot remove ${path}: ${essence(stderr)}`);
  }
}
