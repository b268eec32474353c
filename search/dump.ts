import { escapeField } from '../lib/records/escape.ts';
import { KIB } from '../lib/units.ts';
import type { Index } from './store/reader.ts';

const MOST_REMEMBERED_IDS = 1_000_000;

/** `term TAB df TAB documents`, with the ids joined by commas. A comma inside an id is written `\,`. */
export function* dumpIndex(index: Index): Generator<Buffer> {
  // A fault found halfway would leave a dump that looks whole.
  index.verify();
  const ids: string[] = new Array(Math.min(index.manifest.documents, MOST_REMEMBERED_IDS));
  let text = '';
  for (const [term, entry] of index.terms()) {
    let before = `${escapeField(term)}\t${entry.count}\t`;
    for (const document of index.postings(entry).documents) {
      const id = ids[document] ?? escapeField(index.id(document)).replaceAll(',', '\\,');
      if (document < ids.length) ids[document] = id;
      text += before + id;
      before = ',';
      if (text.length < 64 * KIB) continue;
      yield Buffer.from(text);
      text = '';
    }
    text += '\n';
  }
  yield Buffer.from(text);
}
