// A vector line holds a document's terms, in their order. A long vector takes several lines.
//
//   document TAB part TAB id TAB length TAB norm TAB tf,df:term TAB tf,df:term …
//
// document  where it lies in the input, as a key that sorts in input order
// part      which of the document's lines this is
// length    its count of words
// norm      the length of its vector of weights. Terms that can add to no cosine count here, but have no entry
import { Span } from '../../lib/bytes/span.ts';
import { Fields } from '../../lib/records/fields.ts';
import { KIB } from '../../lib/units.ts';

export const VECTOR_LINE = 'document TAB part TAB id TAB length TAB norm TAB tf,df:term TAB tf,df:term …';

/** A line ends with the entry that takes its entries past this. */
export const ENTRY_BYTES_IN_LINE = 16 * KIB;
export const MOST_ENTRIES_IN_LINE = Math.ceil(ENTRY_BYTES_IN_LINE / '\t1,2:a'.length) + 1;

/** The current line of some vectors. Its spans are windows on that line. */
export class VectorLine {
  readonly key = new Span();
  readonly id = new Span();
  /** Each has a TAB before it. */
  readonly entries = new Span();
  readonly fields = new Fields();
  documentLength = 0;
  norm = 0;

  read(line: Span): this {
    const { fields } = this;
    fields.open(line);
    this.key.show(fields.field());
    fields.field();
    this.id.show(fields.field());
    this.documentLength = fields.number();
    this.norm = fields.number();
    if (!(this.norm > 0)) throw fields.error('the norm is not above 0');
    this.entries.point(line, fields.at - 1, fields.line.end);
    return this;
  }
}
