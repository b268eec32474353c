import { choice, flag, integer, size, text, type Values, withDefault } from '../../lib/options.ts';

/** The options that every job takes. */
export const runOptions = {
  output: { ...text('DIR', 'Write part files and _SUCCESS to this new folder instead of stdout'), alias: 'o' },
  overwrite: flag("Replace an earlier job's output, once the new one is whole"),
  runner: withDefault('local', choice(['local'], 'Where the job runs')),
  workers: integer(1, 'Tasks to run at once (default: one for each core)'),
  reducers: integer(1, 'Reducers, and so part files (default: one for each worker, or fewer for a small input)'),
  'split-size': withDefault('128M', size('Input for each map task; it reads on to the end of a line or document')),
  memory: withDefault('1G', size("Memory for all of the job's processes together")),
  'tmp-dir': text('DIR', "Where temporary files go (default: the system's folder)"),
  quiet: { ...flag('Print only warnings and errors on stderr'), alias: 'q' },
  explain: choice(['shell'], 'Run nothing; print a script that does the same job with the bare executables'),
};

export type RunOptions = Values<typeof runOptions>;
