// Small and awkward inputs, and settings under which Hadoop's local mode gives each of them several tasks.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { scratch } from '../support/command.ts';
import { LOCAL_MODE } from '../support/hadoop.ts';
import { randomSource, randomText } from '../support/random.ts';

export const random = randomSource(1);
export const texts = Array.from({ length: 80 }, () => randomText(random, random.pick([0, 3, 40])));
export const ID = `the "id", it's é $\{x} 100%`;
export const cwd = scratch({
  'lines.txt': `\ufeff${texts.join('\r\n')}\nlone\rCR`,
  'mixed/a.txt': Buffer.from(`\ufeff${texts.join('\n')}`, 'utf16le'),
  'mixed/b.txt': Buffer.from('été\n'.repeat(900), 'latin1'),
  'mixed/c.gz': gzipSync(texts.join('\n')),
  'mixed/d': gzipSync(texts.join('\n'), { level: 0 }),
  'mixed/e.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'),
  'mixed/f': '',
  'mixed/g': 'small\n\nfile',
  'table.tsv': `Title\n${ID}\tbody\n${texts.map((text, index) => `d\\t${index}\t${text}`).join('\n')}`,
  'table.csv': `id,text\n${texts.map((text, index) => `${index},"${text}\nmore"`).join('\n')}`,
  'baskets.csv': texts.map((text) => text.split(/[, ]+/).join(';')).join('\r\n'),
  'sales.csv': `Item,Order\n${texts.flatMap((text, index) => (text.match(/\w+/g) ?? []).map((item) => `${item},${index}\n`)).join('')}`,
  'dirty.jsonl': texts
    .map((text, index) => JSON.stringify({ id: index % 70, text }).slice(index % 9 ? 0 : 1))
    .join('\n'),
  'quoted.csv': `from,to,note\n${texts.map((text, index) => `${index},${index % 9 ? index % 7 : ''},"${text}\nmore"`).join('\n')}`,
  'stop, words.txt': 'café\n1\n',
  'bad node': '#!/bin/sh\necho "cannot load libnode" >&2; exit 3\n',
});
export const options = { cwd, env: LOCAL_MODE };
export const temp = join(scratch(), 'a, b');
export const split = ['--split-size', '3000', '--reducers', '3', '--hadoop-tmp-dir', temp];
