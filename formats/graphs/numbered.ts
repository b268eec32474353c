// Edge lists whose first lines declare their direction and their numbered nodes. Tasks can share such a file.
import { BadText } from '../../lib/errors.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import { withFinalLineEnd } from '../../lib/records/lines.ts';
import { formatCount, parseWeight, plural } from '../../lib/units.ts';
import { isNumber } from '../tables/layout.ts';
import { openTable } from '../tables/open.ts';
import type { Row } from '../tables/row.ts';
import { isColumnNumber } from '../tables/table.ts';
import type { Declaration } from './declarations.ts';
import { SPACES } from './edge-table.ts';
import { describeDirection, type GraphFile, noteUnusedWeights, WEIGHT_REMEDY } from './links.ts';

/** One short line can declare them all. */
const MOST_DECLARED_NODES = 500_000_000;

const ZERO = 0x30;

/** The cell as a whole number, or 0. */
function numberIn(row: Row, column: number): number {
  const { bytes } = row.text;
  let number = 0;
  for (let at = row.start(column), end = row.end(column); at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return 0;
    number = 10 * number + digit;
  }
  return number;
}

export async function readNumbered(file: GraphFile, declaration: Declaration): Promise<void> {
  const { piece, text, options, links, reporter, note } = file;
  const { isUndirected, prefixes, sizes, isStrict, commentMarks, first } = declaration;
  const { weighted } = options;
  if (sizes && !(Math.max(...sizes) <= MOST_DECLARED_NODES))
    throw new BadText(
      `it declares more than ${formatCount(MOST_DECLARED_NODES)} nodes. Check the line with its sizes.`,
    );
  const weightColumn = weightColumnOf(file, declaration);
  const rules = { candidates: [SPACES, ','], commentMarks, holdsNames: true, namesColumns: () => false };
  const table = openTable(text, rules, { header: 'no', separator: options.separator });
  const sets = prefixes ? `, with nodes called ${prefixes[0]}N and ${prefixes[1]}N` : '';
  note(`it is ${text.format?.name}, ${describeDirection(isUndirected, options)}${sets}`);
  // Only KONECT has its sizes in a comment.
  if (
    table.sample.slice(isStrict ? 1 : 0).some((row) => isNumber(row[first + 2] ?? '') && Number(row[first + 2]) !== 1)
  )
    noteUnusedWeights(file);

  const headerLines = declaration.headerLines - text.linesAbove();
  const [sources, targets] = sizes ?? [];
  let edgeCount = 0;
  let strayCount = 0;
  const lastNumbers = [sources, targets].map((size) => size ?? MOST_DECLARED_NODES);
  const plainRows = { source: first, target: first + 1, weight: weighted ? weightColumn : -1, lastNumbers };
  const takeRows = links.takerOf(plainRows, isUndirected, (taken) => {
    edgeCount += taken.count;
  });
  const isPlain = !prefixes && !lastNumbers.includes(0);
  await table.read(readRow, undefined, (batch) => (isPlain && batch.line >= headerLines ? takeRows(batch) : undefined));

  function readRow(row: Row): void {
    if (row.line < headerLines) return;
    edgeCount++;
    if (row.isEmpty(first) || row.isEmpty(first + 1)) throw row.fault('is not two nodes. Is the file cut short?');
    const weight = weighted ? parseWeight(row.string(weightColumn)) : 1;
    if (Number.isNaN(weight))
      throw row.fault(
        `has no weight in column ${weightColumn + 1}. ${row.isEmpty(weightColumn) ? 'Leave out --weighted.' : WEIGHT_REMEDY}`,
      );
    const from = numberIn(row, first);
    const to = numberIn(row, first + 1);
    const isDeclared = from >= 1 && to >= 1 && from <= (sources ?? Infinity) && to <= (targets ?? Infinity);
    if (sizes && !isDeclared) {
      if (isStrict)
        throw row.fault(
          `is not within the declared ${sources} by ${targets} nodes, which count from 1. Correct it, or the line with the sizes.`,
        );
      strayCount++;
    }
    const { bytes } = row.text;
    if (prefixes || bytes[row.start(first)] === ZERO || bytes[row.start(first + 1)] === ZERO) {
      const name = (end: number, number: number) =>
        links.named(`${prefixes?.[end] ?? ''}${number || row.string(first + end)}`);
      links.link(name(0, from), name(1, to), weight, isUndirected);
    } else links.link(links.sourceCell(row, first), links.cell(row, first + 1), weight, isUndirected);
    links.endRow();
  }

  if (strayCount > 0)
    reporter.warn(
      `${piece.file.path}: ${plural(strayCount, 'edge')} lie outside the nodes that its second line declares. If that line is wrong, remove it`,
    );
  if (piece.start > 0) return;
  await checkCount(file, declaration, edgeCount);
  for (const [end, size] of (sizes ?? []).slice(0, prefixes ? 2 : 1).entries()) {
    for (let number = 1; number <= size; number++) {
      links.named(`${prefixes?.[end] ?? ''}${number}`);
      links.endRow();
    }
  }
}

function weightColumnOf({ options }: GraphFile, { unweighable, first }: Declaration): number {
  const field = options['weight-field'];
  if (options.weighted && unweighable) throw new BadText(`${unweighable}. Leave out --weighted.`);
  if (field && !isColumnNumber(field)) throw new BadText('its columns have no names. Pass --weighted alone.');
  return field ? Number(field) - 1 : first + 2;
}

/** Of a file that tasks share, the first counts the lines, if the file is at hand. That can only show too few. */
async function checkCount(file: GraphFile, declaration: Declaration, readCount: number): Promise<void> {
  const { piece, options, reporter, warn } = file;
  const { edgeCount, headerLines, isStrict } = declaration;
  if (edgeCount === undefined || (piece.isPartial && piece.localPath === undefined)) return;
  let count = piece.isPartial ? -headerLines : readCount;
  for await (const chunk of piece.isPartial ? withFinalLineEnd(piece.fromStart()) : []) {
    count += countLineEnds(chunk);
    reporter.alive();
  }
  const problem = `it declares ${plural(edgeCount, 'edge')} but has ${formatCount(count)}`;
  if (count < edgeCount && isStrict && !options['skip-bad-records'])
    throw new BadText(
      `${problem}, so it is cut short. Copy it again, or pass --skip-bad-records to rank what is there.`,
    );
  if (count < edgeCount) warn(`${problem}, so it may be cut short`);
  if (count > edgeCount && !piece.isPartial) warn(problem);
}
