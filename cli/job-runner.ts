// Takes a job from its input words to its delivered result, on whichever runner the options name.
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expandArchives } from '../engine/archives.ts';
import { Client } from '../engine/hadoop/client.ts';
import { findInstallation, ON_PATH } from '../engine/hadoop/installation.ts';
import { asOptions } from '../engine/hadoop/plan.ts';
import { listRemote, RemoteOutput, remotePiece, withUriHint } from '../engine/hadoop/remote-files.ts';
import { HadoopRun } from '../engine/hadoop/runner.ts';
import { hadoopScript } from '../engine/hadoop/script.ts';
import { checkShippingFolder, readProperties } from '../engine/hadoop/settings.ts';
import { HiddenFiles } from '../engine/hidden-files.ts';
import { findInputs, type Inputs, type SourceFile, saveStreams } from '../engine/inputs.ts';
import { bundlePath } from '../engine/invocations.ts';
import { ResultFile } from '../engine/local/result-file.ts';
import { plannedMemoryIn, runLocally } from '../engine/local/runner.ts';
import type { Destination } from '../engine/local/stage.ts';
import { moveParts, OutputFolder, partName } from '../engine/output-folder.ts';
import { shellScript } from '../engine/shell/script.ts';
import { joinParts, type ResultParts } from '../engine/shuffle/join.ts';
import { Workspace } from '../engine/workspace.ts';
import { formatRows } from '../formats/results/rows.ts';
import { type Chunks, FileWriter } from '../lib/bytes/files.ts';
import type { ResultLayout } from '../lib/columns.ts';
import { EXIT_BAD_INPUT, exitCodeOf, InputError } from '../lib/errors.ts';
import { hasHadoopCodec, isUri } from '../lib/hadoop-words.ts';
import type { Pipeline, Writer } from '../lib/pipeline.ts';
import { localPiece, type Piece } from '../lib/task/piece.ts';
import { plural } from '../lib/units.ts';
import type { JobInput } from '../pipelines/job.ts';
import { pictureOf } from '../report/picture.ts';
import { hadoopOptions, type RunOptions } from './commands/run-options.ts';
import { PROGRAM_FOLDER } from './installation.ts';
import { isReported } from './reporting.ts';
import { hadoopSettings, isOnHadoop, localSettings, memoryOf } from './run-settings.ts';
import { Sharing } from './sharing.ts';
import type { Progress } from './terminal/progress.ts';
import { untilInterrupted } from './terminal/signals.ts';
import { writeStdout } from './terminal/stdout.ts';

type Output = OutputFolder | RemoteOutput;

export class JobRunner {
  /** Only for a job on Hadoop. */
  private readonly client: Client | undefined;
  private readonly sharing: Sharing;
  /** Holds the job's temporary files, from saved pipes to the result. */
  workspace: Workspace;
  /** By their words, so that an archive which several sources name is unpacked once. */
  private readonly located = new Map<string, Inputs>();
  private readonly streamCopies = new Map<string, string>();

  constructor(
    private readonly options: RunOptions,
    private readonly progress: Progress,
    private readonly writer?: Writer,
    private readonly layout?: ResultLayout,
  ) {
    this.workspace = this.newWorkspace();
    this.sharing = new Sharing(options, Boolean(writer ?? layout));
    if (options.resume && (!options.output || options.explain)) {
      throw new InputError(
        '--resume needs -o DIR, beside which finished stages are kept, and cannot go into a script.',
      );
    }
    if (isOnHadoop(options)) {
      checkShippingFolder(resolve(options['tmp-dir'] ?? tmpdir()));
      const fallback = options.explain ? ON_PATH : undefined;
      const installation = findInstallation({ hadoop: options.hadoop, jar: options['streaming-jar'], fallback });
      this.client = new Client(
        installation,
        asOptions(readProperties(options.define ?? []).properties),
        this.workspace,
        progress,
      );
      this.workspace.onClose(() => this.client?.stopAll());
    } else if (options.runner !== 'hadoop') {
      const misplaced = Object.keys(hadoopOptions).find((name) => options[name as keyof RunOptions]);
      if (misplaced) throw new InputError(`--${misplaced} has no effect without --runner hadoop.`);
    }
  }

  private open(file: SourceFile): Piece | undefined {
    const { client } = this;
    if ((file.isStream && !file.location) || (client && hasHadoopCodec(file.path))) return undefined;
    return file.isRemote ? remotePiece(this.clientFor(file.path), file) : localPiece({ file });
  }

  /**
   * Refuses a missing input or an existing output, and then saves pipes and unpacks archives, so that planning can look
   * at every file. `sideInputs` are other files that the job reads.
   */
  async locate(words: string[], sideInputs: string[] = []): Promise<{ input: JobInput & Inputs; output?: Output }> {
    const { options } = this;
    let output: Output | undefined;
    const inputs = await this.find(words, async (files) => {
      output = await this.checkOutput(files, sideInputs);
    });
    // Without --overwrite the output does not exist, and so holds no input.
    const check = async (files: SourceFile[], paths: string[] = []) => {
      if (options.overwrite && files.length + paths.length > 0) await this.checkOutput(files, paths);
    };
    const kept = options.resume && output instanceof OutputFolder ? output.findCheckpoint() : undefined;
    const memoryBytes = plannedMemoryIn(kept) ?? memoryOf(options);
    const asJobInput = (found: Inputs, isGiven: boolean): JobInput & Inputs => ({
      ...found,
      isGiven,
      isPeek: options.peek,
      memoryBytes,
      splitBytes: options['split-size'],
      isLocal: this.sharing.isLocal,
      keepsLayout: this.sharing.layout === 'kept',
      hasEvenParts: this.sharing.layout === 'even',
      reducers: this.sharing.reducersFor(found.files),
      open: (file) => this.open(file as SourceFile),
      locate: async (further) => asJobInput(await this.find(further, check), true),
      protect: (paths) => check([], paths),
    });
    return { input: asJobInput(inputs, words.length > 0), output };
  }

  /** `check` gets the files before any of them is read. */
  private async find(words: string[], check: (files: SourceFile[]) => Promise<void>): Promise<Inputs> {
    const { options, progress, workspace, located } = this;
    const key = JSON.stringify(words);
    const known = located.get(key);
    if (known) return known;
    const hidden = new HiddenFiles(options.hidden);
    const warn = (message: string) => progress.warn(message);
    const uris = words.filter(isUri);
    const remote = uris.length > 0 ? await listRemote(this.clientFor(uris[0]), uris, hidden) : undefined;
    const found = await findInputs(words, warn, remote, hidden).catch(async (error) => {
      throw this.client ? await withUriHint(this.client, words, error) : error;
    });
    await check(found.files);
    if (!options.explain) await saveStreams(found.files, workspace, this.streamCopies);
    const suffix = located.size > 0 ? `.${located.size}` : '';
    const inputs = await expandArchives(found, { workspace, suffix, hidden, warn, open: (file) => this.open(file) });
    if (hidden.note) progress.note(hidden.note);
    located.set(key, inputs);
    return inputs;
  }

  private async checkOutput(files: SourceFile[], sideInputs: string[]): Promise<Output | undefined> {
    const { options } = this;
    if (!options.output) return undefined;
    const output = isUri(options.output)
      ? new RemoteOutput(options.output, options.overwrite, files)
      : new OutputFolder(
          options.output,
          options.overwrite,
          [...files, ...sideInputs.map((path) => ({ path, isStream: false }))],
          this.writer,
        );
    if (output instanceof RemoteOutput) await output.check(this.clientFor(output.path));
    else output.check();
    return output;
  }

  /** Runs the job and closes the workspace, or prints the job's script. */
  async run(planned: Pipeline, files: SourceFile[], output: Output | undefined): Promise<void> {
    const { options, progress, client, workspace } = this;
    const pipeline = this.sharing.settleOrder(planned, files, (advice) => progress.note(advice));
    if (options.explain) {
      const delivery = { tmpDir: options['tmp-dir'], writer: this.writer, layout: this.layout };
      const reducers = this.sharing.layout === 'joined' ? undefined : options.reducers;
      const script = client
        ? hadoopScript(pipeline, files, { ...hadoopSettings(options), ...delivery }, client, output)
        : shellScript(pipeline, files, { programFolder: PROGRAM_FOLDER, output, reducers, ...delivery });
      return writeStdout([Buffer.from(script)]);
    }
    const note = (message: string) => progress.note(message);
    const place =
      output instanceof OutputFolder
        ? output.prepare(workspace, { resumes: options.resume && !client, note })
        : undefined;
    const destination = {
      isStream: this.sharing.layout === 'joined',
      // A report pictures the result, and so must be able to read it. So must a layout.
      file: output || this.layout || isReported(options) ? undefined : ResultFile.ofStdout(),
      checkpoint: place?.checkpoint,
    };
    const parts = await this.execute(pipeline, files, destination, output).catch((error) => {
      // Mending bad input changes it, and nothing could then be resumed.
      if (place && exitCodeOf(error) === EXIT_BAD_INPUT && !options.resume)
        place.checkpoint.isWorthKeeping = () => false;
      throw error;
    });
    if (isReported(options) && !this.writer && !(output instanceof RemoteOutput)) {
      const { history } = progress;
      history.picture = pictureOf(pipeline.result, joinParts(parts, workspace.path('pictured')), history.notes);
    }
    if (!output) await writeStdout(this.joined(parts));
    const stored = place && (await this.store(parts, place.folder));
    place?.commit();
    await workspace.close();
    progress.finish(output?.path, pipeline, stored ?? this.describeRows());
  }

  /** Fills an empty folder with the result. A writer says what it wrote. */
  async store(parts: ResultParts, folder: string): Promise<string | undefined> {
    if (this.layout) return void this.writeOnePart(parts, folder);
    if (!this.writer) return void moveParts(parts.paths, folder);
    const { write } = createRequire(process.argv[1])(bundlePath(this.writer.bundle, PROGRAM_FOLDER));
    return write(
      this.joined(parts),
      folder,
      memoryOf(this.options) / 2,
      this.progress.history.count,
      dirname(parts.paths[0]),
    );
  }

  /** The size that the last stage counted is not that of the rewritten rows. */
  private describeRows(): string | undefined {
    const rowCount = this.progress.history.stages.at(-1)?.outputLines ?? 0;
    return this.layout && `${plural(rowCount, 'row')} as ${this.layout.format}`;
  }

  private joined(parts: ResultParts): Chunks {
    const lines = joinParts(parts, this.workspace.path('joined'));
    return this.layout ? formatRows(lines, this.layout) : lines;
  }

  /** One file under one header is what every reader of tables can open. */
  private writeOnePart(parts: ResultParts, folder: string): void {
    const file = new FileWriter(join(folder, partName(0, this.layout)));
    for (const chunk of this.joined(parts)) file.write(chunk);
    file.close();
  }

  /** All from locating to running belongs in `work`. The workspace is closed however that ends. */
  inWorkspace(work: () => Promise<void>): Promise<void> {
    return untilInterrupted(this.workspace, work);
  }

  /** A second pipeline needs a workspace of its own. It is closed with the first, at the latest. */
  renewWorkspace(): void {
    const next = this.newWorkspace();
    this.workspace.onClose(() => next.close());
    this.workspace = next;
  }

  private newWorkspace(): Workspace {
    const workspace = new Workspace(this.options['tmp-dir'] ?? tmpdir());
    workspace.onClose(() => this.progress.clearLine());
    return workspace;
  }

  /** Returns the result's parts, in the workspace, unless they stay on Hadoop. */
  async execute(
    pipeline: Pipeline,
    files: SourceFile[],
    destination: Destination,
    output?: Output,
  ): Promise<ResultParts> {
    const { options, progress, client, workspace } = this;
    if (!client) return runLocally(pipeline, files, localSettings(options), workspace, progress, destination);
    const remote = output instanceof RemoteOutput ? output : undefined;
    const paths = await new HadoopRun(
      pipeline,
      files,
      hadoopSettings(options),
      client,
      workspace,
      progress,
      remote,
    ).run(this.layout && ((paths, folder) => this.writeOnePart({ paths, join: pipeline.join }, folder)));
    return { paths, join: pipeline.join };
  }

  private clientFor(uri: string): Client {
    if (!this.client)
      throw new InputError(`${uri} is on a Hadoop file system. Add --runner hadoop, or use a local path.`);
    return this.client;
  }
}
