import type { Format } from '../input/format.ts';

export const JSON_LINES: Format = {
  name: 'JSON lines',
  holds: 'table',
  isText: true,
  rows: 'jsonl',
  matches: ({ suffix }) => suffix === 'jsonl' || suffix === 'ndjson',
};

export const TABLE_FORMATS: Format[] = [JSON_LINES];
