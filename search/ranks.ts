import type { Listener } from '../formats/input/format.ts';
import { type PersonalColumns, type PersonalRow, readPersonalTable } from '../formats/tables/personal-table.ts';
import { cleanName } from '../formats/tables/row.ts';
import { excerpt } from '../lib/errors.ts';
import { unescapeField } from '../lib/records/escape.ts';
import { formatCount, parseWeight, sum } from '../lib/units.ts';
import type { Index } from './store/reader.ts';

const COLUMNS: PersonalColumns = {
  keys: ['node', 'id', '_id', 'doc', 'doc_id', 'docid', 'document', 'page', 'name', 'vertex', 'url'],
  values: ['rank', 'pagerank', 'page_rank', 'pageranks', 'score'],
};

function ranksOf(rows: PersonalRow[]): Map<string, number> {
  const ranks = new Map<string, number>();
  for (const { line, key, value = '', refuse } of rows) {
    if (ranks.size === 0 && /^rank$/i.test(value)) continue;
    // Without a header, columns after the rank are none of ours.
    const [node, rank] = [cleanName(unescapeField(key)), parseWeight(value.split(' ')[0])];
    if (Number.isNaN(rank)) refuse(`${excerpt(line)} is not a node, a TAB and a rank of 0 or more.`);
    if (ranks.has(node)) refuse(`${excerpt(node)} has a rank already. Give each node one.`);
    ranks.set(node, rank);
  }
  return ranks;
}

/** For each document, 1 + weight · ln(1 + rank / mean rank). The scale of the ranks does not matter. */
export async function readBoosts(
  path: string,
  weight: number,
  index: Index,
  listener: Listener,
  encoding?: string,
): Promise<Float64Array> {
  const ranks = await readPersonalTable(path, COLUMNS, listener, encoding, ranksOf);
  const total = sum([...ranks.values()]);
  for (const node of ranks.keys()) {
    if (/^(grand )?(total|sum)\W*$/i.test(node))
      listener.warn(`${path}: ${excerpt(node)} is taken as a node; remove it if it is a sum`);
  }
  let unranked = 0;
  const boosts = Float64Array.from({ length: index.manifest.documents }, (_, document) => {
    const rank = ranks.get(cleanName(index.id(document)));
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
