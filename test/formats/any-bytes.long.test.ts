// Whatever bytes a parser is given, it ends in a result or in an error that is meant for users.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readPersonalFile } from '../../formats/graphs/personal.ts';
import { readWordList } from '../../formats/input/personal-files.ts';
import { readValues } from '../../lib/options.ts';
import { stdinPiece } from '../../lib/task/piece.ts';
import items from '../../mappers/baskets/items.ts';
import pairs from '../../mappers/baskets/pairs.ts';
import edges from '../../mappers/graph/edges.ts';
import postings from '../../mappers/text/postings.ts';
import { dumpIndex } from '../../search/dump.ts';
import { searchOptions } from '../../search/options.ts';
import { listedQueries } from '../../search/queries.ts';
import { readBoosts } from '../../search/ranks.ts';
import { Searcher } from '../../search/searcher.ts';
import { SearchApi } from '../../search/server/api.ts';
import { Parameters } from '../../search/server/parameters.ts';
import { Index } from '../../search/store/reader.ts';
import { finish } from '../../search/work.ts';
import { parseStreamingArguments } from '../../streaming/job/arguments.ts';
import { readJob } from '../../streaming/job/job.ts';
import { ROOT, scratch } from '../support/command.ts';
import { chunkSizes, inChunks } from '../support/random.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const TOKENS = [
  '\n',
  '\n',
  '\r',
  '\t',
  ',',
  ';',
  ' ',
  '"',
  '""',
  '\\',
  '{',
  '}',
  '[',
  ']',
  ':',
  '#',
  '-',
  '\0',
  '\u00a0',
  '\ufeff',
  'é',
  '日',
  '😀',
  '1',
  '0,5',
  '1e999',
  'a',
  'id',
  'text',
  '"id"',
  '"text"',
  'source',
  'target',
  'order',
  'item',
  'rank',
  'sep=',
  'null',
  '__proto__',
];
const texts = fc.array(fc.constantFrom(...TOKENS), { maxLength: 60, size: 'max' }).map((tokens) => tokens.join(''));
const starts = fc.constantFrom('', '', 'id,text\n', 'a\tb\n', '{"id":1,"text":');
const plain = fc.tuple(starts, texts).map((parts) => Buffer.from(parts.join('')));
const contents = fc.oneof(
  { weight: 5, arbitrary: plain },
  fc.uint8Array({ maxLength: 200 }).map(Buffer.from),
  texts.map((text) => Buffer.from(`\ufeff${text}`, 'utf16le').subarray(0, text.length + 3)),
  fc.tuple(plain, fc.nat(60), fc.nat(60)).map(([bytes, cut, flip]) =>
    gzipSync(bytes)
      .map((byte, at) => (at === flip ? ~byte : byte))
      .subarray(0, cut + 9),
  ),
);
const reporter = { note() {}, warn() {}, count() {}, flush() {}, status() {} };

async function isHandled(read, isMeant = (error) => error.exitCode === 2) {
  try {
    await read();
  } catch (error) {
    if (!isMeant(error)) throw error;
    assert.doesNotMatch(error.message, /undefined|\[object|NaN/);
  }
}

for (const [name, mapper, argumentLists] of [
  [
    'documents',
    postings,
    ['--docs=lines', '--docs=tsv', '--docs=csv', '--docs=jsonl', '--docs=csv --id-field=1 --text-field=2'],
  ],
  ['graphs', edges, ['--undirected', '--weighted', '--graph=adjacency', '--multiline']],
  ['baskets', items, ['--header=no', '--multiline']],
  ['pairs', pairs, ['--header=no', '--header=yes', '--id-field=id']],
]) {
  test(`any bytes as ${name}`, { timeout: 600_000 }, async () => {
    const extras = fc.subarray(['--skip-bad-records', '--encoding=shift_jis']);
    const property = fc.asyncProperty(
      contents,
      chunkSizes,
      fc.constantFrom(...argumentLists),
      extras,
      (content, sizes, args, more) => {
        const bytes = () => inChunks(content, sizes);
        const host = { args: [...args.split(' '), ...more], reporter, memoryBytes: 2 ** 16, output() {} };
        return isHandled(() => mapper.run([{ ...stdinPiece(), bytes, fromStart: bytes }], host));
      },
    );
    await fc.assert(property, { numRuns: 2 * RUNS });
  });
}

const STORED = join(ROOT, 'test/search/format-1');

test('any bytes as stop words, queries, ranks or personal nodes', { timeout: 600_000 }, async () => {
  const [folder, index] = [scratch(), new Index(STORED)];
  const property = fc.asyncProperty(contents, fc.constantFrom('list', 'list.csv'), async (content, name) => {
    const path = join(folder, name);
    writeFileSync(path, content);
    for (const read of [readWordList, listedQueries, readPersonalFile]) await isHandled(() => read(path, reporter));
    await isHandled(() => readBoosts(path, 1, index, reporter));
  });
  await fc.assert(property, { numRuns: RUNS });
});

test('any text as a query, and any words as streaming options', { timeout: 600_000 }, async () => {
  const api = await SearchApi.open('trial', new Index(STORED));
  const input = join(scratch({ f: 'a' }), 'f');
  const options = fc.constantFrom(
    '-D',
    '-input',
    '-mapper',
    '-files',
    '-cmdenv',
    '-numReduceTasks',
    '-conf',
    '-io',
    '-Dmapred.text.key.partitioner.options=-k',
  );
  const property = fc.asyncProperty(texts, fc.array(fc.tuple(options, texts), { maxLength: 2 }), (q, given) => {
    assert.equal(finish(api.search(new Parameters({ q, complete: '1' }))).query, q);
    // No argument of a real process holds a zero byte.
    const words = ['-input', input, '-mapper', 'cat', ...given.flat().map((word) => word.replaceAll('\0', '*'))];
    return isHandled(
      () => readJob(parseStreamingArguments(words, {}, () => {}).args, () => {}),
      ({ exitCode }) => exitCode === 1 || exitCode === 5,
    );
  });
  await fc.assert(property, { numRuns: RUNS });
});

async function useIndex(folder) {
  const index = new Index(folder);
  try {
    const searcher = await Searcher.open(index, readValues(searchOptions, { model: 'cosine' }));
    const terms = Array.from(index.terms(), ([term]) => term).join(' ');
    return JSON.stringify([
      finish(searcher.search(finish(searcher.read(terms)))),
      Array.from(dumpIndex(index), String),
    ]);
  } finally {
    index.close();
  }
}

test('an index with any bytes changed gives the right result or a clear error', { timeout: 600_000 }, async () => {
  const [folder, expected] = [scratch(), await useIndex(STORED)];
  const damage = [fc.constantFrom(...readdirSync(STORED)), fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })];
  const property = fc.asyncProperty(...damage, (name, place, removed, added) => {
    cpSync(STORED, folder, { recursive: true });
    const bytes = readFileSync(join(folder, name));
    const at = place % (bytes.length + 1);
    writeFileSync(join(folder, name), Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]));
    return isHandled(async () => assert.equal(await useIndex(folder), expected));
  });
  await fc.assert(property, { numRuns: RUNS });
});

test('a manifest with a right checksum and any content gives a result or a clear error', {
  timeout: 600_000,
}, async () => {
  const folder = scratch();
  cpSync(STORED, folder, { recursive: true });
  const paths = fc.constantFrom(
    'version',
    'documents',
    'terms',
    'words',
    'analyzer',
    'analyzer.stopWords',
    'analyzer.language',
    'analyzer.tokens',
    'files',
    'files.ids',
    'files.ids.bytes',
  );
  const property = fc.asyncProperty(
    paths,
    fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer(), fc.nat(9)),
    (path, value) => {
      const { checksum: _, ...manifest } = JSON.parse(readFileSync(join(STORED, 'index.json'), 'utf8'));
      const names = path.split('.');
      names.slice(0, -1).reduce((part, name) => part[name], manifest)[names.at(-1)] = value;
      writeFileSync(
        join(folder, 'index.json'),
        JSON.stringify({ ...manifest, checksum: crc32(JSON.stringify(manifest)) }),
      );
      return isHandled(() => useIndex(folder));
    },
  );
  await fc.assert(property, { numRuns: RUNS });
});
