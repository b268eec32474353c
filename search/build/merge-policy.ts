// Which segments an update writes anew. Merging indexes their stored documents again, so it costs what building did.
import { MIB, sum } from '../../lib/units.ts';
import { MOST_SEGMENT_DOCUMENTS, segmentCountFor } from './lines.ts';

/** So many segments of about one size become one. A document is thus merged once each time its segment grows fourfold. */
const PILE = 4;
/** All segments below this are of one size. */
const SMALL_BYTES = MIB / 4;

export interface SegmentUse {
  documents: number;
  textBytes: number;
  /** How many of its documents are still there. */
  kept: number;
}

const keptBytes = ({ documents, textBytes, kept }: SegmentUse) => (textBytes * kept) / documents;

/** Returns the segments to merge, and how many they are to become. */
export function planMerge<Use extends SegmentUse>(segments: Use[]): { merged: Use[]; segmentCount: number } {
  const totalBytes = sum(segments.map(keptBytes));
  const freshBytes = Math.max(PILE * SMALL_BYTES, totalBytes / segmentCountFor(totalBytes));
  const merged = segments.filter(({ kept, documents }) => 2 * kept < documents);
  const piles = new Map<number, Use[]>();
  for (const segment of segments) {
    const isFull = 2 * keptBytes(segment) > freshBytes || 2 * segment.kept > MOST_SEGMENT_DOCUMENTS;
    if (isFull || merged.includes(segment)) continue;
    const size = Math.floor(Math.log(Math.max(1, (PILE * keptBytes(segment)) / SMALL_BYTES)) / Math.log(PILE));
    piles.set(size, [...(piles.get(size) ?? []), segment]);
  }
  for (const pile of piles.values()) if (pile.length >= PILE) merged.push(...pile);
  return { merged, segmentCount: Math.max(1, Math.round(sum(merged.map(keptBytes)) / freshBytes)) };
}
