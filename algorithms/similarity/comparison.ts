import { statSync } from 'node:fs';
import { readFile } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { unreadable } from '../../lib/errors.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { ScratchFile } from '../../lib/records/scratch-files.ts';
import { Spool } from '../../lib/records/spool.ts';
import type { Task } from '../../lib/task/program.ts';
import { MIB } from '../../lib/units.ts';
import type { Weighing } from '../postings/weighing-kernel.ts';
import { VectorLine } from './format.ts';
import { type Search, Segment } from './segment.ts';

const MOST_SPOOL_BYTES = 8 * MIB;
const SEGMENT_SHARE = 0.85;

/** Without --top, nothing else bounds the result: a thousand copies of a document make a million pairs. */
const MANY_PAIRS = 5e6;
const MANY_PAIRS_WARNING =
  'millions of pairs pass --min-score, which takes long and much disk. Add --top, raise --min-score, or drop common terms with --max-df';

/** The document whose lines are being read. */
class OpenDocument {
  readonly key = new Span();
  readonly id = new Span();

  get exists(): boolean {
    return this.key.length > 0;
  }

  take(line: VectorLine): void {
    this.key.assign(line.key);
    this.id.assign(line.id);
  }
}

/**
 * Compares a task's own documents, the queries, with all documents. Those are loaded a segment at a time, and every
 * query writes its best neighbours in each segment.
 */
export class Comparison {
  private readonly queries: Spool;
  private queryBytes = 0;
  private readonly segment: Segment;
  /** Holds what each query takes from one segment to the next, if there are several. */
  private carryFile: ScratchFile | undefined;
  private shareDone = 0;
  private hasWarned = false;

  constructor(
    private readonly task: Pick<Task, 'out' | 'reporter' | 'memoryBytes'>,
    weighing: Weighing,
    private readonly search: Search & { minScore: number },
  ) {
    this.queries = new Spool(Math.min(Math.floor(task.memoryBytes / 8), MOST_SPOOL_BYTES));
    this.segment = new Segment(task.out, SEGMENT_SHARE * task.memoryBytes, weighing, search);
    task.reporter.progress(0);
  }

  /** Takes vector lines, sorted. */
  addQuery(line: Span): void {
    this.queries.add(line);
    this.queryBytes += line.length;
  }

  /** In the file, a document's lines must follow one another in order. */
  compareWith(path: string): void {
    if (this.queryBytes === 0) return;
    const { segment } = this;
    const [line, document] = [new VectorLine(), new OpenDocument()];
    const totalBytes = sizeOf(path);
    let readBytes = 0;
    for (const lines = new LineReader(readFile(path)); lines.next(); readBytes += lines.line.length + 1) {
      const order = line.read(lines.line).key.compare(document.key);
      // The parts of several reducers are each in input order, but do not follow one another.
      const endsSegment = order < 0 || segment.isFull;
      if (document.exists && (order !== 0 || endsSegment)) segment.endDocument(document.key, document.id, order !== 0);
      if (endsSegment) this.searchSegment(readBytes / totalBytes, false);
      document.take(line);
      segment.add(line);
      this.task.reporter.alive();
    }
    if (document.exists) segment.endDocument(document.key, document.id, true);
    this.searchSegment(1, true);
    this.queries.clear();
    this.carryFile?.close();
  }

  /** When it is done, so is this share of all the work. */
  private searchSegment(shareAfter: number, isLast: boolean): void {
    const { segment, queries, shareDone } = this;
    const [line, query] = [new VectorLine(), new OpenDocument()];
    const isFirst = this.carryFile === undefined;
    if (!isLast) this.carryFile ??= new ScratchFile();
    let [queryCount, readBytes] = [0, 0];
    const endQuery = () => {
      const { carried } = segment;
      const position = carried.length * queryCount++;
      if (isFirst) carried.writeDoubleLE(this.search.minScore);
      else this.carryFile?.read(carried, position);
      segment.writeNeighbours(query.key, query.id);
      if (!isLast) this.carryFile?.write(carried, position);
      this.report(shareDone + ((shareAfter - shareDone) * readBytes) / this.queryBytes);
    };
    segment.buildIndex();
    for (queries.rewind(); queries.next(); readBytes += queries.line.length) {
      if (line.read(queries.line).key.compare(query.key) !== 0 && query.exists) endQuery();
      query.take(line);
      segment.addToQuery(line);
    }
    endQuery();
    segment.clear();
    this.shareDone = shareAfter;
  }

  private report(share: number): void {
    const { out, reporter } = this.task;
    reporter.progress(share);
    if (this.hasWarned || this.search.top !== undefined || out.linesWritten < MANY_PAIRS) return;
    reporter.warn(MANY_PAIRS_WARNING);
    this.hasWarned = true;
  }
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch (error) {
    throw unreadable(path, error);
  }
}
