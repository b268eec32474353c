// The folder in which every case runs.
import assert from 'node:assert/strict';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT, scratch } from '../support/command.ts';
import { randomEdges } from '../support/graphs.ts';
import { randomSource } from '../support/random.ts';
import { RELEASE } from './release.ts';
import { documents } from './texts.ts';
import { WORD_INPUTS } from './word-corrections.ts';

export const BOOK = join(ROOT, '.cache/moby-dick');
assert.ok(existsSync(BOOK), 'The book is missing. Run: make .cache/moby-dick');

const random = randomSource(14);
const joined = (lines, end = '\n') => lines.map((line) => line + end).join('');
const texts = documents(random, 600);
const text = joined(texts);
const records = texts
  .slice(0, 200)
  .map((text, index) => ({ id: `${['é', 'doc ', 'a,'][index % 3]}${999 - index}`, text }));
const jsonLines = records.map((record) => JSON.stringify(record));
const escaped = (field) => field.replaceAll('\\', '\\\\').replaceAll('\t', '\\t');
const quoted = (field) => `"${field.replaceAll('"', '""')}"`;

/** Without the letters that --fold-accents and Turkish case now treat otherwise. */
const unfolded = (text) => text.replace(/[ßẞøØœŒıIйЙ]|\u064e|\u0306/g, '');

const edges = randomEdges(random, 400, 3000);
const item = () => `${random.pick(['rye ', 'é'])}${Math.floor(25 * random.next() ** 3)}`;
const baskets = Array.from({ length: 800 }, () => Array.from({ length: 1 + random.below(8) }, item));

const anyByte = () => String.fromCharCode(random.pick([0, 1, 9, 13, 32, 97, 98, 127, 128, 255]));
const anyLine = () =>
  'p'.repeat(random.pick([0, 0, 7, 8, 16, 300])) + Array.from({ length: random.below(12) }, anyByte).join('');

export const INPUTS = scratch({
  'scripts.txt': text,
  'unfolded.txt': unfolded(text),
  'unfolded.jsonl': unfolded(joined(jsonLines)),
  ...WORD_INPUTS,
  'scripts.txt.gz': Buffer.concat([gzipSync(joined(texts.slice(0, 300))), gzipSync(joined(texts.slice(300)))]),
  'crlf.txt': `\ufeff${joined(texts, '\r\n')}`,
  'cr.txt': joined(texts, '\r'),
  'unended.txt': 'no line end\nafter the last word',
  'empty.txt': '',
  'picture.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'.padEnd(2000, '\0\0\x01\xfe'), 'latin1'),
  'giant-words.txt': `a ${'x'.repeat(70_000)} b\n${'я'.repeat(40_000)} ${'x'.repeat(70_000)}y\n${'a '.repeat(70_000)}\n`,
  'overlong-word.txt': `${'x'.repeat(2 ** 20 + 100)}\n`,
  'utf16le.txt': Buffer.from(`\ufeff${text}`, 'utf16le'),
  'utf16be.txt': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'windows-1252.txt': Buffer.from('The caf\xe9 isn\x92t na\xefve.\nA \x9cuvre at the CAF\xc9 for \x805\n', 'latin1'),
  'windows-1251.txt': Buffer.from(
    '\xc2\xee\xe4\xe0 \xe8 \xec\xf3\xea\xe0\n\xe2\xee\xe4\xe0 \xf2\xe5\xf7\xb8\xf2\n',
    'latin1',
  ),
  'stray-bytes.txt': Buffer.concat([Buffer.from(text), Buffer.from('caf\xe9 cut\xe2\x82 \xc0\xaf end\xd0', 'latin1')]),
  'any-bytes.bin': Buffer.from(Array.from({ length: 5000 }, anyLine).join('\n'), 'latin1'),
  ...Object.fromEntries(
    texts.slice(0, 40).map((text, index) => [`folder/${['a', 'é b', 'a/c'][index % 3]}/${index}`, text]),
  ),
  'folder/empty': '',
  'folder/packed.gz': gzipSync(texts[50]),
  'folder/_passed-over': 'hidden',
  'records.jsonl': joined([...jsonLines, '{"id":7,"text":null}', '{"id":"a\\tb","text":"caf\\u00e9\\nwheel"}']),
  'records.tsv': joined(records.map(({ id, text }) => `${id}\t${escaped(text)}`)),
  'records.csv': joined(['Body;Key', ...records.map(({ id, text }) => `${quoted(`${text}\nend`)};${id}`)], '\r\n'),
  'broken.jsonl': joined(jsonLines.toSpliced(20, 0, '{"id": ')),
  'repeated.jsonl': joined([...jsonLines, ...jsonLines.slice(5, 9)]),
  'stop.txt': '# Words of no interest\nThe, WHALE; café\nи don’t\n',
  'edges.tsv': joined(edges.map((edge) => edge.join('\t'))),
  'adjacency.txt': 'a b c\nb c\nc a d e\nlone\n',
  'personal.tsv': `hub\t3\n${edges[0][1]}\t1\n`,
  'baskets.csv': joined(baskets.map((items) => items.join(','))),
  'pairs.csv': joined(['order_id,product', ...baskets.flatMap((items, id) => items.map((name) => `${id},${name}`))]),
  'queries.tsv': 'q1\twhite whale\nq2\tthe ivory leg of Ahab\nq3\tunheardof harpoons\n',
  'ranks.tsv': 'chapter-001.txt\t0.7\nchapter-042.txt\t0.2\nchapter-100.txt\t0.1\n',
});

cpSync(BOOK, join(INPUTS, 'book'), { recursive: true });
// The release's own, so that a change to a sample or an example cannot hide a break.
for (const folder of ['data', 'examples']) cpSync(join(RELEASE, folder), join(INPUTS, folder), { recursive: true });

/** Adds large.txt, of about 12 MB, which is well past the size at which a job stops counting as small. */
export function addLargeText() {
  const options = { words: 100, vocabulary: 40_000, englishShare: 0.9 };
  const large = Buffer.from(joined(documents(randomSource(15), 13_500, options)));
  assert.ok(large.length > 10e6 && large.length < 14e6, `large.txt has ${large.length} bytes`);
  writeFileSync(join(INPUTS, 'large.txt'), large);
}
