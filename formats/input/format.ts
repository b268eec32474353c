// What is known of a kind of file. The entries lie in formats/known/, and their readers in formats/readers/.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import type { Reporter } from '../../lib/task/reporter.ts';

export type Listener = Pick<Reporter, 'warn' | 'count'>;

/** The start of a file, after any compression is undone. */
export interface Head {
  /** Up to 64 KiB, or more if it starts with a JSON record that is longer. */
  bytes: Buffer;
  /** The first 4 KiB, decoded and without a byte-order mark. Empty for binary data. */
  text: string;
  /** In lower case, without its dot, and looking past a suffix of compression. It may be empty. */
  suffix: string;
}

export interface Format {
  /** As in "notes.pdf is a PDF". No two formats have one name. */
  name: string;
  /** `prose` is text with no columns, and `files` an archive. */
  holds: 'prose' | 'table' | 'graph' | 'baskets' | 'files' | 'other';
  /** It is stored as text, so a job that wants only lines can take it as it is. */
  isText?: boolean;
  /** `--markup keep` takes it as it is. */
  isMarkup?: boolean;
  matches(head: Head): boolean;
  /** The encoding that the file declares. */
  encodingOf?(head: Head): string | undefined;
  /** The name of the file in formats/readers/ that turns it into plain text. */
  reader?: string;
  /** How the rows of that text, or of the file itself if it has no reader, are written. */
  rows?: 'csv' | 'jsonl';
  /** What a line of the reader's text is called in a message, such as `record`. */
  unit?: string;
  /** The reader can give one of several parts, which together are the whole. */
  isDivisible?: boolean;
  /** Only for a format that Millrace cannot read: a sentence that says what to do instead. */
  remedy?: string;
}

/** A file that can be read at any place. */
export interface StoredFile {
  size: number;
  /** A new buffer, which is shorter only at the end of the file. */
  read(position: number, length: number): Buffer;
}

export interface ReaderInput {
  /** The file's name in messages. */
  path: string;
  format: Format;
  /** The file's bytes, as UTF-8 if the format is text. Use these or `stored`, not both. */
  chunks: AsyncChunks;
  stored(): Promise<StoredFile>;
  listener: Listener;
  /** The fields that the job looks for, in any letter case. Other columns may be left out. */
  fields?: string[];
  part?: { index: number; count: number };
  /** A reader of prose calls this before its text ends, if the file has a title of its own. */
  onTitle?(title: string): void;
}

/**
 * The default export of a file in formats/readers/. It yields valid UTF-8, and rows only as whole lines. It refuses
 * damaged input with an InputError that names the file.
 */
export type Reader = (input: ReaderInput) => AsyncIterable<Buffer>;
