import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { DocumentStore, writeSettings } from '../../algorithms/postings/index-stream.ts';
import { Inverter } from '../../algorithms/postings/inverter.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { createAnalyzer, settingsFor } from '../../algorithms/text/words.ts';
import { Census } from '../../formats/documents/census.ts';
import { documentOptions } from '../../formats/documents/form.ts';
import { lineIdOptions, readDocuments } from '../../formats/documents/read.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: 'Inverts documents under their numbers in input order, and passes on their ids and text.',
  reads: 'documents, by default one a line',
  writes: `${POSTINGS_LINE}, and lines for the index writer, which start with a space`,
  options: { ...documentOptions, ...lineIdOptions, ...wordOptions },

  async map(task, options) {
    const settings = await settingsFor(options, task.reporter);
    writeSettings(task.out, settings);
    const census = options.census === undefined ? undefined : new Census(options.census);
    let first: number | undefined;
    let count = 0;
    const inverter = new Inverter(task, await createAnalyzer(settings), 'brief');
    const store = new DocumentStore(task.out, () => first ?? 0);

    await readDocuments(task, options, {
      beginPiece(piece) {
        first ??= census?.documentsBefore(piece) ?? 0;
        inverter.beginPiece(piece);
      },
      begin(id) {
        inverter.begin(String((first ?? 0) + count++));
        store.begin(id);
      },
      text(bytes, start, end) {
        inverter.text(bytes, start, end);
        store.text(bytes, start, end);
      },
      end() {
        inverter.end();
        store.end();
      },
    });
    inverter.finish();
    store.flush();
  },
});
