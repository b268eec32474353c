// The text of an XML file, without its tags and attributes.
import { excerpt } from '../../lib/errors.ts';
import type { ReaderInput } from '../input/format.ts';
import { Blocks } from './markup/blocks.ts';
import { xmlEvents } from './xml/events.ts';
import { VisibleText } from './xml/visible-text.ts';

export default async function* readXml({ path, chunks, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const blocks = new Blocks();
  let unknownEntities = 0;
  const visible = new VisibleText(blocks, (name, line) => {
    if (unknownEntities++ > 0) return;
    listener.warn(
      `${path}, line ${line}: the entity ${excerpt(`&${name};`)} is not defined in this file, and no other is opened. Such entities were left out`,
    );
  });
  for await (const _ of xmlEvents(chunks, path, visible)) {
    const text = blocks.take();
    if (text) yield Buffer.from(text);
  }
  if (blocks.length > 0) yield Buffer.from(blocks.finish());

  if (unknownEntities > 0) listener.count('unknown entities left out', unknownEntities);
  const { root, hasAttributes, wordyAttributeLength } = visible;
  if (root !== 'svg' && (blocks.length === 0 ? hasAttributes : wordyAttributeLength > blocks.length)) {
    listener.warn(
      `${path} has ${blocks.length === 0 ? 'all' : 'most'} of its text in attributes, which are not read. Convert it to CSV, as with pandas.read_xml(FILE).to_csv(…), and name the column with --text-field`,
    );
    listener.count('files with text in attributes');
  }
  if (root === 'mediawiki') {
    listener.warn(
      `${path} is a MediaWiki dump, whose wiki markup was read as words. For clean articles, run WikiExtractor on it and name its output`,
    );
  }
}
