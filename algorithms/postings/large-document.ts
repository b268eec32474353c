import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Sink } from '../../lib/bytes/files.ts';
import type { Span } from '../../lib/bytes/span.ts';
import { Values } from '../../lib/records/groups.ts';
import { LineSorter } from '../../lib/sorting/line-sorter.ts';
import { Merger } from '../../lib/sorting/merge.ts';
import { partitionsOf } from '../../lib/sorting/runs.ts';

/** The term counts of a document that has more terms than memory holds. They come in fragments, and wait on disk. */
export class LargeDocument {
  private readonly folder = mkdtempSync(join(tmpdir(), 'millrace-document-'));
  private readonly sorter: LineSorter;
  private readonly removeFiles = () => rmSync(this.folder, { recursive: true, force: true });

  constructor(private readonly memoryBytes: number) {
    this.sorter = new LineSorter({ keyFields: 1, partitionCount: 1 }, memoryBytes, join(this.folder, 'spill'));
    process.once('exit', this.removeFiles);
  }

  /** Takes `term TAB count` lines. */
  readonly add: Sink = (lines) => this.sorter.write(lines);

  /** Gives each term once, in order. */
  finish(onTerm: (term: Span, tf: number) => void): void {
    this.sorter.close();
    const [runs] = partitionsOf(this.sorter.buffer.spills, 1);
    const merger = new Merger(runs, this.memoryBytes, join(this.folder, 'run'));
    for (const counts = new Values().begin(merger.read('lines')); counts.nextKey(); ) {
      let tf = 0;
      while (counts.next()) tf += counts.number();
      onTerm(counts.key, tf);
    }
    merger.close();
    process.off('exit', this.removeFiles);
    this.removeFiles();
  }
}
