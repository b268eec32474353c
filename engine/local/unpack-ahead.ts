// A task can unpack and convert the file that it reads, but then the file is one task's work, in every stage that
// reads it. So on one machine a large file is unpacked once, in a stage before all others, and then split like any text.
import { rmSync } from 'node:fs';
import { discard } from '../../formats/input/chunks.ts';
import { recognisePiece } from '../../formats/input/text.ts';
import { treatmentOf } from '../../formats/input/treatment.ts';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { isLoop, type Pipeline, type Stage, stagesOf } from '../../lib/pipeline.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { KIB, MIB, sum } from '../../lib/units.ts';
import type { SourceFile } from '../inputs.ts';
import { inputOf, type NamedInput } from '../pipeline-inputs.ts';
import type { StageRunner } from '../steps.ts';
import type { SizedFile } from './cut-points.ts';
import type { LocalJob, Parts } from './stage.ts';

/** As stored. Less is unpacked again sooner than it is written and read. */
const LEAST_BYTES = 256 * KIB;
const LEAST_PART_BYTES = 2 * MIB;

interface Chosen {
  file: SourceFile;
  /** Its format, if it is converted as well. */
  format?: string;
  partCount: number;
}

export class Unpacking {
  readonly stage: Stage;

  private constructor(
    private readonly input: NamedInput,
    private readonly chosen: Chosen[],
  ) {
    const { reading } = input;
    const args = reading ? [`--reading=${JSON.stringify(reading)}`] : [];
    // No stage of a pipeline has a space in its name.
    const name = `unpack ${input.name}`;
    this.stage = { name, inputs: [input.name], mapper: { bundle: 'unpack-mapper', args }, takesWholeParts: true };
  }

  /** Undefined if no file is worth it. */
  static async plan(pipeline: Pipeline, input: NamedInput, workers: number): Promise<Unpacking | undefined> {
    const { cut, reading, files } = input;
    const repeated = stagesOf({ steps: pipeline.steps.filter(isLoop) });
    const isReadOnce = [...stagesOf(pipeline), ...repeated].filter((stage) => inputOf(stage, [input])).length === 1;
    const shareBytes = sum(files.map(({ size }) => size)) / workers;
    const isWorthIt = ({ size }: SizedFile) => size >= LEAST_BYTES && (!isReadOnce || size > shareBytes);
    const chosen: Chosen[] = [];
    for (const file of cut === 'never' ? [] : files.filter(isWorthIt)) {
      const onDamage = reading?.['skip-bad-records'] ? () => {} : undefined;
      const { codec, format, chunks } = await recognisePiece(localPiece({ file }), { ...reading, onDamage });
      await discard(chunks);
      const treatment = reading && format ? treatmentOf(format, reading) : 'plain';
      const isConverted = treatment === 'read' && format?.reader !== undefined;
      const mostParts = isConverted && format.isDivisible && !codec ? Math.floor(file.size / LEAST_PART_BYTES) : 1;
      const partCount = Math.max(1, Math.min(mostParts, Math.round(file.size / shareBytes)));
      if (isConverted || (codec && treatment !== 'refuse'))
        chosen.push({ file, format: isConverted ? format.name : undefined, partCount });
    }
    return chosen.length > 0 ? new Unpacking(input, chosen) : undefined;
  }

  /** What the stage reads. A part reads its file at any place, so its size serves only to show progress. */
  get packed(): NamedInput {
    const files = this.chosen.flatMap(({ file, partCount: count }) =>
      count === 1
        ? file
        : Array.from({ length: count }, (_, index) => ({
            ...file,
            size: Math.floor(file.size / count),
            part: { index, count },
          })),
    );
    return { ...this.input, files };
  }

  /** Puts the stage's output in the place of the packed files, and keeps it until the job ends. */
  around(runner: StageRunner<Parts>, job: LocalJob): StageRunner<Parts> {
    const { input } = this;
    let kept: Parts | undefined;
    return {
      read: runner.read,
      discard: (output) => output !== kept && runner.discard(output),
      run: async (stage, position, outputs) => {
        const result = await runner.run(stage, position, outputs);
        if (stage !== this.stage) return result;
        kept = result.output;
        const parts = [...kept.files];
        const replaced = new Map(
          this.chosen.map(({ file, format, partCount }) => {
            const { path, size } = joined(parts.splice(0, partCount), job, `unpacked-${file.index}${input.suffix}`);
            return [file, { ...file, location: path, size, convertedFrom: format }];
          }),
        );
        input.files = input.files.map((file) => replaced.get(file) ?? file);
        return result;
      },
    };
  }
}

/** A job that may be resumed must leave a stage's parts as they are. */
function joined(
  parts: SizedFile[],
  { workspace, destination }: LocalJob,
  name: string,
): { path: string; size: number } {
  if (parts.length === 1) return parts[0];
  const isKept = destination.checkpoint !== undefined;
  const file = isKept ? new FileWriter(workspace.path(name)) : new FileWriter(parts[0].path, parts[0].size);
  for (const { path } of parts.slice(isKept ? 0 : 1)) {
    for (const chunk of readFile(path)) file.write(chunk);
    if (!isKept) rmSync(path);
  }
  file.close();
  return { path: file.path, size: file.bytesWritten };
}
