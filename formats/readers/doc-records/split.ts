// Finds the records in a file. They are not XML: their text is seldom escaped, and no root holds them.
import { excerpt, InputError } from '../../../lib/errors.ts';
import { formatSize, KIB, MIB } from '../../../lib/units.ts';
import type { ReaderInput } from '../../input/format.ts';
import { countLines, stringsOf } from '../markup/strings.ts';

const MAX_RECORD_LENGTH = 64 * MIB;
/** Longer than any start tag. */
const LOOKAHEAD = 16 * KIB;

/** WikiExtractor leaves quotes in a title as they are, so they need not pair. */
const BOUNDARY = /<\/(doc|reuters)\s{0,9}>|<(doc|reuters)(\s(?:"[^"\n]{0,2000}"|[^<>"]){0,200}|\s[^<>]{0,8000})?>/gi;

export interface RawRecord {
  /** The inside of the start tag, after its name. */
  attributes: string;
  body: string;
}

class Splitter {
  private records: RawRecord[] = [];
  private open: (RawRecord & { line: number; name: string }) | undefined;
  private line = 1;
  private isAtLineStart = true;
  private readonly reported = new Set<string>();

  constructor(private readonly input: Pick<ReaderInput, 'path' | 'listener'>) {}

  /** Uses the source up to about `limit`, and returns the rest. */
  scan(source: string, limit: number): string {
    let from = 0;
    for (const { 0: tag, 1: ended, 2: started, 3: attributes = '', index } of source.matchAll(BOUNDARY)) {
      if (index >= limit) break;
      this.add(source.slice(from, index));
      from = index + tag.length;
      const name = (ended ?? started).toLowerCase();
      const isText = this.open && (name !== this.open.name || (started && !this.isAtLineStart));
      if (isText) {
        this.add(tag);
        continue;
      }
      this.close(ended !== undefined);
      if (started) this.open = { attributes, body: '', line: this.line, name };
      if (attributes.endsWith('/')) this.close(true);
      this.line += countLines(tag);
    }
    // No tag is cut in two, so that one outside the records is not taken for text.
    const lastTag = source.lastIndexOf('<', limit);
    const end = Math.max(from, limit < source.length && lastTag > limit - LOOKAHEAD ? lastTag : limit);
    this.add(source.slice(from, end));
    return source.slice(end);
  }

  close(hasEndTag: boolean): void {
    if (!this.open) return;
    if (!hasEndTag) {
      const problem = 'this record is never closed, so it may be cut short; what there is of it was read';
      this.report(this.open.line, problem, 'records never closed');
    }
    this.records.push(this.open);
    this.open = undefined;
  }

  take(): RawRecord[] {
    return this.records.splice(0);
  }

  private add(text: string): void {
    if (text === '') return;
    if (this.open) {
      this.open.body += text;
      if (this.open.body.length > MAX_RECORD_LENGTH) {
        throw new InputError(
          `${this.input.path}, line ${this.open.line}: this record is longer than ${formatSize(MAX_RECORD_LENGTH)}. Close it, or divide it into several.`,
        );
      }
    } else {
      this.checkStray(text);
    }
    this.line += countLines(text);
    this.isAtLineStart = /\n[ \t]*$/.test(text.slice(-40));
  }

  private checkStray(text: string): void {
    const bare = text.replace(/<[^<>]*>/g, (tag) => '\n'.repeat(countLines(tag)));
    const at = bare.search(/[\p{L}\p{N}]/u);
    if (at < 0) return;
    const problem = `text outside any record was left out, such as ${excerpt(bare.slice(at).trimEnd())}`;
    this.report(this.line + countLines(bare.slice(0, at)), problem, 'passages outside any record');
  }

  /** Each kind is told once, and counted always. */
  private report(line: number, problem: string, counter: string): void {
    const { path, listener } = this.input;
    if (!this.reported.has(counter)) listener.warn(`${path}, line ${line}: ${problem}`);
    this.reported.add(counter);
    listener.count(counter);
  }
}

export async function* recordBatches(input: ReaderInput): AsyncGenerator<RawRecord[]> {
  const splitter = new Splitter(input);
  let rest = '';
  for await (const piece of stringsOf(input.chunks)) {
    rest += piece;
    if (rest.length < 2 * LOOKAHEAD) continue;
    rest = splitter.scan(rest, rest.length - LOOKAHEAD);
    yield splitter.take();
  }
  splitter.scan(rest, rest.length);
  splitter.close(false);
  yield splitter.take();
}
