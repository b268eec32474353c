// Documents in plain text. They are passed on as they arrive, so their size is not limited by memory.
import { LF } from '../../lib/bytes/span.ts';
import { skipWhiteSpace } from '../input/record-lines.ts';
import type { Form } from './form.ts';

export const readFileDocument: Form = async ({ piece, text }, sink) => {
  sink.begin(piece.file.id);
  for await (const chunk of text.chunks) {
    if (sink.ignoresText) break;
    sink.text(chunk, 0, chunk.length);
  }
  sink.end();
  return undefined;
};

/** A blank line keeps its number but is no document. */
export const readLineDocuments: Form = async ({ text, lineId }, sink) => {
  let lineCount = 0;
  let isOpen = false;
  for await (const chunk of text.chunks) {
    for (let start = 0; start < chunk.length; ) {
      const lineEnd = chunk.indexOf(LF, start);
      const end = lineEnd < 0 ? chunk.length : lineEnd;
      if (!isOpen) start = skipWhiteSpace(chunk, start, end);
      if (!isOpen && start < end) {
        sink.begin(lineId(lineCount));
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
  return lineCount;
};
