// Map tasks on one machine meet mostly the same words. Each appends what its analyzer has said to a file of its own,
// and reads the others' files, so that a word is stemmed once and not once for each task. A task that misses an answer
// only works it out again.
import { closeSync, mkdirSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { writeAll } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { KIB } from '../../lib/units.ts';
import type { AnalyzerSettings } from './words.ts';

/** A record is the lengths of its questions and of its answers, four bytes each, and then both. */
const HEADER_BYTES = 8;
const LONGEST_RECORD_BYTES = 64 * KIB;
/** Longer runs, such as Chinese sentences, seldom come again. */
const LONGEST_MEAN_RUN_BYTES = 32;
/** A task keeps each open, and by then the common words are known. */
const MOST_FILES = 64;

export interface Answered {
  questions: Buffer;
  answers: Buffer;
}

export class SharedAnswers {
  private readonly folder: string;
  private readonly ownName = `${process.pid}-${process.hrtime.bigint()}`;
  private readonly own: number;
  private readonly others = new Map<string, { descriptor: number; position: number }>();
  private readonly unwritten = new Span();
  private readonly incoming = Buffer.allocUnsafe(2 * LONGEST_RECORD_BYTES);

  /** Only tasks with the same settings may share. A task's own programs inherit its folder, and may have others. */
  constructor(sharedFolder: string, settings: AnalyzerSettings) {
    const described = JSON.stringify(settings);
    const checksum = process.getBuiltinModule('node:zlib').crc32(described);
    this.folder = join(sharedFolder, `answers-${described.length}-${checksum}`);
    mkdirSync(this.folder, { recursive: true });
    this.own = openSync(join(this.folder, this.ownName), 'wx');
  }

  add(questions: Buffer, answers: Buffer, runCount: number): void {
    const { unwritten } = this;
    if (HEADER_BYTES + questions.length + answers.length > LONGEST_RECORD_BYTES) return;
    if (questions.length > runCount * LONGEST_MEAN_RUN_BYTES) return;
    unwritten.reserve(HEADER_BYTES);
    unwritten.bytes.writeUInt32LE(questions.length, unwritten.end);
    unwritten.end = unwritten.bytes.writeUInt32LE(answers.length, unwritten.end + 4);
    unwritten.appendChunk(questions);
    unwritten.appendChunk(answers);
  }

  /** Publishes this task's answers, and gives the others' new ones. A record that is not whole yet is left for later. */
  *exchange(): Generator<Answered> {
    const { incoming, others } = this;
    this.publish();
    for (const name of others.size < MOST_FILES ? readdirSync(this.folder).sort().slice(0, MOST_FILES) : []) {
      if (name !== this.ownName && !others.has(name))
        others.set(name, { descriptor: openSync(join(this.folder, name), 'r'), position: 0 });
    }
    for (const other of others.values()) {
      for (let count = incoming.length; count === incoming.length; ) {
        count = readSync(other.descriptor, incoming, 0, incoming.length, other.position);
        for (let start = 0; start + HEADER_BYTES <= count; ) {
          const middle = start + HEADER_BYTES + incoming.readUInt32LE(start);
          const end = middle + incoming.readUInt32LE(start + 4);
          if (end > count) break;
          yield { questions: incoming.subarray(start + HEADER_BYTES, middle), answers: incoming.subarray(middle, end) };
          other.position += end - start;
          start = end;
        }
      }
    }
  }

  close(): void {
    this.publish();
    for (const { descriptor } of this.others.values()) closeSync(descriptor);
    closeSync(this.own);
  }

  private publish(): void {
    writeAll(this.own, this.unwritten.content());
    this.unwritten.clear();
  }
}
