import { copyBytes, LF, Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import { BYTES_PER_NAME, nameRegions } from '../../lib/kernels/parts.ts';
import { fallingKey } from '../../lib/records/number-text.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import { clamp, GIB, KIB } from '../../lib/units.ts';
import { LONGEST_POSTINGS_LINE_BYTES, TOO_LONG } from '../postings/format.ts';
import { startWeighing, type Weighing } from '../postings/weighing-kernel.ts';
import { ENTRY_BYTES_IN_LINE, MOST_ENTRIES_IN_LINE, type VectorLine } from './format.ts';
import { Labels } from './labels.ts';
import { skippableNorm } from './options.ts';

const TILE_SIZE = 4 * KIB;
const COPY_SLOT_COUNT = 16 * KIB;

/** Its exact weight, its posting, and some room for the columns that are larger than lists. */
const BYTES_PER_COMPONENT = 12 + 8 + 2;
/** Its name, its idf, the end of its list, and its weight, number and probe in a query. */
const BYTES_PER_TERM = BYTES_PER_NAME + 8 + 8 + 8 + 4 + 12;
/** The end of its vector, its score, its place as a candidate and in three heaps, and the ends of its label. */
const BYTES_PER_DOCUMENT = 4 + 4 + 16 + 3 * 8 + 8;
const CANDIDATE_BYTES = 16;
const CARRIED_BYTES = 32;
const LONGEST_ENTRIES_BYTES = LONGEST_POSTINGS_LINE_BYTES - 1;

const NONE = -1;

export interface Search {
  top?: number;
  details: boolean;
}

type Name =
  | 'addEntries'
  | 'endDocument'
  | 'buildIndex'
  | 'clearSegment'
  | 'componentCount'
  | 'nameCount'
  | 'heapBytes'
  | 'addToQuery'
  | 'findNeighbours';

/** As many documents as fit in memory, in input order, among which others find their neighbours. */
export class Segment {
  /** What the current query takes from one segment to the next. Its first double is the least cosine wanted. */
  readonly carried: Buffer;
  private readonly kernel: Kernel<Name, 'held' | 'carried' | 'candidates'>;
  private readonly most: Record<'components' | 'terms' | 'documents' | 'textBytes', number>;
  private readonly labels = new Labels();
  /** The first document if it began in the segment before, and the last if it goes on in the next. */
  private continued = NONE;
  private open = NONE;
  /** The line that the kernel is reading. */
  private line: VectorLine | undefined;
  private readonly rank = new Span();

  constructor(
    private readonly out: RecordWriter,
    memoryBytes: number,
    weighing: Weighing,
    private readonly search: Search,
  ) {
    // Each kind has a fixed share, since a page that one segment has touched stays in memory for the next.
    const share = (part: number, bytesEach: number) =>
      Math.ceil((part * clamp(memoryBytes, ENTRY_BYTES_IN_LINE, GIB)) / bytesEach);
    this.most = {
      components: share(0.5, BYTES_PER_COMPONENT),
      terms: share(0.35, BYTES_PER_TERM),
      documents: share(0.08, BYTES_PER_DOCUMENT),
      textBytes: share(0.035, 1),
    };
    const [components, terms] = [this.most.components, this.most.terms].map((most) => most + MOST_ENTRIES_IN_LINE + 1);
    const documents = this.most.documents + 32;
    const limit = Math.min(search.top ?? Infinity, documents);
    const regions = {
      held: LONGEST_ENTRIES_BYTES + 1,
      ...nameRegions(terms, this.most.textBytes + 2 * LONGEST_ENTRIES_BYTES),
      components: 12 * components,
      homes: 4 * MOST_ENTRIES_IN_LINE,
      index: 10 * components + 8 * terms,
      termIdfs: 8 * terms,
      queryWeights: 8 * terms,
      queryTerms: 4 * terms,
      listProbes: 12 * terms,
      columnProbes: 12 * terms,
      vectorEnds: 4 * documents,
      scores: 4 * documents,
      candidates: CANDIDATE_BYTES * documents,
      heaps: 3 * 8 * limit,
      copies: 8 * COPY_SLOT_COUNT,
      carried: CARRIED_BYTES,
    };
    const imports = {
      mostEntriesInLine: MOST_ENTRIES_IN_LINE,
      copySlotCount: COPY_SLOT_COUNT,
      indexCapacity: regions.index,
      tileSize: TILE_SIZE,
      mostNeighbours: limit,
      limit,
      heapCount: 3,
      skippableNorm,
      refuse: (fault: number) => this.refuse(fault),
    };
    const code = kernelCode('neighbours');
    this.kernel = startWeighing<Name, keyof typeof regions>(code, out, 0, weighing, regions, imports).kernel;
    this.carried = this.kernel.read('carried', this.kernel.at.carried + CARRIED_BYTES);
  }

  /** Until then, there is room for any line. */
  get isFull(): boolean {
    const { most, labels } = this;
    const { run } = this.kernel;
    return (
      run.componentCount() >= most.components ||
      run.nameCount() >= most.terms ||
      labels.count >= most.documents ||
      Math.max(run.heapBytes(), labels.byteCount) >= most.textBytes
    );
  }

  /** Adds to the open document. */
  add(line: VectorLine): void {
    this.kernel.run.addEntries(this.load(line), line.documentLength, line.norm);
  }

  /** Unless `isWhole`, the rest of the document must be the first of the next segment. */
  endDocument(key: Span, id: Span, isWhole: boolean): void {
    const { top = Infinity } = this.search;
    const isComparable = isWhole && this.labels.count !== this.continued && top < this.most.documents;
    // Ties go to the earlier document, so later copies of one vector are nobody's neighbours. One may be the query.
    if (this.kernel.run.endDocument(isComparable ? top + 1 : 0)) this.labels.add(key, id);
    if (!isWhole) this.open = this.labels.count - 1;
  }

  /** Call it after the last document, and before the first query. */
  buildIndex(): void {
    this.kernel.run.buildIndex();
  }

  addToQuery(line: VectorLine): void {
    this.kernel.run.addToQuery(this.load(line), line.documentLength, line.norm);
  }

  /** Ends a query, and writes its best neighbours in this segment. Queries must come in input order. */
  writeNeighbours(key: Span, id: Span): void {
    const { out, labels, rank } = this;
    const { run, at, memory } = this.kernel;
    const end = run.findNeighbours(labels.seek(key), this.continued, this.open);
    for (let place = at.candidates; place < end; place += CANDIDATE_BYTES) {
      const other = memory.view.getUint32(place, true);
      const cosine = memory.view.getFloat64(place + 8, true);
      rank.assign(fallingKey(cosine));
      const otherKey = labels.keyOf(other);
      rank.append(otherKey, otherKey.start, otherKey.end);
      out.field(key).field(rank).field(id).field(labels.idOf(other)).number(cosine);
      if (this.search.details) out.count(memory.view.getUint32(place + 4, true));
      out.endLine();
    }
  }

  clear(): void {
    this.kernel.run.clearSegment();
    this.labels.clear();
    this.continued = this.open === NONE ? NONE : 0;
    this.open = NONE;
  }

  private load(line: VectorLine): number {
    const { entries } = line;
    const { memory, at } = this.kernel;
    this.line = line;
    if (entries.length > LONGEST_ENTRIES_BYTES) this.refuse(TOO_LONG);
    memory.bytes[copyBytes(entries, entries.start, entries.end, memory, at.held)] = LF;
    return at.held;
  }

  private refuse(fault: number): never {
    throw this.line?.fields.error(fault === TOO_LONG ? 'the line is too long' : 'an entry is not `tf,df:term`');
  }
}
