// The text of a Word document: its body, then its footnotes and endnotes.
import { InputError } from '../../lib/errors.ts';
import type { ReaderInput } from '../input/format.ts';
import { Story } from './docx/story.ts';
import { Blocks } from './markup/blocks.ts';
import { xmlEvents } from './xml/events.ts';
import { openZip } from './zip/members.ts';

/** Word on the web writes document2.xml. */
const PARTS = ['document', 'footnotes', 'endnotes'].map((name) => new RegExp(`^/?word/${name}\\d*\\.xml$`, 'i'));

export default async function* readDocx({ path, stored, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const members = await openZip(await stored(), path);
  const parts = PARTS.map((pattern) => members.find(({ name }) => pattern.test(name)));
  if (!parts[0]) {
    throw new InputError(
      `${path} looks like a Word document, but has no word/document.xml. Save it again from Word, or, if it is an archive, name it .zip.`,
    );
  }
  const blocks = new Blocks();
  for (const part of parts) {
    if (!part) continue;
    const story = new Story(blocks);
    for await (const _ of xmlEvents(part.chunks(), `${path}: ${part.name}`, story)) {
      const text = blocks.take();
      if (text) yield Buffer.from(text);
    }
    story.releaseBoxed();
    if (story.hasForeignPart) {
      listener.warn(`${path} includes a part in another format, which was left out. Open it in Word and save it again`);
    }
  }
  if (blocks.length > 0) {
    yield Buffer.from(blocks.finish());
  } else {
    listener.warn(`${path} has no text. If it holds scanned pages, they need OCR`);
    listener.count('files with no text');
  }
}
