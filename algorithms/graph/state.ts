// What the iterate plan keeps between iterations.
//
// The state has a line for each node, and several for a node with many links, so that no line is long:
//
//   node TAB mass TAB change TAB part TAB share TAB degree TAB link TAB link …
//
// part is 0 on a node's first line, share is its part of the random jump, and a link is `target`, or in a weighted
// graph `target TAB fraction`. Every line carries the mass, because a split may fall between them.
//
// The totals are a side file of `name TAB value`: nodes, sent (by the next iteration) and iteration.
import { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { text } from '../../lib/options.ts';
import type { Fields } from '../../lib/records/fields.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import { evenFlow, startingMass, weightedFlow } from './mass.ts';

export const STATE_LINE = 'node TAB mass TAB change TAB part TAB share TAB degree TAB link TAB link …';

/** In place of a mass before the first iteration, when the nodes have not yet been counted. */
export const UNSTARTED = -1;

export const totalsOption = { totals: text('FILE', "totals-reducer's output for this state") };

export interface Totals {
  nodes: number;
  sent: number;
  iteration: number;
}

export function readTotals(path: string | undefined): Totals {
  if (path === undefined) throw new InputError('the totals are missing. Pass --totals FILE.');
  const { nodes = 0, sent = 0, iteration = 0 } = Object.fromEntries(readSideFile(path));
  return { nodes: Number(nodes), sent: Number(sent), iteration: Number(iteration) };
}

/** Reads a line of the state. */
export class NodeState {
  readonly node = new Span();
  /** The fields from `part` on, which never change. */
  readonly structure = new Span();
  mass = 0;
  change = 0;
  isFirst = false;
  private degree = 0;
  private readonly target = new Span();

  constructor(
    private readonly nodeCount: number,
    private readonly damping = 0,
    private readonly isWeighted = false,
  ) {}

  read(line: Fields): this {
    this.node.show(line.field());
    this.mass = line.number();
    if (this.mass === UNSTARTED) this.mass = startingMass(this.nodeCount || 1);
    this.change = line.number();
    this.structure.point(line.line, line.at, line.line.end);
    this.isFirst = line.number() === 0;
    line.field();
    this.degree = line.number();
    return this;
  }

  /** Gives what each of the line's links carries. */
  spread(line: Fields, onFlow: (target: Span, flow: number) => void): void {
    const even = evenFlow(this.mass, this.damping, this.degree);
    while (line.hasMore) {
      const target = this.target.show(line.field());
      onFlow(target, this.isWeighted ? weightedFlow(this.mass, this.damping, line.number()) : even);
    }
  }

  /** The line's part of all that is sent. Even flows need no look at the links. */
  sent(line: Fields): number {
    if (!this.isWeighted)
      return this.isFirst && this.degree > 0 ? this.degree * evenFlow(this.mass, this.damping, this.degree) : 0;
    let total = 0;
    this.spread(line, (_, flow) => {
      total += flow;
    });
    return total;
  }
}
