import { BadText } from '../../../lib/errors.ts';

export const REWRITE = 'Write it again with pyarrow or DuckDB, or export it as JSON lines.';

export function damaged(cause: string): BadText {
  return new BadText(`the Parquet file is damaged: ${cause}. Fetch or write it again.`);
}

export function unsupported(feature: string): BadText {
  return new BadText(`the Parquet file uses ${feature}, which Millrace cannot read. ${REWRITE}`);
}
