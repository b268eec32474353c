// A run's lines in one order, on disk, so that outputs of any size can be compared.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readFile } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { FrameCursor, keyLengthAt, lineOf } from '../../lib/sorting/frames.ts';
import { LARGEST_MERGE_BYTES, Merger } from '../../lib/sorting/merge.ts';
import { partitionsOf, type Run } from '../../lib/sorting/runs.ts';
import { LARGEST_SORT_BUFFER_BYTES, SortBuffer } from '../../lib/sorting/sort-buffer.ts';

export const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/g;

/** Both are Latin-1 for their bytes. */
export interface SortedLine {
  order: string;
  text: string;
}

/** Rounding may differ between runs, so lines are ordered by their other text first, and then by rounded numbers. */
function orderOf(line: string): string {
  return `${line.replace(NUMBER, '0')}\0${line.replace(NUMBER, (number) => String(Number(Number(number).toPrecision(9))))}\0`;
}

export class SortedOutput {
  lineCount = 0;
  private readonly runs: Run[];

  constructor(private readonly folder: string) {
    const buffer = new SortBuffer({ partitionCount: 1 }, LARGEST_SORT_BUFFER_BYTES, `${folder}-sorted`);
    const record = new Span();
    const parts = readdirSync(folder).filter(
      (name) => name.startsWith('part-') && statSync(join(folder, name)).isFile(),
    );
    for (const name of parts) {
      for (const lines = new LineReader(readFile(join(folder, name))); lines.next(); this.lineCount++) {
        const line = lines.line.content().toString('latin1');
        record.clear();
        record.appendChunk(Buffer.from(orderOf(line) + line, 'latin1'));
        const keyEnd = record.end;
        record.append(lines.line, lines.line.start, lines.line.end);
        buffer.add(record, keyEnd, 0);
      }
    }
    buffer.spill();
    [this.runs] = partitionsOf(buffer.spills, 1);
  }

  *lines(): Generator<SortedLine, undefined> {
    const merger = new Merger(this.runs, LARGEST_MERGE_BYTES / 2, this.folder);
    const line = new Span();
    try {
      for (const merged = new FrameCursor(merger.read('frames')); merged.next(); ) {
        const record = lineOf(merged, line).content().toString('latin1');
        const keyLength = keyLengthAt(merged.data.view, merged.frame);
        yield { order: record.slice(0, keyLength), text: record.slice(keyLength) };
      }
    } finally {
      merger.close();
    }
  }
}
