// The visible text of a web page.
import type { ReaderInput } from '../input/format.ts';
import { HtmlParser } from './html/parser.ts';
import { Blocks } from './markup/blocks.ts';
import { stringsOf } from './markup/strings.ts';

export default async function* readHtml({ path, chunks, listener, onTitle }: ReaderInput): AsyncGenerator<Buffer> {
  const blocks = new Blocks();
  const parser = new HtmlParser(blocks);
  // Held back by one piece, so that a small page goes out as one chunk.
  let text = '';
  for await (const source of stringsOf(chunks)) {
    if (text) yield Buffer.from(text);
    parser.write(source);
    parser.refuseEndlessToken(path);
    text = blocks.take();
  }
  parser.end();

  const { hiddenBy, hasHiddenText, title } = parser.page;
  if (title.text) onTitle?.(title.text);
  if (parser.hasOpenComment || hiddenBy !== undefined) {
    const unclosed = parser.hasOpenComment ? 'a comment' : 'a script or other hidden element';
    listener.warn(`${path} ends within ${unclosed}, so all that follows its start was left out`);
    listener.count('pages that end in hidden text');
  } else if (blocks.length === 0 && hasHiddenText) {
    listener.warn(`${path} has no visible text. If its scripts write the text, save the page from a browser`);
    listener.count('files with no text');
  }
  text += blocks.finish();
  if (text) yield Buffer.from(text);
}
