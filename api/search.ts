import { readValues } from '../lib/options.ts';
import type { SearchIndex } from '../lib/public-types.ts';
import { searchOptions } from '../search/options.ts';
import { parseQuery } from '../search/query.ts';
import { Searcher } from '../search/searcher.ts';
import { Index } from '../search/store/reader.ts';

export async function openSearchIndex(folder: string): Promise<SearchIndex> {
  const index = new Index(folder);
  const searcher = await Searcher.open(index, readValues(searchOptions, {}));
  return {
    search: (query, options = {}) =>
      searcher.with(readValues(searchOptions, { ...options })).search(parseQuery(query, searcher.analyzer)).hits,
    close: () => index.close(),
  };
}
