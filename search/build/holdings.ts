// Which documents an index holds during an update, source by source.
import type { Numbering, Run } from '../store/numbering.ts';
import type { Source } from '../store/sources.ts';
import type { Draft } from './draft.ts';

/** What a Set takes for an id, beyond its characters. */
const BYTES_PER_ID = 80;
/** A Set cannot hold many more. */
const MOST_IDS = 2 ** 23;

/** A source, and the slots of its documents in their order. */
export interface Holding extends Omit<Source, 'documents'> {
  runs: Run[];
}

export function holdingsOf(sources: Source[], numbering: Numbering): Holding[] {
  let first = 0;
  return sources.map(({ id, stamp, documents }) => {
    first += documents;
    return { id, stamp, runs: [...numbering.runs(first - documents, first)] };
  });
}

export function runsOf(holdings: Holding[]): Run[] {
  return holdings.flatMap(({ runs }) => runs);
}

export function documentsIn(holdings: Holding[]): number {
  return runsOf(holdings).reduce((total, { count }) => total + count, 0);
}

export function sourcesOf(holdings: Holding[]): Source[] {
  return holdings.map((holding) => ({ id: holding.id, stamp: holding.stamp, documents: documentsIn([holding]) }));
}

/** By the bytes of their ids, as a job's input is. Of two with one id, the earlier stays first. */
export function inInputOrder(holdings: Holding[]): Holding[] {
  const keyed = holdings.map((holding) => ({ holding, key: Buffer.from(holding.id).toString('latin1') }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ holding }) => holding);
}

function* idsIn(draft: Draft, runs: Run[]): Generator<[slot: number, id: string]> {
  for (const { segment, slot, count } of draft.stretches(runs)) {
    for (let at = slot; at < slot + count; at++) yield [at, segment.id(at - segment.first)];
  }
}

/** `held` without the documents whose ids are among `added`. A source that loses one is no longer as it was read. */
export function withoutIdsOf(draft: Draft, held: Holding[], added: Holding[], memoryBytes: number): Holding[] {
  const ids = new Set<string>();
  let rest = held;
  let usedBytes = 0;
  function removeIds(): void {
    rest = rest.map((holding) => {
      const runs: Run[] = [];
      let { stamp } = holding;
      for (const [slot, id] of idsIn(draft, holding.runs)) {
        const last = runs.at(-1);
        if (ids.has(id)) stamp = '';
        else if (last && last.slot + last.count === slot) last.count++;
        else runs.push({ slot, count: 1 });
      }
      return { id: holding.id, stamp, runs };
    });
    ids.clear();
    usedBytes = 0;
  }
  for (const [, id] of idsIn(draft, runsOf(added))) {
    ids.add(id);
    usedBytes += BYTES_PER_ID + 2 * id.length;
    if (usedBytes >= memoryBytes || ids.size === MOST_IDS) removeIds();
  }
  if (ids.size > 0) removeIds();
  return rest;
}
