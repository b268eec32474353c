// Baskets as the mappers get them, read in this process.
import { readBaskets, readPairs } from '../../formats/baskets/read.ts';
import { stdinPiece } from '../../lib/task/piece.ts';
import { DIST } from './command.ts';

process.env.millrace_reader_folder = DIST;

/** Each basket is its items joined by `+`, and each pair is `id=item`. */
export async function basketsIn(content, options = {}, name = 'file') {
  const [baskets, warnings, notes] = [[], [], []];
  const bytes = () => [Buffer.from(content)];
  const piece = { ...stdinPiece(), file: { index: 0, id: name, path: name, isNamed: true }, bytes, fromStart: bytes };
  const reporter = { warn: (text) => warnings.push(text), note: (text) => notes.push(text), count() {} };
  const task = { pieces: [piece], reporter };
  if (options.baskets === 'pairs') await readPairs(task, options, (id, item) => baskets.push(`${id}=${item}`));
  else await readBaskets(task, options, (row) => baskets.push(row.strings().filter(Boolean).join('+')));
  return { baskets, warnings: warnings.join('\n'), notes: notes.join('\n') };
}
