import { readValues } from '../lib/options.ts';
import type { SearchIndex, SearchOptions } from '../lib/public-types.ts';
import { searchOptions } from '../search/options.ts';
import { documentNamed } from '../search/query/feedback.ts';
import { Searcher } from '../search/searcher.ts';
import { Index } from '../search/store/reader.ts';
import { finish } from '../search/work.ts';

export async function openSearchIndex(folder: string): Promise<SearchIndex> {
  const index = new Index(folder);
  const settingsOf = (options?: SearchOptions) => readValues(searchOptions, { ...options });
  const shared = await Searcher.open(index, settingsOf());
  function prepare(text: string, options?: SearchOptions) {
    const searcher = shared.with(settingsOf(options));
    return { searcher, query: finish(searcher.read(text, { hasOperators: options?.operators })) };
  }
  return {
    search(text, options) {
      const { searcher, query } = prepare(text, options);
      return finish(searcher.search(query)).hits;
    },
    count(text, options) {
      const { searcher, query } = prepare(text, options);
      return finish(searcher.count(query));
    },
    like(doc, options) {
      const searcher = shared.with(settingsOf(options));
      return finish(searcher.search(finish(searcher.like(documentNamed(index, String(doc)))))).hits;
    },
    suggest: (text) => finish(shared.suggest(prepare(text).query)),
    complete: (text, options) => finish(shared.completions(text, settingsOf(options).top)),
    close: () => index.close(),
  };
}
