// A postings line holds a term's postings in one block: a run of consecutive documents that a mapper held at once.
//
//   term TAB block TAB part TAB count TAB posting TAB posting …
//
// block    where the block's first document lies in the input, as a key that sorts in input order
// part     which of the term's lines in this block it is; lines are kept short so that merging needs little memory
// count    how many documents the line stands for
// posting  `tf:id`, or in full `tf,length,slot:id`, where slot is the document's place in the block
//
// A document too large for memory is a block of its own, and a term's count in it may be spread over several lines.
// Their part is `+`, and they are added up again when they are read.

export const POSTINGS_KEY_FIELDS = 3;
export const POSTINGS_LINE = 'term TAB block TAB part TAB count TAB tf:doc TAB tf:doc …';

export const FRAGMENT_MARK = 0x2b;
export const COMMA = 0x2c;
export const COLON = 0x3a;

/** How much a mapper says about each document. */
export type Detail = 'none' | 'brief' | 'full';
