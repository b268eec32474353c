import { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { COUNT_IN_ENTRY } from '../../lib/kernels/parts.ts';
import { latestTerms } from '../../lib/latest-terms.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { Scanner } from './scanner.ts';
import type { Analyzer } from './words.ts';

/** A string, and its place in the list. */
const BYTES_PER_STRING = 48;

/** Gives a text's terms as `analyzer.terms` does. It makes a term's string once, so a Map finds it without hashing. */
export class TermLister {
  private readonly scanner: Scanner<'nameText' | 'nameLength', never>;
  private readonly text = new Span();
  /** A term's entry holds its place here. No term has place 0. */
  private strings = [''];
  private found: string[] = [];

  constructor(analyzer: Analyzer, memoryBytes: number) {
    this.scanner = new Scanner(
      analyzer,
      { memoryBytes },
      {
        code: kernelCode('scanner'),
        bytesPerTerm: BYTES_PER_STRING,
        regions: () => ({}),
        onSlice: (termsEnd) => this.takeSlice(termsEnd),
      },
    );
  }

  termsOf(given: string): string[] {
    const { scanner, text } = this;
    text.clear();
    text.appendText(given);
    this.found = [];
    scanner.feed(text.bytes, 0, text.end);
    scanner.endRun();
    scanner.flush();
    latestTerms.list = this.found;
    return this.found;
  }

  private takeSlice(termsEnd: number): void {
    const { kernel, vocabulary } = this.scanner;
    const { words, at } = kernel;
    const { strings } = this;
    const { numbers } = latestTerms;
    const before = this.found.length;
    const first = at.terms >> 2;
    const terms = new Array<string>((termsEnd >> 2) - first);
    for (let index = 0; index < terms.length; index++) {
      const term = words[first + index];
      const place = words[(term + COUNT_IN_ENTRY) >> 2] || this.learn(term);
      terms[index] = strings[place];
      if (before + index < numbers.length) numbers[before + index] = place;
    }
    if (this.found.length === 0) this.found = terms;
    else for (const term of terms) this.found.push(term);
    if (!vocabulary.isFull(0.95)) return;
    vocabulary.clear();
    this.strings = [''];
  }

  private learn(term: number): number {
    const { words, memory, run } = this.scanner.kernel;
    const start = run.nameText(term);
    const text = memory.bytes.toString('utf8', start, start + run.nameLength(term));
    const place = this.strings.push(text.includes('\\') ? unescapeField(text) : text) - 1;
    words[(term + COUNT_IN_ENTRY) >> 2] = place;
    return place;
  }
}
