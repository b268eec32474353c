// Opens an index for the server, and again whenever it or its ranks have changed.
import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../lib/errors.ts';
import { plural } from '../../lib/units.ts';
import { readBoosts } from '../ranks.ts';
import { MANIFEST } from '../store/files.ts';
import { Index } from '../store/reader.ts';
import { SearchApi } from './api.ts';
import { Latest } from './latest.ts';

export function followIndex(
  folder: string,
  { ranks, 'rank-weight': weight }: { ranks?: string; 'rank-weight': number },
  say: (message: string) => void,
): Promise<Latest<SearchApi>> {
  if (ranks && (ranks === '-' || statSync(ranks, { throwIfNoEntry: false })?.isFIFO()))
    throw new InputError('--ranks is read again when the index changes, so it cannot be a pipe. Save it to a file.');
  const listener = { warn: (message: string) => say(`warning: ${message}`), count() {} };
  return Latest.open({
    // Every build and every update ends by putting a new manifest in place.
    paths: [join(folder, MANIFEST), ...(ranks ? [ranks] : [])],
    async open() {
      const index = new Index(folder);
      try {
        const boosts = ranks ? await readBoosts(ranks, weight, index, listener) : undefined;
        return await SearchApi.open(basename(resolve(folder)), index, boosts);
      } catch (error) {
        index.close();
        throw error;
      }
    },
    onChange: (api) => say(`opened the index again: ${plural(api.describe().documents, 'document')}`),
    onFailure: (message) => listener.warn(`${message} Until then, answers come from what was opened before`),
  });
}
