import { excerpt } from '../lib/errors.ts';
import { readPersonalRows } from '../lib/input/personal-files.ts';
import type { Listener } from '../lib/input/text.ts';
import { unescapeField } from '../lib/records/escape.ts';
import { formatCount, parseWeight } from '../lib/units.ts';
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
  for (const { line, cells, refuse } of await readPersonalRows(path, listener)) {
    if (ranks.size === 0 && /^rank$/i.test(cells[1])) continue;
    const [node, rank] = [unescapeField(cells[0]), parseWeight(cells[1] ?? '')];
    if (Number.isNaN(rank)) refuse(`${excerpt(line)} is not a node, a TAB and a rank of 0 or more.`);
    if (ranks.has(node)) refuse(`${excerpt(node)} has a rank already. Give each node one.`);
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
