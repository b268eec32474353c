// `similar` the slow and obvious way: every pair of documents, from the rows of a normalised TF-IDF.
import assert from 'node:assert/strict';
import { rowsOf } from './command.ts';

/** `ids` are in input order. Gives rows of doc, other, cosine and the count of shared terms. */
export function plainNeighbours(ids, weightRows, { top = Infinity, minScore = 0 }) {
  const vectors = new Map(ids.map((id) => [id, new Map()]));
  for (const [term, id, weight] of rowsOf(weightRows)) if (Number(weight) > 0) vectors.get(id).set(term, +weight);
  function compare(id, other) {
    const [mine, theirs] = [vectors.get(id), vectors.get(other)];
    let [cosine, shared] = [0, 0];
    for (const [term, weight] of mine) {
      cosine += weight * (theirs.get(term) ?? 0);
      shared += theirs.has(term);
    }
    return { row: [id, other, cosine, shared], rounded: Number(cosine.toPrecision(11)) };
  }
  return ids.flatMap((id) =>
    ids
      .flatMap((other) => (other === id ? [] : compare(id, other)))
      .filter(({ rounded }) => rounded > 0 && rounded >= minScore)
      .sort((a, b) => b.rounded - a.rounded)
      .slice(0, top)
      .map(({ row }) => row),
  );
}

export function assertNeighbours(text, expected, context = '') {
  const found = rowsOf(text);
  for (const [index, [id, other, cosine, shared]] of expected.entries()) {
    const row = found[index] ?? [];
    const isRight =
      row[0] === id && row[1] === other && Math.abs(row[2] - cosine) < 1e-12 && Number(row[3] ?? shared) === shared;
    assert.ok(isRight, `${context} row ${index + 1}: found ${row}, wanted ${expected[index]}`);
  }
  assert.equal(found.length, expected.length, context);
}
