import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import readParquet from '../../formats/readers/parquet.ts';
import { mutations } from '../support/mutate.ts';
import { convertedOrRefused, recordsOf } from '../support/table-readers.ts';

test('damaged Parquet gives JSON lines or a refusal', async () => {
  for (const [seed, name] of ['pages', 'deltas', 'types', 'lz4', 'duckdb'].entries()) {
    for (const bytes of mutations(readFileSync(new URL(`samples/parquet/${name}.parquet`, import.meta.url)), seed)) {
      recordsOf(
        (await convertedOrRefused(readParquet, bytes, { part: { index: seed % 2, count: 1 + (seed % 2) } })) ?? '',
      );
    }
  }
});
