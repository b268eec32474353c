// How a task reads each kind of source.
import { documentOptions } from '../../formats/documents/form.ts';
import { readTableRows } from '../../formats/documents/objects.ts';
import { lineIdOptions, readDocuments } from '../../formats/documents/read.ts';
import { rawLines } from '../../formats/input/raw-bytes.ts';
import { readText } from '../../formats/input/read-text.ts';
import { LONGEST_RECORD_BYTES, readTextLines } from '../../formats/input/record-lines.ts';
import { Span } from '../../lib/bytes/span.ts';
import type { CellType } from '../../lib/dataset-types.ts';
import { BadText, excerpt } from '../../lib/errors.ts';
import type { Values } from '../../lib/options.ts';
import { LineBatcher } from '../../lib/records/line-batches.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { formatSize } from '../../lib/units.ts';
import { ROW_READERS } from './built-in-rows.ts';
import type { Source } from './graph.ts';

export const sourceOptions = { ...documentOptions, ...lineIdOptions };

export interface Feed {
  task: MapTask;
  options: Values<typeof sourceOptions> & { pace(): Promise<void> };
  push(item: unknown): void;
}

export type SourceReader = (feed: Feed) => Promise<void>;

/** The lines that an earlier stage wrote. */
export function storedReader(parse: (line: string) => unknown = JSON.parse): SourceReader {
  return async ({ task, options, push }) => {
    const batcher = new LineBatcher();
    for await (const chunk of rawLines(task.pieces)) {
      for (const batch of batcher.batchesOf(chunk)) {
        for (const line of batch.toString('utf8', 0, batch.length - 1).split('\n')) push(parse(line));
      }
      await options.pace();
    }
  };
}

const readLines: SourceReader = async ({ task, options, push }) => {
  for await (const piece of task.pieces) {
    await readText(piece, task.reporter, { ...options, wants: 'lines' }, (text) =>
      readTextLines(text, (line) => push(line.toString())),
    );
  }
};

const readTextDocuments: SourceReader = ({ task, options, push }) => {
  const text = new Span();
  let id = '';
  return readDocuments(task, options, {
    begin(given) {
      id = given;
      text.clear();
    },
    text(bytes, start, end) {
      text.appendChunk(bytes.subarray(start, end));
      if (text.length <= LONGEST_RECORD_BYTES) return;
      const limit = formatSize(LONGEST_RECORD_BYTES);
      throw new BadText(`the document ${excerpt(id)} is longer than ${limit}. Read it with docs: 'paragraphs'.`);
    },
    end: () => push({ id, text: text.toString().replace(/\r$/, '') }),
  });
};

export function readerOf({ name, options, items = [] }: Source): SourceReader {
  if (name === 'lines') return readLines;
  if (name === 'documents') return readTextDocuments;
  if (name === 'table') return (feed) => readTableRows(feed, (options.types ?? {}) as Record<string, CellType>);
  if (name !== 'from') return storedReader(ROW_READERS[name as keyof typeof ROW_READERS]);
  // Its input has no files, and so exactly one task. Each task gets copies, which it may change.
  return async ({ push }) => {
    for (const item of items) push(structuredClone(item));
  };
}
