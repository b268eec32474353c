import { join } from 'node:path';
import { readValues } from '../../lib/options.ts';
import { searchOptions } from '../../search/options.ts';
import { Searcher } from '../../search/searcher.ts';
import { Index } from '../../search/store/reader.ts';
import { finish } from '../../search/work.ts';
import { output, scratch } from './command.ts';

/** The folder of a new index. Documents are lines of text, or objects with `text` and `title`. */
export function indexOf(documents, options = '') {
  const isText = typeof documents[0] === 'string';
  const name = isText ? 'corpus.txt' : 'corpus.jsonl';
  const lines = isText ? documents : documents.map((document, id) => JSON.stringify({ id: String(id), ...document }));
  const cwd = scratch({ [name]: `${lines.join('\n')}\n` });
  output(`index ${name} -o index ${options}`, { cwd });
  return join(cwd, 'index');
}

/** Searches in this process, with no pauses. */
export async function searching(folder) {
  const index = new Index(folder);
  const defaults = readValues(searchOptions, { top: 1000 });
  const searcher = await Searcher.open(index, defaults);
  const withSettings = (settings) => searcher.with({ ...defaults, ...settings });
  const read = (text, settings) => finish(withSettings(settings).read(text));
  const hitsOf = (query, settings) => finish(withSettings(settings).search(query)).hits;
  const hits = (text, settings) => hitsOf(read(text, settings), settings);
  const ranked = (text, settings) => hits(text, settings).map(({ doc }) => Number(doc));
  const found = (text, settings) => ranked(text, settings).sort((a, b) => a - b);
  return { index, searcher, read, hitsOf, hits, ranked, found };
}
