// Files of `<doc>` records, as JSON lines with `id`, `text` and whatever else the records say of themselves.
import type { ReaderInput } from '../input/format.ts';
import { fieldsOf } from './doc-records/fields.ts';
import { recordBatches } from './doc-records/split.ts';

export default async function* readDocRecords(input: ReaderInput): AsyncGenerator<Buffer> {
  // In a collection with titles, some records have none.
  const wantsTitle = input.fields?.some((field) => field.toLowerCase() === 'title');
  for await (const records of recordBatches(input)) {
    let lines = '';
    for (const record of records) {
      const fields = fieldsOf(record);
      if (wantsTitle) fields.title ??= '';
      lines += `${JSON.stringify(fields)}\n`;
    }
    if (lines) yield Buffer.from(lines);
  }
}
