// The planner's description of the input, on its way through the job to the index's list of sources.
import type { SourceFile } from '../../engine/inputs.ts';
import { escapeField } from '../../lib/records/escape.ts';
import type { SourceReading } from '../store/sources.ts';
import { INDEX_KEY } from './lines.ts';

/** Hadoop lists times in minutes, and some local file systems keep them in seconds. */
const REMOTE_TICK_MS = 60_000;
const COARSE_TICK_MS = 2000;

/** Changes whenever the file does. A pipe has none, nor has a file that could change again within its clock's tick. */
export function stampOf(given: SourceFile): string {
  const { size, isStream, isRemote, modified = '', mtimeMs = 0, ctimeMs } = given.archive?.file ?? given;
  const isRecent = isRemote
    ? Math.abs(Date.now() - Date.parse(modified)) < REMOTE_TICK_MS
    : mtimeMs % 1000 === 0 && (ctimeMs ?? 0) % 1000 === 0 && Math.abs(Date.now() - mtimeMs) < COARSE_TICK_MS;
  if (isStream || isRecent) return '';
  return isRemote ? `${size} ${modified}` : `${size} ${mtimeMs} ${ctimeMs}`;
}

export function listingLines(reading: SourceReading, files: SourceFile[]): string[] {
  return [
    `${INDEX_KEY}\treading\t${escapeField(JSON.stringify(reading))}`,
    ...files.map((file) => `${INDEX_KEY}\tsource\t${escapeField(file.id)}\t${stampOf(file)}`),
  ];
}
