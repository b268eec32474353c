// The most similar pairs of documents, by the cosine of their TF-IDF vectors.
//   millrace run examples/similar-documents.ts data/mill
import { type TfidfRow, tfidf } from 'millrace';

const weights = tfidf({ normalize: true });
const termOf = ({ term }: TfidfRow) => term;

export default weights
  .join(weights, termOf, termOf)
  .filter(([a, b]) => a.doc < b.doc)
  .sumBy(
    ([a, b]) => [a.doc, b.doc],
    ([a, b]) => a.score * b.score,
  )
  .top(10, ([, cosine]) => cosine);
