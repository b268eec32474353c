// The few rows of a result that are worth drawing, found in one pass and little memory.
import type { Chunks } from '../lib/bytes/files.ts';
import { Span } from '../lib/bytes/span.ts';
import type { ResultShape } from '../lib/pipeline.ts';
import { unescapeField } from '../lib/records/escape.ts';
import { Fields } from '../lib/records/fields.ts';
import { LineReader } from '../lib/records/lines.ts';

export interface Bar {
  label: string;
  value: number;
}

export interface Rule {
  antecedent: string;
  consequent: string;
  support: number;
  confidence: number;
  lift: number;
}

export type Picture =
  | { kind: 'top'; title: string; bars: Bar[]; convergence?: { iteration: number; change: number }[] }
  | { kind: 'documents'; title: string; documents: { id: string; bars: Bar[] }[] }
  /** `sample` is spread evenly over all `count` rules. */
  | { kind: 'rules'; title: string; first: Rule[]; sample: Rule[]; count: number }
  | { kind: 'lines'; title: string; lines: string[] };

const BARS = 20;
const DOCUMENTS = 12;
const BARS_IN_DOCUMENT = 6;
const FIRST_ROWS = 10;
const MOST_SAMPLED_RULES = 1600;
const LONGEST_LABEL_BYTES = 300;

function shortText({ bytes, start, end }: Span): string {
  return bytes.toString('utf8', start, Math.min(end, start + LONGEST_LABEL_BYTES));
}

function* recordsOf(chunks: Chunks): Generator<Fields> {
  const record = new Fields();
  for (const lines = new LineReader(chunks); lines.next(); ) {
    record.open(lines.line);
    yield record;
  }
}

/** Of equal values, the first stay. */
function offer(bars: Bar[], limit: number, label: Span, value: number): void {
  if (bars.length === limit && value <= bars[limit - 1].value) return;
  bars.push({ label: unescapeField(shortText(label)), value });
  bars.sort((a, b) => b.value - a.value).splice(limit);
}

/** `notes` are the job's, among which PageRank tells each iteration's change. */
export function pictureOf(shape: ResultShape | undefined, result: Chunks, notes: Iterable<string>): Picture {
  const title = shape?.title ?? 'First lines';
  const records = recordsOf(result);
  if (shape?.kind === 'top') return { kind: 'top', title, bars: topOf(records), convergence: convergenceIn(notes) };
  if (shape?.kind === 'documents') return { kind: 'documents', title, documents: documentsOf(records) };
  if (shape?.kind === 'rules') return { kind: 'rules', title, ...rulesOf(records) };
  const lines: string[] = [];
  for (const { line } of records) if (lines.push(shortText(line)) === FIRST_ROWS) break;
  return { kind: 'lines', title, lines };
}

function topOf(records: Iterable<Fields>): Bar[] {
  const bars: Bar[] = [];
  const label = new Span();
  for (const record of records) offer(bars, BARS, label.show(record.field()), record.number());
  return bars;
}

function convergenceIn(notes: Iterable<string>): { iteration: number; change: number }[] | undefined {
  const steps = [...notes].flatMap((note) => {
    const [, iteration, change] = /^iteration (\d+): change (\S+)$/.exec(note) ?? [];
    return iteration ? { iteration: Number(iteration), change: Number(change) } : [];
  });
  return steps.length > 0 ? steps : undefined;
}

/** The documents that come first in the result. No row of theirs has gone by before they are chosen. */
function documentsOf(records: Iterable<Fields>): { id: string; bars: Bar[] }[] {
  const chosen: { id: Span; bars: Bar[] }[] = [];
  const term = new Span();
  for (const record of records) {
    term.show(record.field());
    const id = record.field();
    let document = chosen.find((one) => one.id.length === id.length && one.id.compare(id) === 0);
    if (!document && chosen.length < DOCUMENTS) {
      document = chosen[chosen.push({ id: new Span(), bars: [] }) - 1];
      document.id.assign(id);
    }
    if (document) offer(document.bars, BARS_IN_DOCUMENT, term, record.number());
  }
  const documents = chosen.map(({ id, bars }) => ({ id: unescapeField(shortText(id)), bars }));
  return documents.sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }));
}

function rulesOf(records: Iterable<Fields>): { first: Rule[]; sample: Rule[]; count: number } {
  const first: Rule[] = [];
  let sample: Rule[] = [];
  let count = 0;
  let stride = 1;
  for (const record of records) {
    if (count++ % stride !== 0) continue;
    const [antecedent, consequent] = [shortText(record.field()), shortText(record.field())];
    record.field();
    const rule = {
      antecedent,
      consequent,
      support: record.number(),
      confidence: record.number(),
      lift: record.number(),
    };
    if (first.length < FIRST_ROWS) first.push(rule);
    if (sample.push(rule) < MOST_SAMPLED_RULES) continue;
    sample = sample.filter((_, index) => index % 2 === 0);
    stride *= 2;
  }
  return { first, sample, count };
}
