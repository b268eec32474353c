import { join, resolve } from 'node:path';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { unreadable } from '../../lib/errors.ts';
import { text } from '../../lib/options.ts';
import type { Values } from '../../lib/records/groups.ts';
import { LineReader } from '../../lib/records/lines.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import { defineReducer, OUTPUT_FOLDER } from '../../lib/task/program.ts';
import { INDEX_KEY, LINE_BYTES } from '../../search/build/lines.ts';
import { writeSegment } from '../../search/build/segment-writer.ts';
import type { OpenFile } from '../../search/store/paged-file.ts';

export default defineReducer({
  summary: "Writes the files of each of an index's segments.",
  reads: "index-mapper's lines, sorted by their first three fields",
  writes: 'segment TAB bytes TAB kind of file TAB base64, segment TAB facts TAB json, and the lines about the index',
  options: { listing: text('FILE', 'Lines that describe the input, to pass on') },

  reduce({ out }, { listing }) {
    const folder = process.env[OUTPUT_FOLDER];
    return (values) => {
      const key = values.key.toString();
      if (key === INDEX_KEY) return passDescription(values, listing, out);
      const facts = writeSegment(values, (kind) =>
        folder ? inFolder(folder, key, kind, out) : asLines(key, kind, out),
      );
      out.text(key).text('facts').text(JSON.stringify(facts)).endLine();
    };
  },
});

function passDescription(values: Values, listing: string | undefined, out: RecordWriter): void {
  while (values.next()) out.field(values.line).endLine();
  if (listing === undefined) return;
  try {
    for (const lines = new LineReader(readFile(listing)); lines.next(); ) out.field(lines.line).endLine();
  } catch (error) {
    throw unreadable(listing, error);
  }
}

/** A later attempt starts only when the earlier one has ended, so it may use the same name. */
function inFolder(folder: string, segment: string, kind: string, out: RecordWriter): OpenFile {
  const path = resolve(join(folder, `segment-${Number(segment)}.${kind}`));
  out.text(segment).text('path').text(kind).text(path).endLine();
  return new FileWriter(path);
}

/** On Hadoop and in a pipe, lines are the only way out. */
function asLines(segment: string, kind: string, out: RecordWriter): OpenFile {
  const bytes = new Span();
  return {
    write(chunk) {
      for (let start = 0; start === 0 || start < chunk.length; start += LINE_BYTES) {
        bytes.clear();
        bytes.appendChunk(chunk.subarray(start, start + LINE_BYTES));
        out.text(segment).text('bytes').text(kind).base64(bytes).endLine();
      }
    },
    close() {},
  };
}
