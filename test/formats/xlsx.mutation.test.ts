import { test } from 'node:test';
import readXlsx from '../../formats/readers/xlsx.ts';
import { mutations } from '../support/mutate.ts';
import { convertedOrRefused } from '../support/table-readers.ts';
import { SAMPLE_PARTS, zipOf } from '../support/workbooks.ts';

test('a workbook with a damaged part gives CSV or a refusal', async () => {
  const names = Object.keys(SAMPLE_PARTS).filter((name) => name.startsWith('xl/'));
  for (const [seed, name] of names.entries()) {
    for (const bytes of mutations(SAMPLE_PARTS[name], seed))
      await convertedOrRefused(readXlsx, zipOf({ ...SAMPLE_PARTS, [name]: bytes }));
  }
});
