import { excerpt, InputError } from '../lib/errors.ts';
import type { Listener } from '../lib/input/text.ts';
import { unescapeField } from '../lib/records/escape.ts';
import { readPersonalLines } from '../lib/text/word-list.ts';
import { formatCount } from '../lib/units.ts';
import type { Index } from './store/reader.ts';

/** For each document, 1 + weight · ln(1 + rank / mean rank). The scale of the ranks does not matter. */
export async function readBoosts(
  path: string,
  weight: number,
  index: Index,
  listener: Listener,
): Promise<Float64Array> {
  const ranks = new Map<string, number>();
  let total = 0;
  for (const [number, line] of (await readPersonalLines(path, listener)).entries()) {
    if (line.trim() === '' || (ranks.size === 0 && /^\w+\trank\s*$/i.test(line))) continue;
    const [field, text = ''] = line.split('\t');
    const [node, rank] = [unescapeField(field).trim(), Number(text.trim() || Number.NaN)];
    const bad = (problem: string) => new InputError(`${path}, line ${number + 1}: ${problem}`);
    if (!Number.isFinite(rank) || rank < 0) throw bad(`${excerpt(line)} is not a node, a TAB and a rank of 0 or more.`);
    if (ranks.has(node)) throw bad(`${excerpt(node)} has a rank already. Give each node one.`);
    ranks.set(node, rank);
    total += rank;
  }
  let unranked = 0;
  const boosts = Float64Array.from({ length: index.manifest.documents }, (_, document) => {
    const rank = ranks.get(index.id(document));
    if (rank === undefined) unranked++;
    return rank ? 1 + weight * Math.log1p(rank / (total / ranks.size)) : 1;
  });
  if (unranked > 0) {
    listener.warn(
      `${path} has no rank for ${formatCount(unranked)} of ${formatCount(boosts.length)} documents; they keep their scores`,
    );
  }
  return boosts;
}
