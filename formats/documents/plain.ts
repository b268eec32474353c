// Documents in plain text. They are passed on as they arrive, so their size is not limited by memory.
import { LF } from '../../lib/bytes/span.ts';
import { nameOf, suffixOf } from '../input/recognise.ts';
import { skipWhiteSpace } from '../input/record-lines.ts';
import { MARKDOWN_SUFFIX, markdownTitle } from '../markdown/title.ts';
import { asTitle, type Form } from './form.ts';

const LINE_END = Buffer.of(LF);
const TITLE_WITHIN = 8192;

export const readFileDocument: Form = async ({ piece, text }, sink) => {
  sink.begin(piece.file.id);
  if (sink.title && MARKDOWN_SUFFIX.test(suffixOf(nameOf(piece.file)))) {
    sink.title(asTitle(markdownTitle(text.head().slice(0, TITLE_WITHIN))));
  }
  for await (const chunk of text.chunks) {
    if (sink.ignoresText) break;
    sink.text(chunk, 0, chunk.length);
  }
  sink.end();
  return undefined;
};

/** A blank line keeps its number but is no document. */
export const readLineDocuments: Form = async ({ text, numberedId }, sink) => {
  let lineCount = 0;
  let isOpen = false;
  for await (const chunk of text.chunks) {
    for (let start = 0; start < chunk.length; ) {
      const lineEnd = chunk.indexOf(LF, start);
      const end = lineEnd < 0 ? chunk.length : lineEnd;
      if (!isOpen) start = skipWhiteSpace(chunk, start, end);
      if (!isOpen && start < end) {
        sink.begin(numberedId(lineCount));
        isOpen = true;
      }
      if (isOpen) sink.text(chunk, start, end);
      if (lineEnd < 0) break;
      if (isOpen) sink.end();
      isOpen = false;
      lineCount++;
      start = end + 1;
    }
  }
  if (isOpen) sink.end();
  return { lines: lineCount, numbers: lineCount };
};

/** A paragraph is a run of lines that are not blank. */
export const readParagraphDocuments: Form = async ({ text, numberedId }, sink) => {
  let [lines, numbers] = [0, 0];
  let isOpen = false;
  let isLineBlank = true;
  for await (const chunk of text.chunks) {
    for (let start = 0; start < chunk.length; ) {
      const lineEnd = chunk.indexOf(LF, start);
      const end = lineEnd < 0 ? chunk.length : lineEnd;
      if (isLineBlank) start = skipWhiteSpace(chunk, start, end);
      if (isLineBlank && start < end) {
        if (isOpen) sink.text(LINE_END, 0, 1);
        else sink.begin(numberedId(numbers++));
        isOpen = true;
        isLineBlank = false;
      }
      if (start < end) sink.text(chunk, start, end);
      if (lineEnd < 0) break;
      if (isLineBlank && isOpen) sink.end();
      isOpen &&= !isLineBlank;
      isLineBlank = true;
      lines++;
      start = end + 1;
    }
  }
  if (isOpen) sink.end();
  return { lines, numbers };
};
