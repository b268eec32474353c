// From the command's options to each runner's settings.
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import type { HadoopSettings } from '../engine/hadoop/settings.ts';
import type { Subprocess } from '../engine/local/spawn-worker.ts';
import type { LocalSettings } from '../engine/local/stage.ts';
import { coreCount, defaultMemoryBytes } from '../engine/machine.ts';
import { InputError } from '../lib/errors.ts';
import { isUri } from '../lib/hadoop-words.ts';
import { GIB } from '../lib/units.ts';
import type { RunOptions } from './commands/run-options.ts';
import { PROGRAM_FOLDER } from './installation.ts';
import { isReported } from './reporting.ts';

/** This machine says nothing about a cluster's, or about where a script will run. */
export function memoryOf({ memory, runner, explain }: RunOptions): number {
  return memory ?? (runner === 'hadoop' || explain ? GIB : defaultMemoryBytes());
}

/** It runs there, or its printed script does. */
export function isOnHadoop({ runner, explain }: RunOptions): boolean {
  return (explain ?? runner) === 'hadoop';
}

export function localWorkers(options: RunOptions): number {
  return options.workers ?? coreCount();
}

function commonSettings(options: RunOptions) {
  const { workers, reducers, 'split-size': splitBytes } = options;
  const evenParts = options['even-parts'] || undefined;
  return { programFolder: PROGRAM_FOLDER, workers, reducers, evenParts, splitBytes, memoryBytes: memoryOf(options) };
}

let earlyWorkers: Subprocess[] = [];

/** The first local job takes the workers that it can use out of this list. */
export function offerWorkers(workers: Subprocess[]): void {
  earlyWorkers = workers;
}

export function localSettings(options: RunOptions): LocalSettings {
  const { attempts = 4, 'task-timeout': timeout = 600 } = options;
  const workers = localWorkers(options);
  const patience = { attempts, timeoutMs: 1000 * timeout, timeoutOption: '--task-timeout' };
  const mayRunInline = [options.workers, options.attempts, options['task-timeout']].every(
    (given) => given === undefined,
  );
  return { ...commonSettings(options), workers, patience, weighsKeys: isReported(options), mayRunInline, earlyWorkers };
}

export function hadoopSettings(options: RunOptions): HadoopSettings {
  const { node, 'ship-node': shipsNode, output = '' } = options;
  if (shipsNode && node && !existsSync(node)) throw new InputError(`--ship-node: there is no file ${node} to send.`);
  const outputName = isUri(output) ? output.replace(/\/+$/, '') : `${hostname()}:${resolve(output)}`;
  return {
    ...commonSettings(options),
    properties: options.define ?? [],
    queue: options.queue,
    jobName: options['job-name'],
    node,
    shipsNode,
    tempFolder: options['hadoop-tmp-dir'] ?? '/tmp',
    attempts: options.attempts,
    timeoutSeconds: options['task-timeout'],
    resumeKey: options.resume ? outputName : undefined,
  };
}
