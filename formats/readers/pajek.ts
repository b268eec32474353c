// Pajek's networks. The first pass gathers the labels, and what kinds of edges there are.
import { excerpt, InputError } from '../../lib/errors.ts';
import { formatCount, plural } from '../../lib/units.ts';
import type { ReaderInput, StoredFile } from '../input/format.ts';
import { Labels, MOST_LABELLED_NODES } from './graph/labels.ts';
import { chunksOf, contentLines, faultAt, type Line, RecordWriter } from './graph/records.ts';

const LINK_SECTIONS = ['arcs', 'edges', 'arcslist', 'edgeslist', 'matrix'];
/** In a project file these follow the network, each with a `*Vertices` line of its own. */
const OTHER_PARTS = ['partition', 'vector', 'permutation', 'cluster', 'hierarchy'];

interface SectionLine extends Line {
  section: string;
  isHeading: boolean;
}

const isNumber = (cell = '') => cell !== '' && !Number.isNaN(Number(cell));

/** The lines of the network itself. */
async function* sectionLines(file: StoredFile, path: string): AsyncGenerator<SectionLine[]> {
  let section = '';
  let isAside = false;
  for await (const lines of contentLines(chunksOf(file), path)) {
    yield lines.flatMap(({ text, number }) => {
      const heading = /^\*(\w*)/.exec(text)?.[1].toLowerCase();
      section = heading ?? section;
      isAside = OTHER_PARTS.includes(section) || (isAside && section !== 'network');
      if (isAside || section === 'network' || section === '') return [];
      if (section !== 'vertices' && !LINK_SECTIONS.includes(section))
        throw faultAt(path, number, `the section ${excerpt(text)} is not read. Remove it.`);
      return { text, number, section, isHeading: heading !== undefined };
    });
  }
}

async function survey(file: StoredFile, path: string) {
  const labels = new Labels();
  let sizes: number[] | undefined;
  let hasArcs = false;
  let hasWeights = false;
  for await (const lines of sectionLines(file, path)) {
    for (const { text, number, section, isHeading } of lines) {
      if (section !== 'vertices') {
        if (isHeading) continue;
        hasArcs ||= section.startsWith('arcs') || (section === 'matrix' && !sizes?.[1]);
        hasWeights ||= section === 'matrix' || (!section.endsWith('list') && isNumber(text.split(/\s+/, 3)[2]));
      } else if (isHeading) {
        if (sizes) throw faultAt(path, number, 'a second network starts here. Save each in a file of its own.');
        sizes = /^\*\w+\s+(\d+)(?:\s+(\d+))?/
          .exec(text)
          ?.slice(1)
          .map((size) => Number(size ?? 0));
        if (!sizes || sizes[0] > MOST_LABELLED_NODES)
          throw faultAt(
            path,
            number,
            `*Vertices needs a count of at most ${formatCount(MOST_LABELLED_NODES)}. Export a larger graph as an edge list.`,
          );
      } else {
        const [, id, quoted, word] = /^(\d+)(?:\s+(?:"(.*?)"(?!\S)|(\S+))|$)/.exec(text) ?? [];
        const isDeclared = Number(id) >= 1 && Number(id) <= (sizes?.[0] ?? 0);
        const label = quoted?.replaceAll('\\"', '"').replaceAll('&#34;', '"') ?? word;
        const problem = isDeclared ? labels.add(String(Number(id)), label) : notVertex(text, sizes?.[0] ?? 0);
        if (problem) throw faultAt(path, number, problem);
      }
    }
  }
  if (!sizes) throw new InputError(`${path} has no *Vertices line. Put one first, with the count of nodes.`);
  return { labels, nodeCount: sizes[0], firstModeCount: sizes[1], hasArcs, hasWeights };
}

function notVertex(text: string, nodeCount: number): string {
  return `${excerpt(text)} is not a vertex from 1 to ${nodeCount}. Correct it, or the *Vertices line.`;
}

export default async function* readPajek({ path, stored, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const file = await stored();
  const { labels, nodeCount, firstModeCount, hasArcs, hasWeights } = await survey(file, path);
  const warning = labels.warning(path);
  if (warning) listener.warn(warning);
  const out = new RecordWriter();
  out.write({ isUndirected: !hasArcs, attributes: hasWeights ? ['weight'] : [] });

  function nameOf(cell: string | number, line: number): string {
    const id = Number(cell);
    if (!Number.isInteger(id) || id < 1 || id > nodeCount)
      throw faultAt(path, line, notVertex(String(cell), nodeCount));
    return labels.nameOf(String(id)) ?? labels.nameOfUnlabelled(String(id));
  }
  // In a network of two modes, the rows are those of the first and the columns those of the second.
  const columnCount = nodeCount - firstModeCount;
  const entryCount = (firstModeCount || nodeCount) * columnCount;
  let entry = entryCount;
  function checkMatrix(line: number): void {
    if (entry !== entryCount)
      throw faultAt(
        path,
        line,
        `the matrix needs ${plural(entryCount, 'number')} but has ${formatCount(entry)}. Is it cut short?`,
      );
  }

  let lastLine = 0;
  for await (const lines of sectionLines(file, path)) {
    for (const { text, number, section, isHeading } of lines) {
      lastLine = number;
      if (isHeading) checkMatrix(number);
      if (isHeading && section === 'matrix') entry = 0;
      if (isHeading || section === 'vertices') continue;
      // A number and a colon say to which of several relations an edge belongs.
      const cells = text.replace(/^\d+:\s*/, '').split(/\s+/);
      const isUndirected = section.startsWith('edges');
      if (section === 'matrix') {
        for (const cell of cells) {
          if (!isNumber(cell) || entry === entryCount)
            throw faultAt(
              path,
              number,
              `${excerpt(cell)} has no place in the matrix. Correct it, or the *Vertices line.`,
            );
          const [row, column] = [Math.floor(entry / columnCount) + 1, firstModeCount + (entry++ % columnCount) + 1];
          if (Number(cell) !== 0) out.write([nameOf(row, number), nameOf(column, number), firstModeCount > 0, cell]);
          if (out.isFull) yield out.take();
        }
      } else if (section.endsWith('list')) {
        for (const cell of cells.slice(1)) {
          out.write([nameOf(cells[0], number), nameOf(cell.replace(/^-/, ''), number), isUndirected]);
          if (out.isFull) yield out.take();
        }
      } else {
        if (cells.length < 2)
          throw faultAt(path, number, `${excerpt(text)} is not two vertices. Is the file cut short?`);
        out.write([
          nameOf(cells[0], number),
          nameOf(cells[1], number),
          isUndirected,
          isNumber(cells[2]) ? cells[2] : null,
        ]);
      }
      if (out.isFull) yield out.take();
    }
  }
  checkMatrix(lastLine);
  for (let id = 1; id <= nodeCount; id++) {
    out.write([nameOf(id, 0)]);
    if (out.isFull) yield out.take();
  }
  yield out.take();
}
