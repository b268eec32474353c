import { Span } from '../../lib/bytes/span.ts';
import type { Values } from '../../lib/records/groups.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import { FRAGMENT_MARK } from './format.ts';
import { Postings } from './postings.ts';

/** One term's postings in input order. They are read twice, since the weights need df first. */
export class PostingList extends Postings {
  df = 0;
  /** The key fields of the current line, after `nextLine`. */
  readonly block = new Span();
  readonly part = new Span();
  private readonly spool: Spool;
  /** The document whose fragments are being added up: its block, its tf so far, and what follows the tf. */
  private readonly fragmentBlock = new Span();
  private fragmentTf = 0;
  private readonly fragmentLabel = new Span();

  constructor(memoryBytes: number) {
    super();
    this.spool = new Spool(spoolBytes(memoryBytes));
  }

  /** Takes in all lines of the current term. */
  load(values: Values): void {
    const { spool, block } = this;
    spool.clear();
    this.df = 0;
    while (values.next()) {
      const start = values.at;
      block.show(values.field());
      if (this.fragmentTf > 0 && block.compare(this.fragmentBlock) !== 0) this.closeFragments();
      const part = values.field();
      const isFragment = part.bytes[part.start] === FRAGMENT_MARK;
      const count = values.number();
      if (isFragment) this.addFragment(values.rest());
      else {
        this.df += count;
        spool.add(block.point(values.line, start, values.line.end));
      }
    }
    if (this.fragmentTf > 0) this.closeFragments();
    spool.rewind();
    this.at = this.line.end + 1;
  }

  /** Moves to the next line, before its first posting. */
  nextLine(): boolean {
    if (!this.spool.next()) return false;
    this.open(this.spool.line);
    this.block.show(this.field());
    this.part.show(this.field());
    this.field();
    return true;
  }

  /** Moves to the term's next posting. */
  next(): boolean {
    while (!this.nextPosting()) {
      if (!this.nextLine()) return false;
    }
    return true;
  }

  private addFragment(posting: Span): void {
    const tf = Number.parseInt(posting.bytes.toString('latin1', posting.start, posting.start + 11), 10);
    this.fragmentTf += tf;
    this.fragmentBlock.assign(this.block);
    this.fragmentLabel.clear();
    this.fragmentLabel.append(posting, posting.start + String(tf).length, posting.end);
  }

  private closeFragments(): void {
    const line = this.fragmentBlock;
    line.appendText(`\ta0\t1\t${this.fragmentTf}`);
    line.append(this.fragmentLabel, 0, this.fragmentLabel.end);
    this.spool.add(line);
    this.df++;
    this.fragmentTf = 0;
  }
}
