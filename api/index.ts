// `import … from 'millrace'`
import type { Transform } from 'node:stream';
import type {
  Dataset,
  DocumentOptions,
  Itemset,
  ItemsetsOptions,
  LinksOptions,
  PagerankOptions,
  ReadOptions,
  Rule,
  RulesOptions,
  SimilarOptions,
  SimilarRow,
  SourceArguments,
  TableOptions,
  TermOptions,
  TextDocument,
  TfidfOptions,
  TfidfRow,
  WordcountOptions,
  WordOptions,
} from '../lib/dataset-types.ts';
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
import { words as cutIntoWords } from '../pipelines/user/words.ts';
import { sources } from './chains.ts';
import { rememberSource, runJob } from './run.ts';
import { openSearchIndex } from './search.ts';
import { streamOf } from './streams.ts';

export type * from '../lib/dataset-types.ts';
export type * from '../lib/public-types.ts';

/** A chain is checked when it runs, and typed here. */
const source = sources as Record<keyof typeof sources, never>;

/** Each line of text, without its line end. */
export const lines: (...args: SourceArguments<ReadOptions>) => Dataset<string> = source.lines;

/** Each row of a CSV, TSV, JSON, Parquet or xlsx file, as an object by column name. */
export const table: <Row = Record<string, string>>(...args: SourceArguments<TableOptions<Row>>) => Dataset<Row> =
  source.table;

/** Each document, as the text jobs find it. */
export const documents: (...args: SourceArguments<DocumentOptions>) => Dataset<TextDocument> = source.documents;

/** A few items that the job's file holds, such as the start of a loop. */
export const from: <Item>(items: Iterable<Item>) => Dataset<Item> = source.from;

/** The words of a text, as the built-in jobs find them with the same options. */
export const words: (text: string, options?: WordOptions) => string[] = cutIntoWords;

// The built-in jobs, each with the options of its command.
export const wordcount: (...args: SourceArguments<WordcountOptions>) => Dataset<{ word: string; count: number }> =
  source.wordcount;
export const tf: (...args: SourceArguments<TermOptions>) => Dataset<{ term: string; doc: string; count: number }> =
  source.tf;
export const df: (...args: SourceArguments<TermOptions>) => Dataset<{ term: string; df: number }> = source.df;
export const tfidf: (...args: SourceArguments<TfidfOptions>) => Dataset<TfidfRow> = source.tfidf;
export const similar: (...args: SourceArguments<SimilarOptions>) => Dataset<SimilarRow> = source.similar;
export const links: (...args: SourceArguments<LinksOptions>) => Dataset<{ source: string; target: string }> =
  source.links;
export const pagerank: (...args: SourceArguments<PagerankOptions>) => Dataset<{ node: string; rank: number }> =
  source.pagerank;
export const itemsets: (...args: SourceArguments<ItemsetsOptions>) => Dataset<Itemset> = source.itemsets;
export const rules: (...args: SourceArguments<RulesOptions>) => Dataset<Rule> = source.rules;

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
