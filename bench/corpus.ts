// The benchmark's inputs, made once from the GCIDE dictionary and kept in the cache.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { DATA, MILLRACE, sh } from './shell.ts';

export const BOOK = '.cache/moby-dick';

/** Each copy of the dictionary is cut differently, so that no document repeats. */
const WORDS_PER_DOCUMENT = [190, 215, 240];

export async function cached(name: string, make: (path: string) => unknown): Promise<string> {
  const path = `${DATA}/${name}`;
  if (!existsSync(path)) {
    await make(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
  return path;
}

/** Its three bytes outside ASCII become spaces, so that every peer reads the same words. */
function dictionary(): Promise<string> {
  return cached('gcide.txt', async (path) => {
    const download = 'apt-get download dict-gcide';
    await sh(`cd ${DATA}; ${download} || { apt-get update && ${download}; }; dpkg-deb -x dict-gcide*.deb gcide`);
    const text = gunzipSync(readFileSync(`${DATA}/gcide/usr/share/dictd/gcide.dict.dz`));
    writeFileSync(
      path,
      text.map((byte) => (byte < 0x80 ? byte : 0x20)),
    );
    await sh(`rm -r ${DATA}/gcide ${DATA}/dict-gcide*.deb`);
  });
}

/** About 100 MB of English, one document a line. */
export function english(): Promise<string> {
  return cached('english.txt', async (path) => {
    const words = readFileSync(await dictionary(), 'latin1')
      .trim()
      .split(/\s+/);
    const lines = WORDS_PER_DOCUMENT.flatMap((length) =>
      Array.from({ length: Math.ceil(words.length / length) }, (_, index) =>
        words.slice(index * length, (index + 1) * length).join(' '),
      ),
    );
    writeFileSync(path, `${lines.join('\n')}\n`);
  });
}

export async function tenTimes(source: string): Promise<string> {
  return cached(`10x-${source.split('/').at(-1)}`, (path) => sh(`for _ in {1..10}; do cat ${source}; done > ${path}`));
}

/** `shuf` draws on the corpus for its randomness, so every machine gets the same order. */
async function shuffled(name: string, command: string): Promise<string> {
  const seed = await english();
  return cached(name, (path) => sh(`{ ${command}; } | shuf --random-source=<(gzip -1n < ${seed}) > ${path}`));
}

/** About 300 MB of distinct lines, such as a shuffle meets. */
export async function shuffledRows(): Promise<string> {
  return shuffled('rows.tsv', `${MILLRACE} tfidf --quiet ${await english()}`);
}

/** About 300 MB of prose lines, with long shared prefixes and many repeats. */
export async function shuffledProse(): Promise<string> {
  return shuffled('prose.txt', `for _ in {1..8}; do cat ${await dictionary()}; echo; done`);
}
