// `import … from 'millrace'`
import type { Transform } from 'node:stream';
import type {
  MapFunction,
  Mapper,
  Pipeline,
  PipelineDescription,
  ReduceFunction,
  Reducer,
  RunOptions,
  RunResult,
  SearchIndex,
  StreamOptions,
} from '../lib/public-types.ts';
import type { Program } from '../lib/task/program.ts';
import { definePipeline as define } from '../pipelines/define-pipeline.ts';
import { mapperOf, reducerOf } from '../pipelines/user/functions.ts';
import { rememberSource, runJob } from './run.ts';
import { openSearchIndex } from './search.ts';
import { streamOf } from './streams.ts';

export type * from '../lib/public-types.ts';

/** The function is called for each line. */
export const defineMapper: (map: MapFunction) => Mapper = mapperOf;

/** The function is called for each key, in byte order. */
export const defineReducer: (reduce: ReduceFunction) => Reducer = reducerOf;

/** Call it at the top level of a file, which each task then loads. */
export function definePipeline(description: PipelineDescription): Pipeline {
  return rememberSource(define(description as Parameters<typeof define>[0]), definePipeline);
}

/** Runs a pipeline, the file that defines one, or a built-in job such as `tfidf`. */
export function run(job: Pipeline | string, inputs: string | string[], options: RunOptions = {}): Promise<RunResult> {
  return runJob(job, [inputs].flat(), options);
}

/** Opens a folder that the job `index` wrote. */
export function openIndex(folder: string): Promise<SearchIndex> {
  return openSearchIndex(folder);
}

/** A mapper or reducer as a stream of lines. A built-in one goes by its name, such as `sum-reducer`. */
export function createStream(program: Mapper | Reducer | string, options: StreamOptions = {}): Transform {
  return streamOf(program as Program | string, options);
}
