// What `--trace` adds to an ordinary job: the job gives every iteration's ranks, and the last of them is the result.
import { join } from 'node:path';
import type { CommandModule } from 'yargs';
import { findInputs } from '../../engine/inputs.ts';
import { OutputFolder } from '../../engine/output-folder.ts';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { InputError } from '../../lib/errors.ts';
import { readValues } from '../../lib/options.ts';
import { JOB_INPUT } from '../../lib/pipeline.ts';
import { Fields } from '../../lib/records/fields.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import pagerank, { pagerankOptions } from '../../pipelines/pagerank.ts';
import { rankStage } from '../../pipelines/ranking.ts';
import { jobCommand, withJob } from './job.ts';

const TRACE_FILE = 'iteration-[0-9]+[.]tsv';

export function pagerankCommand(): CommandModule {
  const plain = jobCommand(pagerank);
  return {
    ...plain,
    async handler(parsed) {
      const { trace, top } = readValues(pagerankOptions, parsed);
      if (trace === undefined) return plain.handler(parsed);
      if (parsed.resume) throw new InputError('a job with --trace cannot be resumed. Leave out one of them.');
      if (parsed.explain) throw new InputError('a printed script cannot keep a trace. Leave out --trace or --explain.');
      await withJob(pagerank, parsed, async ({ runner, pipeline, files, output, options }) => {
        const folder = new OutputFolder(trace, options.overwrite, files, { files: [TRACE_FILE] }, '--trace');
        folder.check();
        const place = folder.prepare(runner.workspace);
        const { paths } = await runner.execute(pipeline, files, { isStream: false });
        const last = writeIterations(paths[0], place.folder);
        place.commit();
        runner.renewWorkspace();
        const ranks = await findInputs([join(trace, last)], () => {});
        await runner.run({ ...pipeline, cut: 'bytes', steps: [rankStage(JOB_INPUT, top)] }, ranks.files, output);
      });
    },
  };
}

/** Splits `node TAB rank TAB iteration` lines into files, and returns the name of the last. */
function writeIterations(part: string, folder: string): string {
  const nameOf = (iteration: number) => `iteration-${String(iteration).padStart(4, '0')}.tsv`;
  let current = 0;
  let file = new FileWriter(join(folder, nameOf(current)));
  const out = new RecordWriter((chunk) => file.write(chunk));
  const record = new Fields();
  for (const lines = new LineReader(readFile(part)); lines.next(); ) {
    record.open(lines.line);
    record.field();
    const { end } = record.field();
    if (record.number() > current) {
      out.flush();
      file.close();
      file = new FileWriter(join(folder, nameOf(++current)));
    }
    out.range(record.line, record.line.start, end).endLine();
  }
  out.flush();
  file.close();
  return nameOf(current);
}
