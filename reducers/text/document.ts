import { BlockPostings } from '../../algorithms/postings/block-postings.ts';
import {
  corpusSize,
  corpusSizeOptions,
  perDocumentOptions,
  scoreOptions,
  writeScore,
} from '../../algorithms/postings/scoring.ts';
import { TopScores } from '../../algorithms/postings/top-scores.ts';
import { SCHEMES } from '../../algorithms/postings/weights.ts';
import type { Span } from '../../lib/bytes/span.ts';
import { fallingKey, risingKey } from '../../lib/records/sortable.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Computes the weights that depend on a whole document: normalised ones, and each document's best.",
  reads: "regroup-reducer's lines, made from full postings, sorted",
  writes: 'term TAB block TAB part TAB doc TAB score TAB doc TAB score …, or with --top: document TAB rank TAB row',
  options: { ...corpusSizeOptions, ...scoreOptions, ...perDocumentOptions },

  reduce({ out, memoryBytes }, options) {
    const { details, top } = options;
    const scheme = SCHEMES[options.scheme];
    const postings = new BlockPostings(scheme, corpusSize(options), memoryBytes);
    const normalize = options.normalize || scheme.isNormalized;
    const score = () => (normalize ? postings.normalizedWeight : postings.weight);

    /** A line for each term, for rows-reducer to unpack. */
    function writeAll(block: Span): void {
      for (postings.rewind(); postings.nextTerm(); out.endLine()) {
        out.field(postings.term).field(block).field(postings.part);
        while (postings.nextPosting()) writeScore(out, postings, score(), postings.df, details);
      }
    }

    /** A line for each candidate. Ties for last place all go on, and top-reducer settles them by term. */
    function writeBest(block: Span, best: TopScores): void {
      best.reset(postings.termCounts);
      for (postings.rewind(); postings.nextTerm(); ) {
        while (postings.nextPosting()) best.add(postings.slot, score());
      }
      const blockKey = block.toString();
      for (postings.rewind(); postings.nextTerm(); ) {
        while (postings.nextPosting()) {
          if (score() < best.threshold(postings.slot)) continue;
          out
            .text(blockKey + risingKey(postings.slot))
            .field(fallingKey(score()))
            .field(postings.term);
          writeScore(out, postings, score(), postings.df, details);
          out.endLine();
        }
      }
    }

    return (values) => {
      postings.load(values);
      if (top === undefined) writeAll(values.key);
      else writeBest(values.key, new TopScores(top));
    };
  },
});
