import { withRoom } from '../../../lib/bytes/arrays.ts';
import { Names } from '../../../lib/bytes/names.ts';
import { Span } from '../../../lib/bytes/span.ts';
import { excerpt } from '../../../lib/errors.ts';
import { formatCount, formatSize, MIB } from '../../../lib/units.ts';
import { cleanName } from '../../tables/row.ts';

/** Edges give their ends by id, so all labels are held. */
export const MOST_LABELLED_NODES = 10_000_000;
const MOST_LABEL_BYTES = 512 * MIB;

/** A node is named by its label, or else by its id. Nodes that share a label stay apart, as `label (id)`. */
export class Labels {
  /** One that several nodes have. */
  shared?: string;
  private readonly ids = new Names();
  private readonly labels = new Names();
  private labelOfNode = new Int32Array(0);
  private usesOfLabel = new Int32Array(0);
  private byteCount = 0;
  private readonly spelled = new Span();

  get size(): number {
    return this.ids.size;
  }

  /** Returns what is wrong, if anything. */
  add(id: string, written = ''): string | undefined {
    const label = cleanName(written) || id;
    const node = this.size;
    this.byteCount += Buffer.byteLength(id) + Buffer.byteLength(label);
    if (node === MOST_LABELLED_NODES || this.byteCount > MOST_LABEL_BYTES) {
      const limits = `${formatCount(MOST_LABELLED_NODES)} nodes or ${formatSize(MOST_LABEL_BYTES)} of labels`;
      return `the graph has more than ${limits}. Export it as an edge list, which has no such limit.`;
    }
    if (!id || `${id}${label}`.includes('\0'))
      return "a node's id is empty, or it or the label holds a zero byte. Correct it.";
    if (this.ids.numberOf(this.spell(id)) < node) return `two nodes have the id ${excerpt(id)}. Give each its own.`;
    const number = this.labels.numberOf(this.spell(label));
    this.labelOfNode = withRoom(this.labelOfNode, node + 1);
    this.usesOfLabel = withRoom(this.usesOfLabel, number + 1);
    this.labelOfNode[node] = number;
    if (++this.usesOfLabel[number] > 1) this.shared ??= label;
    return undefined;
  }

  /** Undefined for an id that was not added. */
  nameOf(id: string): string | undefined {
    const node = id && !id.includes('\0') ? this.ids.find(this.spell(id)) : -1;
    if (node < 0) return undefined;
    const label = this.labels.text(this.labelOfNode[node]).toString();
    return this.usesOfLabel[this.labelOfNode[node]] > 1 ? `${label} (${id})` : label;
  }

  /** For a node that was not added, whose id may be another's label. */
  nameOfUnlabelled(id: string): string {
    return this.labels.find(this.spell(id)) < 0 ? id : `${id} (${id})`;
  }

  warning(path: string): string | undefined {
    return (
      this.shared &&
      `${path}: several nodes have one label, such as ${excerpt(this.shared)}; their ids follow it in brackets`
    );
  }

  private spell(text: string): Span {
    this.spelled.clear();
    this.spelled.appendText(text);
    return this.spelled;
  }
}
