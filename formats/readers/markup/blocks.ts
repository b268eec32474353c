// Lays out text: each block is one line, and an empty line stands between blocks.

// biome-ignore lint/suspicious/noControlCharactersInRegex: nobody sees them, and they would make the text look binary
const UNTIDY_SPACE = /[\s\0-\x1f]{2,}|[^\S ]|[\0-\x1f]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const CONTROLS = /[\0-\x08\x0b-\x1f]/g;

export class Blocks {
  /** Of all the text so far, without what separates it. */
  length = 0;
  private output = '';
  /** What is owed before the next word. */
  private gap: '' | ' ' | '\n' | '\n\n' = '';

  /** Each run of white space becomes one space. */
  add(text: string): void {
    const trimmed = text.trim();
    const words = trimmed.search(UNTIDY_SPACE) < 0 ? trimmed : trimmed.replace(UNTIDY_SPACE, ' ').trim();
    if (text.charCodeAt(0) !== words.charCodeAt(0) && text !== '') this.endWord();
    if (words === '') return;
    this.write(words);
    if (text.charCodeAt(text.length - 1) !== words.charCodeAt(words.length - 1)) this.gap = ' ';
  }

  /** Keeps lines and indentation. */
  addVerbatim(text: string): void {
    const tidy = text.replaceAll('\r', '').replace(CONTROLS, ' ');
    for (const [index, line] of tidy.split('\n').entries()) {
      if (index > 0) this.gap = this.gap.startsWith('\n') ? '\n\n' : '\n';
      if (line !== '') this.write(line);
    }
  }

  endWord(): void {
    this.gap ||= ' ';
  }

  endBlock(): void {
    this.gap = '\n\n';
  }

  /** The text since the last call. */
  take(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  /** The rest of the text, which ends its line. */
  finish(): string {
    return this.take() + (this.length > 0 ? '\n' : '');
  }

  private write(text: string): void {
    this.output += this.length > 0 ? this.gap + text : text;
    this.length += text.length;
    this.gap = '';
  }
}
