// What a mapper reads under Hadoop, as the same pieces that it would read locally.

import { discard, peek } from '../../formats/input/chunks.ts';
import { canCut, isCutAtLines } from '../../formats/input/cuts.ts';
import { SizedParts } from '../../formats/input/sized-parts.ts';
import { HEAD_BYTES } from '../../formats/input/sniff.ts';
import { readDescriptor } from '../../lib/bytes/files.ts';
import { hasHadoopCodec, isUri, splitUri } from '../../lib/hadoop-words.ts';
import type { Cut, Piece } from '../../lib/task/piece.ts';
import { fetchFiles, fetchUnpacked, withHead } from './fetch.ts';
import type { TableEntry } from './input-table.ts';

const BOM = Buffer.from('\ufeff');

export interface HadoopSplit {
  description: string;
  pieces: AsyncIterable<Piece>;
}

export function findSplit(table: TableEntry[], cut: Cut): HadoopSplit {
  const { mapreduce_map_input_file: uri = '', mapreduce_map_input_start, mapreduce_map_input_length } = process.env;
  const folder = uri.slice(0, uri.lastIndexOf('/') + 1);
  const locate = (stored: string) => (isUri(stored) ? stored : folder + stored);
  const whole = table.filter(({ marker }) => marker === '');
  const entry =
    whole.find(({ stored }) => locate(stored) === uri) ?? whole.find(({ stored }) => isSameFile(locate(stored), uri));
  if (entry) {
    const start = Number(mapreduce_map_input_start);
    const description = `${entry.file.path} (bytes ${start} to ${start + Number(mapreduce_map_input_length)})`;
    return { description, pieces: splitPieces(entry, uri, start, cut) };
  }
  const pack = table.filter(({ marker }) => folder + marker === uri);
  if (pack.length === 0 && table.length > 0)
    throw new Error(`Hadoop gave this task ${uri}, which is no input of the job`);
  const more = pack.length > 1 ? ` and ${pack.length - 1} more files` : '';
  return { description: (pack[0]?.file.path ?? 'none') + more, pieces: packPieces(pack, locate) };
}

/** Hadoop fills in the host and the port that the user left out. */
function isSameFile(given: string, qualified: string): boolean {
  const [a, b] = [splitUri(given), splitUri(qualified)];
  return a.path === b.path && a.scheme === b.scheme && b.authority.toLowerCase().startsWith(a.authority.toLowerCase());
}

async function* splitPieces({ file }: TableEntry, uri: string, start: number, cut: Cut): AsyncGenerator<Piece> {
  const opened = await peek(fetchFiles([uri]), HEAD_BYTES);
  const head = Buffer.from(opened.head);
  await discard(opened.chunks);

  const fromStart = () => withHead(head, () => fetchFiles([uri]));

  function* bytes(): Generator<Buffer> {
    // Hadoop has removed it.
    if (start === 0 && head.subarray(0, BOM.length).equals(BOM)) yield BOM;
    yield* readDescriptor(0);
  }

  if (isCutAtLines(cut) && canCut(head, file, cut))
    yield { file, start, isPartial: true, startsAfterLine: start > 0, bytes, fromStart };
  // Hadoop has split what cannot be split, so the first task reads all of it and the others nothing.
  else if (start === 0) yield { file, start, isPartial: false, bytes: fromStart, fromStart };
  // Hadoop fails a task that leaves input unread.
  for (const _ of readDescriptor(0));
}

async function* packPieces(pack: TableEntry[], locate: (stored: string) => string): AsyncGenerator<Piece> {
  const stored = pack.map((entry) => entry.stored).filter((name, at, all) => isUri(name) || name !== all[at - 1]);
  const uris = stored.map(locate);
  // A lone file needs no size, and the size of a script's standard input is not known when the script is printed.
  if (pack.length === 1) {
    const [{ file }] = pack;
    const stream = hasHadoopCodec(file.path) ? fetchUnpacked(uris[0], file.path) : fetchFiles(uris);
    yield { file, start: 0, isPartial: false, bytes: () => stream, fromStart: () => stream };
    return;
  }
  const changed = () =>
    new Error(`${pack[0].file.path}, or a file after it, has changed its size since the job was planned`);
  const files = new SizedParts(fetchFiles(uris), changed);
  const bytes = () => files.read();
  for (const { file, size } of pack) {
    await files.begin(size);
    yield { file, start: 0, isPartial: false, bytes, fromStart: bytes };
  }
  const excess = await files.take(1);
  await files.close();
  if (excess.length > 0) throw changed();
}
