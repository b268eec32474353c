import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { literalPath, WARNINGS_COUNTER } from '../../lib/hadoop/words.ts';
import { type Pipeline, type Stage, sideFileName } from '../../lib/pipeline.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { COUNTER_GROUP } from '../../lib/task/reporter.ts';
import { MIB, plural, sum } from '../../lib/units.ts';
import type { Observer, StagePosition } from '../events.ts';
import type { SourceFile } from '../inputs.ts';
import { fingerprintOf, Journal } from '../journal.ts';
import { type Outputs, runSteps, type StageRunner } from '../steps.ts';
import { uponDeath } from '../watchdog.ts';
import type { Workspace } from '../workspace.ts';
import { type Client, essence } from './client.ts';
import { applicationOf, diagnose } from './diagnosis.ts';
import { JobLog } from './job-log.ts';
import { HadoopPlan } from './plan.ts';
import { REPLACED, type RemoteOutput } from './remote-files.ts';
import type { HadoopSettings } from './settings.ts';
import { type StagedFile, UPLOADS } from './uploads.ts';

const JOURNAL = 'journal';
const WORTH_REMOVING_BYTES = 64 * MIB;

interface StoredOutput {
  folder: string;
  bytes: number;
}

/** Beside a remote output, so that the result can be renamed into place. */
export function jobFolder(settings: HadoopSettings, output: RemoteOutput | undefined, suffix = ''): string {
  const { resumeKey } = settings;
  const id = resumeKey ? createHash('sha256').update(resumeKey).digest().subarray(0, 6) : randomBytes(6);
  const name = `millrace-${id.toString('hex')}${suffix}`;
  return output ? `${output.parent}/.${name}` : `${settings.tempFolder.replace(/\/+$/, '')}/${name}`;
}

/** One run of a pipeline on Hadoop. */
export class HadoopRun {
  private readonly plan: HadoopPlan;
  private readonly localFolder: string;
  /** The folder that each side file was last fetched from. */
  private readonly fetched = new Map<string, string>();
  private stagesRun = 0;
  private current: JobLog | undefined;
  private isClosed = false;
  private isKept = false;
  private hasRemoteFolder = false;
  private readonly journal: Journal<StoredOutput> | undefined;
  /** A job of an interrupted run may still be writing its folder. */
  private readonly runId = randomBytes(3).toString('hex');
  private state: 'running' | 'replacing' | 'done' = 'running';

  constructor(
    pipeline: Pipeline,
    files: SourceFile[],
    settings: HadoopSettings,
    private readonly client: Client,
    workspace: Workspace,
    private readonly observer: Observer,
    private readonly output?: RemoteOutput,
  ) {
    this.plan = new HadoopPlan(pipeline, files, settings, jobFolder(settings, output));
    this.localFolder = workspace.makeFolder('hadoop');
    workspace.onClose(() => this.close());
    if (!settings.resumeKey) return;
    const { reducers, splitBytes, properties, programFolder } = settings;
    const fingerprint = fingerprintOf(pipeline, files, { reducers, splitBytes, properties }, programFolder);
    const save = () => this.fs(['-put', '-f', JOURNAL, `${this.plan.folder}/${JOURNAL}`]);
    this.journal = new Journal(join(this.localFolder, JOURNAL), fingerprint, observer, save);
  }

  /** Returns the paths of the result's parts in the workspace, or none if it stays on Hadoop. */
  async run(): Promise<string[]> {
    const { plan, output } = this;
    mkdirSync(join(this.localFolder, UPLOADS));
    for (const file of plan.staged) this.stage(file);
    for (const args of (await this.resume()) ? [] : plan.setUp()) {
      await this.fs(args);
      this.hasRemoteFolder = true;
    }

    const runner: StageRunner<StoredOutput> = {
      run: this.runStage.bind(this),
      read: async (name, stored) => readFileSync(await this.fetch(name, stored), 'utf8'),
      discard: this.discard.bind(this),
    };
    const result = literalPath(
      (await runSteps(plan.pipeline, this.journal?.around(runner) ?? runner, this.observer)).folder,
    );
    if (output) {
      await this.deliver(result, output);
      return [];
    }
    await this.fs(['-get', result, 'result']);
    this.state = 'done';
    const folder = join(this.localFolder, 'result');
    const parts = readdirSync(folder).filter((name) => name.startsWith('part-'));
    return parts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).map((name) => join(folder, name));
  }

  /** Returns whether the job's folder is there, with finished stages. */
  private async resume(): Promise<boolean> {
    const { journal, client, plan } = this;
    if (!journal) return false;
    await client.run(client.fsWords(['-get', literalPath(`${plan.folder}/${JOURNAL}`), JOURNAL]), {
      cwd: this.localFolder,
    });
    // Until the journal has been judged, nothing may be removed.
    this.isKept = true;
    this.hasRemoteFolder = journal.resume(() => true);
    this.isKept = false;
    if (!this.hasRemoteFolder) await this.fs(removal(plan.folder));
    return this.hasRemoteFolder;
  }

  private async deliver(result: string, output: RemoteOutput): Promise<void> {
    const { folder } = this.plan;
    const isTaken = await output.check(this.client);
    // From here on the result moves, and the journal would point at nothing.
    this.state = isTaken ? 'replacing' : 'done';
    if (isTaken) await this.fs(['-mv', output.path, `${folder}/${REPLACED}`]);
    for (const args of output.delivery(result, folder)) await this.fs(args);
    this.state = 'done';
  }

  private stage(file: StagedFile): void {
    const path = join(this.localFolder, file.name);
    if ('linkTo' in file) symlinkSync(file.linkTo, path);
    else if ('lines' in file) writeFileSync(path, joinLines(file.lines));
    else if (file.joins[0]?.location) symlinkSync(file.joins[0].location, path);
    else {
      const joined = new FileWriter(path);
      for (const part of file.joins) for (const chunk of readFile(part.path, 0, part.size)) joined.write(chunk);
      joined.close();
    }
  }

  private async fs(args: string[]): Promise<void> {
    this.checkOpen();
    await this.client.fs(args, this.localFolder);
  }

  private checkOpen(): void {
    if (this.isClosed) throw new Error('the job was stopped');
  }

  /** Copies a small output into the local folder, from where it is shipped as a side file. */
  private async fetch(outputOf: string, { folder }: StoredOutput): Promise<string> {
    const name = sideFileName({ outputOf });
    if (this.fetched.get(name) !== folder) {
      rmSync(join(this.localFolder, name), { force: true });
      await this.fs(['-getmerge', literalPath(folder), name]);
      this.fetched.set(name, folder);
    }
    return join(this.localFolder, name);
  }

  private async runStage(stage: Stage, position: StagePosition, outputs: Outputs<StoredOutput>) {
    const { plan, client, observer } = this;
    const outputsOf = (name: string) => outputs.get(name) ?? [{ folder: '', bytes: plan.inputBytes }];
    const foldersOf = (name: string) => outputsOf(name).map(({ folder }) => folder);
    for (const { outputOf } of plan.sideOutputs(stage)) await this.fetch(outputOf, outputsOf(outputOf)[0]);

    const folder = `${plan.folder}/${++this.stagesRun}-${stage.name}-${this.runId}`;
    const log = new JobLog(
      observer,
      sum(stage.inputs.flatMap(outputsOf).map(({ bytes }) => bytes)),
      plan.reducerCount(stage),
    );
    this.checkOpen();
    this.current = log;
    const words = [...client.installation.streaming, ...plan.streamingArguments(stage, foldersOf, folder)];
    let disarm: (() => void) | undefined;
    const onLine = (line: string) => {
      log.add(line);
      if (applicationOf(log.jobId)) disarm ??= uponDeath(this.killWords(log));
    };
    const { failed, stderr } = await client.run(words, { cwd: this.localFolder, onLine });
    disarm?.();
    this.checkOpen();
    if (stderr) log.add(stderr);
    if (failed) throw await diagnose(client, plan, stage, position, log);

    const stats = log.stats();
    const warnings = stats.counters.get(`${COUNTER_GROUP},${WARNINGS_COUNTER}`);
    if (warnings) {
      const application = applicationOf(log.jobId);
      if (application)
        observer.warn(`tasks gave ${plural(warnings, 'warning')}; see yarn logs -applicationId ${application}`);
      else
        for (const line of log.notable)
          if (line.includes(': warning: ')) observer.warn(line.replace(/.*?: warning: /, ''));
    }
    return { output: { folder, bytes: stats.outputBytes }, stats };
  }

  /** Each call to Hadoop takes a second, so small outputs wait until the job's folder is removed. */
  private discard({ folder, bytes }: StoredOutput): void {
    if (bytes > WORTH_REMOVING_BYTES) void this.client.run(this.client.fsWords(removal(folder)));
  }

  private killWords({ jobId }: JobLog): string[] {
    const { yarn, fs, mapred = fs[0] } = this.client.installation;
    return yarn
      ? [yarn, 'application', '-kill', applicationOf(jobId) as string]
      : [mapred, 'job', '-kill', jobId as string];
  }

  private async mayRemoveFolder(): Promise<boolean> {
    const { client, plan, output, observer } = this;
    if (this.isKept || (this.state === 'running' && this.journal?.stageCount)) {
      observer.note(`finished stages are kept in ${plan.folder}; --resume goes on from there`);
      return false;
    }
    if (this.state !== 'replacing' || !output) return true;
    const succeeds = async (...args: string[]) => !(await client.run(client.fsWords(args))).failed;
    const replaced = `${plan.folder}/${REPLACED}`;
    if ((await succeeds('-test', '-e', output.path)) || (await succeeds('-mv', replaced, output.path))) return true;
    observer.warn(`the old output could not be put back; it is in ${replaced}`);
    return false;
  }

  private async close(): Promise<void> {
    const { client, current, observer } = this;
    this.isClosed = true;
    await client.stopAll();
    const application = current?.isFinished ? undefined : applicationOf(current?.jobId);
    if (application) {
      observer.note(`killing ${application}`);
      const { failed, stdout, stderr } = await client.run(this.killWords(current as JobLog));
      // An application that was not yet submitted needs no killing.
      if (failed && !/doesn't exist/.test(stdout + stderr))
        observer.warn(`cannot kill ${application}: ${essence(stderr)}`);
    }
    if (!(await this.mayRemoveFolder())) return;
    const { failed, stderr } = await client.run(client.fsWords(removal(this.plan.folder)));
    if (failed && this.hasRemoteFolder) observer.warn(`cannot remove ${this.plan.folder}: ${essence(stderr)}`);
  }
}

export function removal(folder: string): string[] {
  return ['-rm', '-r', '-f', '-skipTrash', literalPath(folder)];
}
