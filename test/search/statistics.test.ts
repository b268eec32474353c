import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { SCHEMES } from '../../algorithms/postings/weights.ts';
import { FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { PagedReader, PagedWriter } from '../../search/store/paged-file.ts';
import { writeStatistics } from '../../search/store/statistics.ts';
import { writeRow } from '../../search/store/table.ts';
import { scratch } from '../support/command.ts';
import { randomSource } from '../support/random.ts';

function appendNumber(target, value) {
  target.appendChunk(Buffer.of(value < 128 ? value : 128 + (value % 128)));
  if (value >= 128) appendNumber(target, Math.floor(value / 128));
}

/** Enough for several batches and tiles, and for the running document number to pass 2^32. */
const [DOCUMENTS, TERMS] = [100_000, 90_000];

const random = randomSource(1);
const terms = Array.from({ length: TERMS }, (_, term) => {
  const step = term % 9000 === 0 ? 4 : term % 100 === 0 ? 2000 : DOCUMENTS;
  const postings = [];
  for (let document = random.below(step); document < DOCUMENTS; document += 1 + random.below(step)) {
    postings.push([document, random.next() < 0.9 ? 1 + random.below(3) : 250 + random.below(12)]);
  }
  return postings;
});

function store() {
  const folder = scratch();
  const [table, postings] = ['table', 'postings'].map((name) => new PagedWriter(new FileWriter(join(folder, name))));
  const packed = new Span();
  writeRow(table, 0, 0);
  for (const term of terms) {
    for (const [at, [document, tf]] of term.entries()) {
      appendNumber(packed, document - (at > 0 ? term[at - 1][0] : 0));
      appendNumber(packed, tf);
    }
    writeRow(table, 0, packed.end, term.length);
  }
  postings.write(packed.content());
  const reader = (name, writer) => new PagedReader(join(folder, name), writer.close(), Error);
  return { termTable: reader('table', table), postings: reader('postings', postings), documentCount: DOCUMENTS };
}

function plainColumn(Numbers, addend, finish) {
  const sums = new Array(DOCUMENTS).fill(0);
  for (const term of terms) for (const [document, tf] of term) sums[document] += addend(tf, term.length);
  return Buffer.from(Numbers.from(sums, finish).buffer);
}

const expected = [
  plainColumn(Uint32Array, (tf) => tf),
  ...Object.values(SCHEMES).map((scheme) =>
    plainColumn(Float64Array, (tf, df) => (scheme.tf(tf, 1) * scheme.idf(DOCUMENTS, df)) ** 2, Math.sqrt),
  ),
];

for (const memoryBytes of [1e9, 3e6]) {
  test(`lengths and norms are those of a plain loop, to the bit, in ${memoryBytes} bytes`, async () => {
    const written = expected.map(() => []);
    const columns = written.map((chunks) => ({ write: (chunk) => chunks.push(Buffer.from(chunk)) }));
    const words = await writeStatistics(store(), columns, memoryBytes);
    assert.equal(
      words,
      terms.flat().reduce((sum, [, tf]) => sum + tf, 0),
    );
    assert.deepEqual(
      written.map((chunks, column) => Buffer.concat(chunks).equals(expected[column])),
      expected.map(() => true),
    );
  });
}
