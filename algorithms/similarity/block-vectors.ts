import { findByte, TAB } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import type { Values } from '../../lib/records/groups.ts';
import { risingKey } from '../../lib/records/number-text.ts';
import { spoolBytes } from '../../lib/records/spool.ts';
import type { Task } from '../../lib/task/program.ts';
import { LONGEST_POSTINGS_LINE_BYTES, MOST_DOCUMENTS_IN_BLOCK } from '../postings/format.ts';
import type { HeldLines } from '../postings/held-lines.ts';
import { startWeighing, type Weighing } from '../postings/weighing-kernel.ts';
import { ENTRY_BYTES_IN_LINE } from './format.ts';

/** The places of a document's doubles in the kernel's `measures`. */
const [SQUARES, ERROR, BYTE_COUNT, MEASURE_WIDTH] = [0, 1, 2, 3];

/** The kernel's copies write this far past their end. */
const GAP_BYTES = 32;

interface Document {
  slot: number;
  /** Its id and length, as fields. */
  label: string;
  /** Where its entries are gathered. */
  start: number;
  lineCount: number;
}

/** Turns the postings of one block of documents, in term order, into vector lines in input order. */
export class BlockVectors {
  private readonly kernel: Kernel<'measure' | 'gather', 'measures' | 'cursors' | 'gathered'>;
  private readonly lines: HeldLines;
  private readonly measures: Float64Array;
  private readonly capacity: number;
  private blockKey = '';
  private documents: Document[] = [];
  private gathering: Document[] = [];

  constructor(
    private readonly task: Task,
    weighing: Weighing,
  ) {
    this.capacity = spoolBytes(task.memoryBytes);
    const regions = {
      measures: 8 * MEASURE_WIDTH * MOST_DOCUMENTS_IN_BLOCK,
      cursors: 4 * MOST_DOCUMENTS_IN_BLOCK,
      gathered: this.capacity + LONGEST_POSTINGS_LINE_BYTES,
    };
    const imports = {
      gatheredCapacity: this.capacity,
      meet: (slot: number, id: number, idEnd: number, length: number) => {
        const label = `${this.kernel.memory.bytes.toString('utf8', id, idEnd)}\t${length}`;
        this.documents.push({ slot, label, start: 0, lineCount: 0 });
      },
      takeGathered: (end: number) => this.writeLines(this.gathering[0], end),
    };
    const code = kernelCode('document-vectors');
    ({ kernel: this.kernel, lines: this.lines } = startWeighing(
      code,
      task.out,
      this.capacity,
      weighing,
      regions,
      imports,
    ));
    const { memory, at } = this.kernel;
    this.measures = new Float64Array(memory.bytes.buffer, at.measures, regions.measures / 8);
  }

  /** Takes all lines of the current block. */
  write(block: Values): void {
    this.blockKey = block.key.toString();
    for (let lines = block.nextLines(); lines; lines = block.nextLines()) this.lines.add(lines);
    this.lines.replay(this.kernel.run.measure);
    let usedBytes = 0;
    for (const document of this.documents.sort((a, b) => a.slot - b.slot)) {
      const byteCount = this.measures[MEASURE_WIDTH * document.slot + BYTE_COUNT] + GAP_BYTES;
      if (usedBytes + byteCount > this.capacity) {
        this.gather();
        usedBytes = 0;
      }
      document.start = this.kernel.at.gathered + usedBytes;
      usedBytes += byteCount;
      this.gathering.push(document);
    }
    this.gather();
    this.documents = [];
    this.measures.fill(0);
    this.lines.clear();
  }

  /** Either all of these documents fit, or there is only one. */
  private gather(): void {
    const { gathering } = this;
    if (gathering.length === 0) return;
    const { words, at, run } = this.kernel;
    const cursors = words.subarray(at.cursors >> 2);
    for (const { slot, start } of gathering) cursors[slot] = start;
    const [first, last] = [gathering[0].slot, gathering[gathering.length - 1].slot];
    this.lines.replay((start, end) => run.gather(start, end, first, last - first + 1));
    for (const document of gathering) this.writeLines(document, cursors[document.slot]);
    this.gathering = [];
  }

  private writeLines(document: Document, end: number): void {
    const { memory } = this.kernel;
    const place = MEASURE_WIDTH * document.slot;
    const norm = Math.sqrt(this.measures[place + SQUARES] + this.measures[place + ERROR]);
    for (let start = document.start; start < end; ) {
      const cut = findByte(memory, TAB, Math.min(start + ENTRY_BYTES_IN_LINE, end), end);
      const head = `${this.blockKey}${risingKey(document.slot)}\t${risingKey(document.lineCount++)}\t${document.label}`;
      this.task.out
        .escaped(head)
        .number(norm)
        .range(memory, start + 1, cut)
        .endLine();
      start = cut;
    }
  }
}
