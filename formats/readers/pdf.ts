// The text of a PDF: its lines as they stand on the page, with an empty line between paragraphs and between pages.
import { formatCount, plural } from '../../lib/units.ts';
import type { ReaderInput } from '../input/format.ts';
import { Rejoiner } from './pdf/hyphens.ts';
import { layOut } from './pdf/lines.ts';
import { pagesOf } from './pdf/pages.ts';

/** What a font gives for a glyph whose character it does not name. */
const UNMAPPED = /[\p{Cc}\p{Co}\p{Cs}\ufffd]+/gu;
/** Most files have a few such glyphs, as bullets and in formulas. */
const HARMLESS_UNMAPPED_SHARE = 0.002;
const OCR = 'run OCR on it first, as with: ocrmypdf --force-ocr FILE COPY';

export default async function* readPdf({ path, stored, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const rejoiner = new Rejoiner();
  let [pages, emptyPages, incompletePages, characters, unmapped] = [0, 0, 0, 0, 0];
  function withoutUnmapped(text: string): string {
    characters += text.length;
    return text.replace(UNMAPPED, (run, at) => {
      const isBullet = at === 0 && run.length === 1 && text[1] === ' ';
      if (!isBullet) unmapped += run.length;
      return ' ';
    });
  }

  for await (const { pieces, isIncomplete } of pagesOf(await stored(), path)) {
    const lines = layOut(pieces).map((line) => ({ ...line, text: withoutUnmapped(line.text).trim() }));
    pages++;
    if (isIncomplete) incompletePages++;
    else if (lines.length === 0) emptyPages++;
    const text = rejoiner.add(lines.filter((line) => line.text !== ''));
    if (text) yield Buffer.from(text);
  }
  const rest = rejoiner.finish();
  if (rest) yield Buffer.from(rest);

  const outOf = (count: number) => `${formatCount(count)} of its ${plural(pages, 'page')}`;
  if (emptyPages * 2 >= pages) {
    const where = emptyPages < pages ? ` on ${outOf(emptyPages)}` : '';
    listener.warn(`${path} has no text${where}. If it is a scan, ${OCR}`);
    listener.count('PDF pages with no text', emptyPages);
  }
  if (incompletePages > 0) {
    listener.warn(
      `${path} may have lost text on ${outOf(incompletePages)}, where a font or another part could not be read. Take its text out with pdftotext (and poppler-data) instead`,
    );
    listener.count('PDF pages read in part', incompletePages);
  }
  if (unmapped > characters * HARMLESS_UNMAPPED_SHARE) {
    listener.warn(
      `${path} has fonts that do not map their glyphs to Unicode, so ${formatCount(unmapped)} of its ${plural(characters, 'character')} were left out. To get them, ${OCR}`,
    );
    listener.count('PDF characters with no Unicode', unmapped);
  }
}
