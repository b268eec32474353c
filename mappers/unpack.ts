import { damageHandler } from '../formats/input/read-text.ts';
import { recognisePiece, textOf } from '../formats/input/text.ts';
import { treatmentOf } from '../formats/input/treatment.ts';
import { text } from '../lib/options.ts';
import type { Reading } from '../lib/task/piece.ts';
import { defineMapper } from '../lib/task/program.ts';

export default defineMapper({
  summary: 'Undoes compression, and with --reading turns a format that has a reader into text, JSON lines or CSV.',
  reads: 'any files',
  writes: 'their content',
  options: { reading: text('JSON', 'How a job wants its files, such as {"wants":"prose"} or {"wants":"table"}') },

  async map({ pieces, out, reporter }, options) {
    const reading: Reading | undefined = options.reading && JSON.parse(options.reading);
    const onDamage = damageHandler(reading ?? {}, reporter);
    for await (const piece of pieces) {
      const found = await recognisePiece(piece, { ...reading, onDamage });
      const isConverted = reading && found.format?.reader && treatmentOf(found.format, reading) === 'read';
      const content = isConverted ? await textOf(piece, found, reporter, { ...reading, onDamage }) : found;
      for await (const chunk of content?.chunks ?? []) out.verbatim(chunk);
    }
  },
});
