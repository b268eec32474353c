// The kernels that build an index, against plain loops.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SCHEMES } from '../../algorithms/postings/weights.ts';
import { createAnalyzer } from '../../algorithms/text/words.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { planMerge } from '../../search/build/merge-policy.ts';
import { writeIndex } from '../../search/build/writer.ts';
import { keyOf } from '../../search/store/keys.ts';
import { Numbering } from '../../search/store/numbering.ts';
import { Index } from '../../search/store/reader.ts';
import { scratch } from '../support/command.ts';
import { contentsOf } from '../support/index-contents.ts';
import { runProgram, sorted } from '../support/programs.ts';
import { randomSource, randomText } from '../support/random.ts';

const random = randomSource(1);
const settings = { stopWords: ['the', 'é'], stem: true, 'drop-numbers': true, rules: 2 };
const analyzerFile = join(scratch({ json: JSON.stringify(settings) }), 'json');

const documents = Array.from({ length: 900 }, (_, at) => ({
  id: at % 50 === 0 ? ` odd\t${at}\\é\n` : `d${at}`,
  title: at % 7 === 3 ? `The title ${randomText(random, 2).replace(/\s/g, ' ')}` : '',
  text: at % 90 === 5 ? '' : `${'all '.repeat(at % 200 ? 1 + (at % 3) : 300)}the ${at} ${randomText(random, 12)}`,
}));
documents[2].text = `${randomText(random, 9000, 3000)} ${'all '.repeat(70_000)}${'x'.repeat(70_000)} ${'7'.repeat(30)}`;

function stored(list) {
  const lines = list.map(({ id, title, text }) => {
    const textLine = text && `text\t${Buffer.from(text).toString('base64')}\n`;
    return `document\t${escapeField(id)}\t${escapeField(title)}\n${textLine}`;
  });
  return `first\t0\n${lines.join('')}`;
}

async function mapped(list, segmentDocuments, memoryBytes) {
  const args = [`--analyzer=${analyzerFile}`, `--segment-documents=${segmentDocuments}`];
  return sorted(await runProgram('mappers/text/reindex', stored(list), { args, memoryBytes }));
}

async function build(list, segmentDocuments, memoryBytes = 2 ** 26) {
  const lines = await runProgram('reducers/text/index', await mapped(list, segmentDocuments, memoryBytes));
  const folder = scratch();
  await writeIndex([Buffer.from(lines)], folder, memoryBytes / 100);
  return folder;
}

async function plainContents(list) {
  const analyzer = await createAnalyzer(settings);
  const byKey = new Map();
  for (const [number, document] of list.entries()) {
    for (const field of ['text', 'title']) {
      for (const [position, word] of analyzer.words(document[field]).entries()) {
        const key = keyOf(analyzer.termOf(word) || `\0${word}`, field);
        const rows = byKey.get(key) ?? byKey.set(key, []).get(key);
        if (rows.at(-1)?.[0] !== number) rows.push([number]);
        rows.at(-1).push(position);
      }
    }
  }
  const keys = [...byKey]
    .map(([key, rows]) => ({ key, df: rows.length, documents: rows.map(([number]) => number), occurrences: rows }))
    .sort((a, b) => Buffer.compare(Buffer.from(a.key), Buffer.from(b.key)));
  const terms = keys.filter(({ key }) => key[0] !== ' ');
  const sums = list.map(() => ({ length: 0, squares: Object.values(SCHEMES).map(() => 0) }));
  for (const { df, occurrences } of terms) {
    for (const row of occurrences) {
      sums[row[0]].length += row.length - 1;
      for (const [at, { tf, idf }] of Object.values(SCHEMES).entries()) {
        const weight = tf(row.length - 1, 1) * idf(list.length, df);
        sums[row[0]].squares[at] += weight * weight;
      }
    }
  }
  return {
    terms: terms.length,
    words: sums.reduce((total, { length }) => total + length, 0),
    documents: list.map((one, at) => ({ ...one, length: sums[at].length, norms: sums[at].squares.map(Math.sqrt) })),
    keys,
  };
}

const folder = await build(documents, 400);

test('segments hold every position, title and text, and the norms are right to the bit', async () => {
  assert.equal(new Index(folder).segments.length, 3);
  assert.deepEqual(contentsOf(folder), await plainContents(documents));
  assert.deepEqual(contentsOf(await build([], 1)), await plainContents([]));
});

test('the files are the same in little memory, where blocks end inside documents', async () => {
  const filesIn = (path) => readdirSync(path).map((name) => [name, readFileSync(join(path, name))]);
  assert.deepEqual(filesIn(await build(documents, 400, 200_000)), filesIn(folder));
});

test('each block has its last document, the size of its positions, and bounds for its scores', () => {
  const index = new Index(folder);
  const rows = contentsOf(folder).keys.find(({ key }) => key === 'all').occurrences;
  const [part] = index.findTerm('all').parts;
  const skips = index.segments[0].postings.read(part.postingsStart, part.postingsEnd);
  assert.equal(part.count >> 7, 3);
  for (let at = 0; at < 48; at += 16) {
    const block = rows.slice(8 * at, 8 * at + 128);
    const gaps = block.flatMap(([, ...places]) => places.map((place, step) => place - (places[step - 1] ?? 0)));
    assert.deepEqual(
      [skips.readUInt32LE(at), skips.readUInt32LE(at + 4), skips.readUInt16LE(at + 10), skips.readUInt32LE(at + 12)],
      [
        block[127][0],
        gaps.reduce((total, gap) => total + Math.ceil(gap.toString(2).length / 7), 0),
        Math.min(65_535, Math.max(...block.map(({ length }) => length - 1))),
        Math.min(...block.map((row) => Math.floor((16 * index.lengths.at(row[0])) / (row.length - 1)))),
      ],
    );
  }
});

test('every term is found, and a search from any string starts at the next', () => {
  const index = new Index(folder);
  const terms = Array.from(index.terms(), ([term]) => term);
  assert.equal(terms.length, index.manifest.terms);
  for (const [at, term] of terms.entries()) {
    assert.ok(index.findTerm(term), term);
    assert.equal(index.findTerm(`${term}\x01`), undefined);
    assert.equal(index.termsFrom(`${term}\x01`).next().value?.[0], terms[at + 1]);
  }
  assert.equal(index.findTerm('the'), undefined);
  assert.equal(index.findTerm('\0the', 'title').count, documents.filter(({ title }) => title).length);
  assert.equal(index.termsFrom('tit', 'title').next().value[0], 'titl');
  assert.deepEqual([...index.postings(index.findTerm('all'), 3).documents], [0, 1, 2]);
});

test('damaged lines are read or refused, and never lead the kernel out of bounds', async () => {
  const lines = (await mapped(documents.slice(3, 7), 2)).toString();
  let refusals = 0;
  for (let round = 0; round < 60; round++) {
    const at = random.below(lines.length);
    const damage = random.pick(['', '\t', '\n', '\0', 'x', '?'.repeat(1 + random.below(40))]);
    const input = `${lines.slice(0, at)}${damage}${lines.slice(at + random.below(4))}`;
    await runProgram('reducers/text/index', input).catch((error) => {
      assert.equal(error.exitCode, 2, error.stack);
      refusals++;
    });
  }
  assert.ok(refusals > 10);
});

test('a numbering agrees with a list of slots', () => {
  for (let round = 0; round < 200; round++) {
    const runs = Array.from({ length: 8 }, (_, at) => ({
      slot: 3 * at,
      count: random.below(4),
      order: random.below(3),
    }));
    runs.sort((a, b) => a.order - b.order);
    const slotsIn = (list) =>
      [...list].flatMap(({ slot, count }) => Array.from({ length: count }, (_, at) => slot + at));
    const slots = slotsIn(runs);
    const numbering = Numbering.fromStored(new Uint32Array(new Uint8Array(Numbering.of(runs).stored).buffer));
    assert.deepEqual(
      slots.map((_, document) => numbering.slotOf(document)),
      slots,
    );
    const from = random.below(slots.length + 1);
    assert.deepEqual(slotsIn(numbering.runs(from)), slots.slice(from));
    assert.deepEqual(
      [...numbering.numbersOf(4, 9)],
      Array.from({ length: 9 }, (_, at) => slots.indexOf(4 + at)),
    );
  }
});

test('over a thousand updates, segments stay few and a document is merged only a few times', () => {
  const segmentOf = (count) => ({ documents: count, kept: count, textBytes: 1000 * count });
  let segments = [1, 2, 3, 4].map(() => segmentOf(25_000));
  let rewritten = 0;
  for (let update = 0; update < 1000; update++) {
    segments.push(segmentOf(200));
    const { merged, segmentCount } = planMerge(segments);
    const count = merged.reduce((total, { kept }) => total + kept, 0);
    segments = segments.filter((segment) => !merged.includes(segment));
    if (count > 0) segments.push(...Array.from({ length: segmentCount }, () => segmentOf(count / segmentCount)));
    rewritten += count;
    assert.ok(segments.length <= 24, `${segments.length} segments`);
  }
  assert.ok(rewritten <= 6 * 200_000, `${rewritten} documents`);
});
