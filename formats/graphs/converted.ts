// The JSON lines that the readers of Pajek, GML, GraphML and dense Matrix Market files write.
import { BadText, excerpt } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { parseWeight } from '../../lib/units.ts';
import { BadRecord } from '../input/read-text.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { cleanName } from '../tables/row.ts';
import { columnIn, listNames } from '../tables/table.ts';
import { weightColumn } from './header.ts';
import { describeDirection, type GraphFile, noteUnusedWeights, WEIGHT_REMEDY } from './links.ts';

/** The first line, which every task sees. */
export interface GraphSummary {
  /** Of most of its edges. */
  isUndirected: boolean;
  /** The names of the edges' attributes. */
  attributes: string[];
}

/** An edge's values are in the order of the summary's attributes. */
export type GraphRecord =
  [node: string] | [source: string, target: string, isUndirected: boolean, ...values: (string | null)[]];

export async function readConverted(file: GraphFile): Promise<void> {
  const { text, options, links, note } = file;
  const { isUndirected, attributes }: GraphSummary = JSON.parse(text.head().split('\n', 1)[0] || '{"attributes":[]}');
  const field = options['weight-field'];
  const weightAt = field ? columnIn(attributes, field) : weightColumn(attributes);
  if (options.weighted && attributes[weightAt] === undefined) {
    const remedy =
      attributes.length > 0
        ? `Choose among ${listNames(attributes)} with --weight-field.`
        : 'Leave out --weighted and --weight-field.';
    throw new BadText(`its edges have no attribute ${excerpt(field ?? 'weight')}. ${remedy}`);
  }
  const weighing = options.weighted ? `, weighted by ${excerpt(attributes[weightAt])}` : '';
  note(`it is ${text.format?.name}, ${describeDirection(isUndirected, options)}${weighing}`);
  if (weightAt >= 0) noteUnusedWeights(file);

  await readRecordLines(text, (line, lineInPiece) => {
    const record: GraphRecord | GraphSummary = JSON.parse(line.toString());
    if (!Array.isArray(record)) return;
    const [source, target] = (record.slice(0, 2) as string[]).map((name) => {
      const field = escapeField(cleanName(name));
      if (field && !field.includes('\0')) return field;
      throw new BadRecord(lineInPiece, `${excerpt(name)} cannot be the name of a node. Give it another.`);
    });
    if (record.length === 1) links.named(source);
    else {
      // As in networkx, an edge that lacks the attribute weighs 1.
      const value = (options.weighted ? (record[3 + weightAt] as string | null) : null) ?? '1';
      const weight = parseWeight(value.trim());
      if (Number.isNaN(weight))
        throw new BadRecord(
          lineInPiece,
          `the edge from ${excerpt(source)} to ${excerpt(target)} weighs ${excerpt(value)}. ${WEIGHT_REMEDY}`,
        );
      links.link(links.named(source), links.named(target), weight, record[2] === true);
    }
    links.endRow();
  });
}
