// The quick way from a line of JSON to a row. It drives kernels/json-fields.ts.
import type { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { KIB, MIB } from '../../lib/units.ts';
import type { Row } from './row.ts';

const LONGEST_LINE_BYTES = MIB;
const NAMES_BYTES = 4 * KIB;
const MOST_FIELDS = 16;
const FIELD_WORDS = 4;

let shared: Kernel<'findFields', 'text' | 'values' | 'fields' | 'names'> | undefined;

/**
 * Returns a function that fills a row from a line, or returns false if that takes the language's own parser. `names`
 * has a top-level name for each column that is wanted. Only the latest such function may be used.
 */
export function fieldFinder(names: (string | undefined)[]): (line: Span, row: Row) => boolean {
  // A dotted name is seldom a top-level one, so trying would be wasted.
  if (names.some((name) => name?.includes('.'))) return () => false;
  const wanted = names.filter((name) => name !== undefined);
  if (wanted.length > MOST_FIELDS || Buffer.byteLength(wanted.join('')) > NAMES_BYTES) return () => false;
  shared ??= new Kernel(kernelCode('json-fields'), {
    text: LONGEST_LINE_BYTES + 1,
    values: LONGEST_LINE_BYTES,
    fields: 4 * FIELD_WORDS * MOST_FIELDS,
    names: NAMES_BYTES,
  });
  const kernel = shared;
  const { at, words, memory, run } = kernel;
  let nameStart = at.names;
  for (const [index, name] of wanted.entries()) {
    const length = memory.bytes.write(name, nameStart);
    words.set([nameStart, length], (at.fields >> 2) + FIELD_WORDS * index);
    nameStart += length;
  }
  return (line, row) => {
    if (line.length > LONGEST_LINE_BYTES || !run.findFields(kernel.load('text', line.content()), wanted.length))
      return false;
    row.clear(memory);
    let field = at.fields >> 2;
    for (const name of names) {
      if (name === undefined) row.add(0, 0);
      else {
        row.add(words[field + 2], words[field + 3]);
        field += FIELD_WORDS;
      }
    }
    return true;
  };
}
