// Turns a graph of steps into stages. It gives the same programs in the command and in every task.
import { InputError } from '../../lib/errors.ts';
import type { Argument, Condition, Invocation, Step as PipelineStep, Stage } from '../../lib/pipeline.ts';
import type { Program } from '../../lib/task/program.ts';
import { OWN_BUNDLE, PROGRAM_CHOICE } from '../define-pipeline.ts';
import { describeStep } from './faults.ts';
import { type Each, type Gather, type Iteration, inputsOf, type Node, type Source, type Writer } from './graph.ts';
import { fusedMapper, fusedReducer } from './programs.ts';
import { orderingResult } from './result.ts';
import { checksumMapper, settlingReducer } from './settling.ts';
import { readerOf, type SourceReader, storedReader } from './sources.ts';
import { lineWriter, resultLine, storing } from './writers.ts';

export interface Compiled {
  steps: PipelineStep[];
  programs: Program[];
  /** The programs of the user's steps, which take --param and --json. */
  invocations: { args: Argument[] }[];
  /** Stages read each source by its `name`. Whoever plans the job adds to the arguments of its mappers. */
  sources: { source: Source; name: string; mappers: { args: Argument[] }[] }[];
  /** Side files whose lines are yet to be made from the files of a `pipe`. */
  shipments: { ships: NonNullable<Each['ships']>; name: string; lines: string[] }[];
}

/** A stage that more steps can still join. */
interface Draft {
  inputs: string[];
  /** A mapper's steps follow its reader. */
  start: { read: SourceReader; source?: Compiled['sources'][number] } | { gather: Gather; mapper?: Invocation };
  steps: Each[];
  /** The step that made its items. */
  last: Node;
  /** The names of all its steps so far. */
  names: string[];
  /** It depends on the round of a loop. */
  isRepeated: boolean;
  onlyIf?: Condition[];
  /** Other ways to the same items. Exactly one of them, or else the draft itself, meets its conditions. */
  shortcuts?: Draft[];
}

/** Objects take several times the room of their JSON. */
const GROWTH_WHEN_PARSED = 4;
const LONGEST_NAME = 40;

/** With `isGiven`, the items of the sources stand ready as a stage's output, as in a test. */
export function compile(result: Node, isGiven = false): Compiled {
  return new Compiler(result, isGiven).compiled;
}

function waysOf(draft: Draft): Draft[] {
  return [draft, ...(draft.shortcuts ?? [])];
}

class Compiler {
  readonly compiled: Compiled = { steps: [], programs: [], invocations: [], sources: [], shipments: [] };
  private readonly readerCounts = new Map<Node, number>();
  private readonly stored = new Map<Node, Draft>();
  private readonly sides = new Map<Node, Draft>();
  private readonly names = new Set(['input']);
  private repeat: Stage[] | undefined;

  constructor(
    result: Node,
    private readonly isGiven: boolean,
  ) {
    this.countReaders(result);
    const drafts = this.open(result);
    const [{ start }] = drafts;
    if (drafts.length === 1 && 'gather' in start && start.gather.isOrdered) {
      this.close(drafts[0], lineWriter(result, resultLine));
      return;
    }
    const order: Gather = { ...result, kind: 'gather', inputs: [result], ...orderingResult(result) };
    this.close(this.gather({ ...order, name: 'result' }, [drafts]), storing(result));
  }

  private countReaders(node: Node): void {
    const count = this.readerCounts.get(node) ?? 0;
    this.readerCounts.set(node, count + 1);
    if (count === 0) for (const input of inputsOf(node)) this.countReaders(input);
  }

  /** A union has several drafts. Steps that several others read are run once, and stored. */
  private open(node: Node): Draft[] {
    const known = this.stored.get(node);
    if (known) return [known];
    if (node.kind === 'source') return [this.openSource(node)];
    if (node.kind === 'round')
      throw new InputError(`the dataset that ${describeStep(node)} gives its function is used outside of that loop.`);
    if (node.kind === 'loop') return [this.remember(node, this.loop(node))];
    const drafts =
      node.kind === 'each'
        ? this.open(node.input).map((draft) => this.extend(draft, node))
        : node.kind === 'union'
          ? node.inputs.flatMap((input) => this.open(input))
          : [
              this.gather(
                node,
                node.inputs.map((input) => this.open(input)),
              ),
            ];
    return this.readerCounts.get(node) === 1 ? drafts : [this.remember(node, this.store(drafts))];
  }

  private remember(node: Node, draft: Draft): Draft {
    this.stored.set(node, draft);
    return draft;
  }

  private openSource(node: Source): Draft {
    const source = { source: node, name: this.newName([node.name, 'source']), mappers: [] };
    this.compiled.sources.push(source);
    const start = this.isGiven ? { read: storedReader() } : { read: readerOf(node), source };
    return this.remember(node, {
      inputs: [source.name],
      start,
      steps: [],
      last: node,
      names: [node.name],
      isRepeated: false,
    });
  }

  private extend(given: Draft, step: Each): Draft {
    const side = step.side && this.sideOf(step.side);
    // A reducer cannot wait, and a shuffle is worth keeping out of a loop.
    const mustEnd = 'gather' in given.start && (step.isSlow || (side?.isRepeated && !given.isRepeated));
    const draft = mustEnd ? this.store([given]) : given;
    const isRepeated = draft.isRepeated || Boolean(side?.isRepeated);
    const shortcuts = draft.shortcuts?.map((shortcut) => ({ ...shortcut, steps: [...shortcut.steps, step] }));
    const names = [...draft.names, step.name];
    return { ...draft, steps: [...draft.steps, step], last: step, names, isRepeated, shortcuts };
  }

  private sideOf(node: Node): Draft {
    const side = this.sides.get(node) ?? this.store(this.open(node));
    this.sides.set(node, side);
    return side;
  }

  /** A lone mapper feeds the shuffle itself. Otherwise each input is written under its keys by a stage of its own. */
  private gather(gather: Gather, sides: Draft[][]): Draft {
    const [first, ...others] = sides.flat();
    const common = { steps: [], last: gather, isRepeated: sides.flat().some(({ isRepeated }) => isRepeated) };
    if (others.length === 0 && 'read' in first.start) {
      const mapper = this.programOf(first, gather.writers[0]);
      return { ...common, inputs: first.inputs, start: { gather, mapper }, names: [...first.names, gather.name] };
    }
    const shuffled = { ...common, start: { gather }, names: [gather.name] };
    // A left side that is written once, ahead of a loop, cannot wait to see the right side of each round.
    if (gather.lookUp && others.length === 1 && first.isRepeated === common.isRepeated)
      return { ...shuffled, ...this.joinEitherWay(gather as Required<Gather>, first, others[0]) };
    const inputs = sides.flatMap((drafts, side) => drafts.map((draft) => this.close(draft, gather.writers[side])));
    return { ...shuffled, inputs };
  }

  /** The right side is written first, and its size decides whether the left is shuffled. */
  private joinEitherWay(join: Required<Gather>, left: Draft, right: Draft): Pick<Draft, 'inputs'> & Partial<Draft> {
    const table = this.close(right, join.writers[1]);
    const [ifSmall, ifLarge] = [true, false].map((fits) => ({ table, fits, growth: GROWTH_WHEN_PARSED }));
    const given = (draft: Draft, condition: Condition): Draft => ({
      ...draft,
      onlyIf: [...(draft.onlyIf ?? []), condition],
      shortcuts: draft.shortcuts?.map((shortcut) => given(shortcut, condition)),
    });
    const shortcuts = waysOf(given(left, ifSmall)).map((way) => {
      const open = join.lookUp('read' in way.start && way.steps.length === 0);
      const step: Each = { name: join.name, origin: join.origin, kind: 'each', input: left.last, open, table };
      return { ...way, steps: [...way.steps, step], shortcuts: undefined };
    });
    return { inputs: [this.close(given(left, ifLarge), join.writers[0]), table], onlyIf: [ifLarge], shortcuts };
  }

  /** Ends the drafts in one stage, and returns a draft that reads it. */
  private store(drafts: Draft[], name?: string, isRepeated = drafts.some((draft) => draft.isRepeated)): Draft {
    const [first] = drafts;
    const isStored = drafts.length === 1 && first.names.length === 0;
    if (isStored && name === undefined) return first;
    const write = (draft: Draft, name?: string) => this.close(draft, storing(draft.last), name);
    const stage =
      drafts.length === 1
        ? write({ ...first, isRepeated }, name)
        : this.add({ name: name ?? this.newName(['union']), inputs: drafts.map((draft) => write(draft)) }, isRepeated);
    return { inputs: [stage], start: { read: storedReader() }, steps: [], last: first.last, names: [], isRepeated };
  }

  /** Each round replaces the output of one name, and a checksum of it tells when to stop. */
  private loop(node: Iteration): Draft {
    const outer = this.repeat;
    const start = this.open(node.start);
    const name = this.newName([node.name]);
    const first = this.store(start, name);
    const until = this.newName([name, 'settled']);
    const [mapper, reducer] = [checksumMapper, settlingReducer].map((program) => this.invoke(program));
    const settled: Stage = {
      name: until,
      inputs: [name],
      mapper,
      shuffle: { keyFields: 1, partition: 'single' },
      reducer,
    };
    this.add(settled, false);

    const repeat: Stage[] = [];
    const earlier = new Set([...this.stored.keys(), ...this.sides.keys()]);
    this.repeat = repeat;
    this.stored.set(node.round, { ...first, isRepeated: true });
    this.store(this.open(node.next), name, true);
    repeat.push({ ...settled, reducer: { ...reducer, args: [...reducer.args, '--before', { outputOf: until }] } });
    this.compiled.steps.push({ repeat, times: node.times, until });
    for (const known of [this.stored, this.sides])
      for (const [inner, { isRepeated }] of known) if (isRepeated && !earlier.has(inner)) known.delete(inner);
    this.repeat = outer;
    return first;
  }

  private close(draft: Draft, writer: Writer, name = this.newName(draft.names)): string {
    for (const way of waysOf(draft)) {
      const { inputs, start, onlyIf } = way;
      const program = this.programOf(way, writer);
      const programs =
        'read' in start
          ? { mapper: program }
          : { mapper: start.mapper, shuffle: start.gather.shuffle, reducer: program };
      this.add({ name, inputs, ...programs, onlyIf }, draft.isRepeated);
    }
    return name;
  }

  private add(stage: Stage, isRepeated: boolean): string {
    (isRepeated ? (this.repeat as Stage[]) : this.compiled.steps).push(stage);
    return stage.name;
  }

  private programOf({ start, steps }: Draft, writer: Writer): Invocation {
    const invocation = this.invoke(
      'read' in start
        ? fusedMapper(start.read, start.source !== undefined, steps, writer)
        : fusedReducer(start.gather, steps, writer),
    );
    const { invocations, shipments } = this.compiled;
    invocations.push(invocation);
    if ('read' in start) start.source?.mappers.push(invocation);
    for (const { side, table, ships } of steps) {
      if (table) invocation.args.push('--side', { outputOf: table });
      if (side) invocation.args.push('--side', { outputOf: this.sideOf(side).inputs[0] });
      if (!ships) continue;
      shipments.push({ ships, name: `shipped-${shipments.length}.txt`, lines: [] });
      invocation.args.push('--side', shipments[shipments.length - 1]);
    }
    return invocation;
  }

  private invoke(program: Program): { bundle: string; args: Argument[] } {
    return { bundle: OWN_BUNDLE, args: [`${PROGRAM_CHOICE}${this.compiled.programs.push(program) - 1}`] };
  }

  private newName(steps: string[]): string {
    const whole = steps.join('-') || 'items';
    const base = whole.length > LONGEST_NAME ? `${steps[0]}-to-${steps.at(-1)}` : whole;
    let name = base;
    for (let number = 2; this.names.has(name); number++) name = `${base}-${number}`;
    this.names.add(name);
    return name;
  }
}
