// Why a job failed. Hadoop's client says only "subprocess failed with code 1"; the cause is in the task's stderr.
import { setTimeout } from 'node:timers/promises';
import { TASK_LINE_PREFIX } from '../../lib/hadoop-words.ts';
import type { Stage } from '../../lib/pipeline.ts';
import { describeStage, type StagePosition } from '../events.ts';
import { TaskFailure } from '../failure.ts';
import { TaskLog } from '../task-log.ts';
import { type Client, essence } from './client.ts';
import type { JobLog } from './job-log.ts';
import type { HadoopPlan } from './plan.ts';

/** YARN gathers the logs some seconds after the job has ended. */
const LOG_WAIT_MS = 40_000;

const TASK_LINE = new RegExp(`^${TASK_LINE_PREFIX}(attempt_\\w+) reads (".*")$`);

export function applicationOf(jobId: string | undefined): string | undefined {
  return jobId === undefined || jobId.startsWith('job_local') ? undefined : jobId.replace('job', 'application');
}

/** Failures that happen around the program, and so leave nothing in its stderr. */
function outsideCause(diagnostics: string): string | undefined {
  const program = /Cannot run program "(.*?)"[^:]*: error=(\d+)/.exec(diagnostics);
  if (program) {
    const remedy = "Name the workers' Node with --node PATH, or send them yours with --ship-node";
    return `the workers ${program[2] === '2' ? 'have no program' : 'cannot run'} "${program[1]}". ${remedy}`;
  }
  const memory = /beyond (?:the ')?(\w+)'? memory limits?\. (Current usage: .*?used)\. Killing/.exec(diagnostics);
  if (memory)
    return `YARN ended it for its ${memory[1].toLowerCase()} memory (${memory[2]}). Raise -D mapreduce.map.memory.mb and mapreduce.reduce.memory.mb`;
  if (/Java heap space/.test(diagnostics)) {
    return "Hadoop's JVM ran out of heap, perhaps on a very long line. Raise -Xmx in -D mapreduce.map.java.opts";
  }
  return /Timed out after \d+ secs/.exec(diagnostics)?.[0].toLowerCase();
}

/** Each container's stderr, or undefined if the cluster does not gather logs. */
async function containerLogs(client: Client, application: string): Promise<string[][] | undefined> {
  const { yarn } = client.installation;
  for (const deadline = Date.now() + LOG_WAIT_MS; yarn && Date.now() < deadline; await setTimeout(1000)) {
    const result = await client.run([
      yarn,
      'logs',
      '-applicationId',
      application,
      '-log_files',
      'stderr',
      '-size',
      '-16384',
    ]);
    if (result.failed || !result.stdout.includes('LogAggregationType: AGGREGATED')) continue;
    const sections = result.stdout.matchAll(/^Container: (\S+) .*?^LogContents:\n(.*?)^End of LogType:stderr/gms);
    // The first container is the application master.
    return [...sections].filter(([, id]) => !/_0*1$/.test(id)).map(([, , text]) => text.split('\n'));
  }
  return undefined;
}

/** In local mode the tasks take turns on the client's stderr. */
function localLogs(lines: string[]): string[][] {
  const logs: string[][] = [[]];
  for (const line of lines) {
    if (TASK_LINE.test(line)) logs.push([]);
    if (!/^(java\.|Caused by|job_local|Job |Streaming Command|PipeMapRed|R\/W\/S=)/.test(line))
      logs[logs.length - 1].push(line);
  }
  return logs;
}

export async function diagnose(
  client: Client,
  plan: HadoopPlan,
  stage: Stage,
  position: StagePosition,
  job: JobLog,
): Promise<Error> {
  const application = applicationOf(job.jobId);
  const blamed = job.failedTask?.replace('task', 'attempt');
  const attempt = job.failedAttempts.findLast(({ id }) => id.startsWith(blamed ?? ''));
  const diagnostics = (attempt?.diagnostics ?? job.notable).join('\n');
  const ending = outsideCause(diagnostics);
  const code = /subprocess failed with code (\d+)/.exec(diagnostics)?.[1];
  if (!ending && !code && !blamed && !attempt) {
    return new Error(`${describeStage(position)}: Hadoop could not run the job:\n  ${essence(job.notable.join('\n'))}`);
  }

  const logs = ending ? [] : application ? await containerLogs(client, application) : localLogs(job.notable);
  const taskId = (blamed ?? attempt?.id)?.replace(/(_[mr]_\d+)_\d+$/, '$1') ?? '';
  const isOfTask = (lines: string[]) => lines.some((line) => line.startsWith(TASK_LINE_PREFIX + taskId));
  const hasError = (lines: string[]) => lines.some((line) => line.includes(': error: '));
  const isUnsigned = (lines: string[]) => lines.join('') !== '' && !lines.some((line) => TASK_LINE.test(line));
  const lines =
    logs?.findLast((log) => isOfTask(log) && hasError(log)) ??
    logs?.findLast(isOfTask) ??
    logs?.findLast(isUnsigned) ??
    [];

  const log = new TaskLog({ status() {}, warn() {}, note() {} });
  for (const line of lines) if (!TASK_LINE.test(line)) log.add(line);
  if (!logs) log.add(`(not available: YARN gathered no logs. See ${job.trackingUrl ?? "the workers' logs"})`);
  const [, id = taskId, input = '"not known"'] = lines.map((line) => TASK_LINE.exec(line)).find(Boolean) ?? [];
  const phase = /_r_\d/.test(id) ? 'reduce' : 'map';
  const number = /_[mr]_(\d+)/.exec(id)?.[1];
  return new TaskFailure({
    position,
    task: `${phase} task${number ? ` ${Number(number)}` : ''} of ${job.jobId}`,
    input: JSON.parse(input),
    command: plan.command(stage, phase),
    exitCode: code === undefined ? undefined : Number(code),
    ending: ending ?? (code === undefined ? `failed: ${essence(diagnostics)}` : undefined),
    log,
  });
}
