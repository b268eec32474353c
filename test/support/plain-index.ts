// An index in memory, written by a plain encoder of the postings of both formats, and a twin that scans lists of words.
import { SCHEMES } from '../../algorithms/postings/weights.ts';

const BLOCK = 128;

function varint(value) {
  return value < 128 ? [value] : [0x80 | (value % 128), ...varint(Math.floor(value / 128))];
}

function packed(values) {
  const bits = 32 - Math.clz32(Math.max(...values));
  const bytes = new Array(16 * bits).fill(0);
  for (const [place, value] of values.entries()) {
    for (let bit = 0, at = (place >> 2) * bits; bit < bits; bit++, at++)
      bytes[16 * (at >> 5) + 4 * (place & 3) + ((at & 31) >> 3)] |= ((value >>> bit) & 1) << (at & 7);
  }
  return { bits, bytes };
}

const positionBytes = (postings) =>
  postings.flatMap(({ positions }) => positions.flatMap((position, at) => varint(position - (positions[at - 1] ?? 0))));

function format2Bytes(postings, lengths) {
  const gaps = postings.map(({ local }, at) => local - (postings[at - 1]?.local ?? -1) - 1);
  const [entries, blocks] = [[], []];
  let start = 0;
  for (; start + BLOCK <= postings.length; start += BLOCK) {
    const block = postings.slice(start, start + BLOCK);
    const [packedGaps, packedTfs] = [packed(gaps.slice(start, start + BLOCK)), packed(block.map(({ tf }) => tf - 1))];
    const entry = Buffer.alloc(16);
    entry.writeUInt32LE(block[BLOCK - 1].local, 0);
    entry.writeUInt32LE(positionBytes(block).length, 4);
    entry.set([packedGaps.bits, packedTfs.bits], 8);
    entry.writeUInt16LE(Math.min(0xffff, Math.max(...block.map(({ tf }) => tf))), 10);
    entry.writeUInt32LE(Math.min(...block.map(({ local, tf }) => Math.floor((16 * lengths[local]) / tf))), 12);
    entries.push(...entry);
    blocks.push(...packedGaps.bytes, ...packedTfs.bytes);
  }
  const tail = postings
    .slice(start)
    .flatMap(({ tf }, at) => [...varint(2 * gaps[start + at] + Number(tf === 1)), ...(tf === 1 ? [] : varint(tf))]);
  return [...entries, ...blocks, ...tail];
}

const format1Bytes = (postings) =>
  postings.flatMap(({ local, tf }, at) => [...varint(local - (postings[at - 1]?.local ?? 0)), ...varint(tf)]);

class MemoryFile {
  bytes = [];

  add(bytes) {
    for (const byte of bytes) this.bytes.push(byte);
    return [this.bytes.length - bytes.length, this.bytes.length];
  }

  readInto(target, at, start, end) {
    target.set(this.bytes.slice(start, end), at);
  }

  read(start, end) {
    return Buffer.from(this.bytes.slice(start, end));
  }
}

const isDropped = (place) => place.startsWith('\0');
const lengthOf = ({ text }) => text.filter((place) => !isDropped(place)).length;
const normOf = (document) => 5 + (document % 7);

/** Words that start with `_` are dropped. */
export const plainAnalyzer = {
  words: (text) => text.split(' '),
  termOf: (word) => (word.startsWith('_') ? '' : word),
};

/**
 * `documents` are `{ text, title }`, two lists of places. Each segment lists its documents by their numbers, and a
 * removed one by itself.
 */
export function plainIndex(documents, { segments = [[...documents.keys()]], format = 2 } = {}) {
  const terms = new Map();
  let first = 0;
  const stored = segments.map((members, segment) => {
    const own = members.map((member) => documents[member] ?? member);
    const numbers = Int32Array.from(members, (member) => (documents[member] ? member : -1));
    const lengths = Uint32Array.from(own, lengthOf);
    const lists = new Map();
    for (const [local, document] of own.entries()) {
      for (const field of format === 1 ? ['text'] : ['text', 'title']) {
        for (const [position, place] of document[field].entries()) {
          if (format === 1 && isDropped(place)) continue;
          const key = `${field} ${place}`;
          const list = lists.get(key) ?? lists.set(key, []).get(key);
          if (list.at(-1)?.local !== local) list.push({ local, tf: 0, positions: [] });
          list.at(-1).tf = list.at(-1).positions.push(position);
        }
      }
    }
    const [postings, positions] = [new MemoryFile(), new MemoryFile()];
    for (const [key, list] of lists) {
      const term = terms.get(key) ?? terms.set(key, { count: 0, parts: [] }).get(key);
      const [postingsStart, postingsEnd] = postings.add(
        format === 1 ? format1Bytes(list) : format2Bytes(list, lengths),
      );
      const [positionsStart, positionsEnd] = positions.add(format === 1 ? [] : positionBytes(list));
      term.count += list.filter(({ local }) => numbers[local] >= 0).length;
      term.parts.push({ segment, count: list.length, postingsStart, postingsEnd, positionsStart, positionsEnd });
    }
    const isPlain = numbers.every((number, local) => number === first + local);
    first += own.length;
    const facts = { documents: own.length, first: first - own.length, numbers: isPlain ? undefined : numbers };
    return { ...facts, lengths, postings, positions };
  });
  return {
    manifest: { documents: documents.length, words: documents.reduce((total, one) => total + lengthOf(one), 0) },
    segments: stored,
    hasPositions: format === 2,
    findTerm: (term, field = 'text') =>
      terms.get(`${field} ${term}`)?.count ? terms.get(`${field} ${term}`) : undefined,
    norms: () => ({ at: normOf }),
    text: (document) => [documents[document].text.join(' ').replaceAll('\0', '')],
  };
}

function matches(document, clause) {
  const words = document[clause.field ?? 'text'];
  if (clause.kind === 'term') return words.includes(clause.term);
  if (clause.kind === 'phrase')
    return words.some((_, at) => clause.places.every((place, step) => words[at + step] === place));
  if (clause.kind === 'not') return !matches(document, clause.clause);
  return clause.clauses[clause.kind === 'and' ? 'every' : 'some']((part) => matches(document, part));
}

/** All matching documents, best first. The formulas, and the order of their operations, are those of the first release. */
export function plainRanking(documents, { terms, match }, { model, scheme, k1, b }, boosts?) {
  const count = documents.length;
  const averageLength = documents.reduce((total, one) => total + lengthOf(one), 0) / count;
  const known = terms
    .map(({ term, repeats = 1, weight = 1 }) => {
      const tfs = documents.map(({ text }) => text.reduce((tf, place) => tf + Number(place === term), 0));
      const df = tfs.filter(Boolean).length;
      return { tfs, df, repeats, weight, idf: Math.log(count / df) };
    })
    .filter(({ df }) => df > 0);
  const rareFirst = known.toSorted((one, other) => one.df - other.df);
  const scoreOf = (document) => {
    let [sum, squares] = [0, 0];
    for (const { tfs, df, repeats, weight, idf } of rareFirst) {
      const tf = tfs[document];
      if (tf === 0) continue;
      squares += (tf * idf) ** 2;
      if (model === 'bm25') {
        const damping = k1 * (1 - b + (b * lengthOf(documents[document])) / averageLength);
        sum += repeats * weight * ((Math.log(1 + (count - df + 0.5) / (df + 0.5)) * tf) / (tf + damping));
      } else if (model === 'cosine') sum += weight * (SCHEMES[scheme].tf(tf, 1) * SCHEMES[scheme].idf(count, df));
      else sum += weight * (tf * idf * idf);
    }
    if (sum === 0 || !model.endsWith('cosine')) return sum;
    const querySquares = known.reduce(
      (total, { weight, idf }) => total + (weight * (model === 'cosine' ? 1 : idf)) ** 2,
      0,
    );
    return Math.min(
      1,
      sum / (model === 'cosine' ? normOf(document) * Math.sqrt(querySquares) : Math.sqrt(squares * querySquares)),
    );
  };
  return [...documents.keys()]
    .filter((document) => (match ? matches(documents[document], match) : known.some(({ tfs }) => tfs[document])))
    .map((document) => ({ document, score: scoreOf(document) * (boosts?.[document] ?? 1) }))
    .sort((one, other) => other.score - one.score || one.document - other.document);
}
