// All that an index holds, as plain data in the order of its documents.
import { SCHEME_NAMES } from '../../algorithms/postings/weights.ts';
import { decodePostings } from '../../search/store/posting-blocks.ts';
import { Index } from '../../search/store/reader.ts';
import { VarintReader } from '../../search/store/varints.ts';

/** For each of the term's documents, its number and then its positions. */
function occurrencesOf(index, { parts }) {
  const found = [];
  for (const part of parts) {
    const { postings, positions, numbers, first } = index.segments[part.segment];
    const gaps = new VarintReader(positions.read(part.positionsStart, part.positionsEnd));
    decodePostings(postings.read(part.postingsStart, part.postingsEnd), part.count, (place, tf) => {
      let position = 0;
      const row = [numbers?.[place] ?? first + place, ...Array.from({ length: tf }, () => (position += gaps.next()))];
      if (row[0] >= 0) found.push(row);
      return true;
    });
  }
  return found.sort((a, b) => a[0] - b[0]);
}

export function contentsOf(folder) {
  const index = new Index(folder);
  index.verify();
  const { documents, terms, words } = index.manifest;
  const norms = SCHEME_NAMES.map((scheme) => index.norms(scheme));
  const contents = {
    terms,
    words,
    documents: Array.from({ length: documents }, (_, document) => ({
      id: index.id(document),
      title: index.title(document),
      text: [...index.text(document)].join(''),
      length: index.lengths.at(document),
      norms: norms.map((column) => column.at(document)),
    })),
    keys: Array.from(index.contents.keysFrom(Buffer.alloc(0)), ([key, term]) => ({
      key,
      df: term.count,
      documents: [...index.postings(term).documents],
      occurrences: index.hasPositions ? occurrencesOf(index, term) : undefined,
    })),
  };
  index.close();
  return contents;
}
