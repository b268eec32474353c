import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { literalPath, WARNINGS_COUNTER } from '../../lib/hadoop-words.ts';
import { type Pipeline, type Stage, sideFileName } from '../../lib/pipeline.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { COUNTER_GROUP } from '../../lib/task/reporter.ts';
import { MIB, plural, sum } from '../../lib/units.ts';
import type { Observer, StagePosition } from '../events.ts';
import type { SourceFile } from '../inputs.ts';
import { fingerprintOf } from '../journal.ts';
import { SUCCESS_MARKER } from '../output-folder.ts';
import { inputOf } from '../pipeline-inputs.ts';
import { type Outputs, runSteps, type StageRunner } from '../steps.ts';
import { uponDeath } from '../watchdog.ts';
import type { Workspace } from '../workspace.ts';
import { type Client, essence } from './client.ts';
import { applicationOf, diagnose } from './diagnosis.ts';
import { JobFolder, jobFolderPath, removal, type StoredOutput } from './job-folder.ts';
import { JobLog } from './job-log.ts';
import { HadoopPlan } from './plan.ts';
import type { RemoteOutput } from './remote-files.ts';
import type { HadoopSettings } from './settings.ts';
import type { StagedFile } from './uploads.ts';

const WORTH_REMOVING_BYTES = 64 * MIB;

function placeOf({ location, path }: SourceFile): string {
  return location ?? path;
}

const REWRITTEN = 'rewritten';

/** One run of a pipeline on Hadoop. */
export class HadoopRun {
  private readonly plan: HadoopPlan;
  private readonly localFolder: string;
  /** The folder that each side file was last fetched from. */
  private readonly fetched = new Map<string, string>();
  private stagesRun = 0;
  private current: JobLog | undefined;
  private readonly folder: JobFolder;
  /** A job of an interrupted run may still be writing its folder. */
  private readonly runId = process.getBuiltinModule('node:crypto').randomBytes(3).toString('hex');

  constructor(
    pipeline: Pipeline,
    files: SourceFile[],
    settings: HadoopSettings,
    private readonly client: Client,
    workspace: Workspace,
    private readonly observer: Observer,
    private readonly output?: RemoteOutput,
  ) {
    this.plan = new HadoopPlan(pipeline, files, settings, jobFolderPath(settings, output));
    this.localFolder = workspace.makeFolder('hadoop');
    const { reducers, splitBytes, properties, programFolder, resumeKey } = settings;
    const fingerprint = resumeKey
      ? fingerprintOf(pipeline, this.plan.inputs, { reducers, splitBytes, properties }, programFolder)
      : undefined;
    this.folder = new JobFolder(this.plan.folder, this.localFolder, client, observer, fingerprint);
    workspace.onClose(() => this.close());
  }

  /**
   * Returns the paths of the result's parts in the workspace, or none if it stays on Hadoop.
   * `rewrite` fills a local folder from the parts, and that folder then becomes the output on Hadoop.
   */
  async run(rewrite?: (parts: string[], folder: string) => void): Promise<string[]> {
    const { plan, output } = this;
    for (const { uploads } of plan.inputs) mkdirSync(join(this.localFolder, uploads.folder));
    for (const file of plan.staged) this.stage(file);
    const runner: StageRunner<StoredOutput> = {
      run: this.runStage.bind(this),
      read: async (name, stored) => readFileSync(await this.fetch(name, stored), 'utf8'),
      discard: this.discard.bind(this),
    };
    const result = literalPath(
      (await runSteps(plan.pipeline, await this.folder.open(plan.setUp(), runner), this.observer)).folder,
    );
    if (output && !rewrite) {
      await this.folder.deliverResult(result, output);
      return [];
    }
    await this.folder.fetchResult(result, 'result');
    const folder = join(this.localFolder, 'result');
    const parts = readdirSync(folder).filter((name) => name.startsWith('part-'));
    const paths = parts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).map((name) => join(folder, name));
    if (!output || !rewrite) return paths;
    mkdirSync(join(this.localFolder, REWRITTEN));
    rewrite(paths, join(this.localFolder, REWRITTEN));
    writeFileSync(join(this.localFolder, REWRITTEN, SUCCESS_MARKER), '');
    await this.folder.fs(['-put', REWRITTEN, `${plan.folder}/${REWRITTEN}`]);
    await this.folder.deliverResult(`${plan.folder}/${REWRITTEN}`, output);
    return [];
  }

  private stage(file: StagedFile): void {
    const path = join(this.localFolder, file.name);
    if ('linkTo' in file) symlinkSync(file.linkTo, path);
    else if ('lines' in file) writeFileSync(path, joinLines(file.lines));
    else if (file.joins.length === 1) symlinkSync(resolve(placeOf(file.joins[0])), path);
    else {
      const joined = new FileWriter(path);
      for (const part of file.joins) for (const chunk of readFile(placeOf(part), 0, part.size)) joined.write(chunk);
      joined.close();
    }
  }

  /** Copies a small output into the local folder, from where it is shipped as a side file. */
  private async fetch(outputOf: string, { folder }: StoredOutput): Promise<string> {
    const name = sideFileName({ outputOf });
    if (this.fetched.get(name) !== folder) {
      rmSync(join(this.localFolder, name), { force: true });
      await this.folder.fs(['-getmerge', literalPath(folder), name]);
      this.fetched.set(name, folder);
    }
    return join(this.localFolder, name);
  }

  private async runStage(stage: Stage, position: StagePosition, outputs: Outputs<StoredOutput>) {
    const { plan, client, observer } = this;
    const outputsOf = (name: string) => outputs.get(name) ?? [];
    const foldersOf = (name: string) => outputsOf(name).map(({ folder }) => folder);
    for (const { outputOf } of plan.sideOutputs(stage)) await this.fetch(outputOf, outputsOf(outputOf)[0]);

    const folder = `${plan.folder}/${++this.stagesRun}-${stage.name}-${this.runId}`;
    const log = new JobLog(
      observer,
      inputOf(stage, plan.inputs)?.bytes ?? sum(stage.inputs.flatMap(outputsOf).map(({ bytes }) => bytes)),
      plan.reducerCount(stage),
    );
    this.folder.checkOpen();
    this.current = log;
    const words = [...client.installation.streaming, ...plan.streamingArguments(stage, foldersOf, folder)];
    let disarm: (() => void) | undefined;
    const onLine = (line: string) => {
      log.add(line);
      if (applicationOf(log.jobId)) disarm ??= uponDeath(this.killWords(log));
    };
    const { failed, stderr } = await client.run(words, { cwd: this.localFolder, onLine });
    disarm?.();
    this.folder.checkOpen();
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

  private async close(): Promise<void> {
    const { client, current, observer } = this;
    this.folder.close();
    await client.stopAll();
    const application = current?.isFinished ? undefined : applicationOf(current?.jobId);
    if (application) {
      observer.note(`killing ${application}`);
      const { failed, stdout, stderr } = await client.run(this.killWords(current as JobLog));
      // An application that was not yet submitted needs no killing.
      if (failed && !/doesn't exist/.test(stdout + stderr))
        observer.warn(`cannot kill ${application}: ${essence(stderr)}`);
    }
    await this.folder.remove();
  }
}
