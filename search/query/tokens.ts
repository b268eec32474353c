// Cuts a query into words, phrases and signs. What only looks like syntax stays inside a word, or is left out.

/** Text to look for. `start` is its place in the query. */
export interface Words {
  kind: 'words' | 'phrase';
  text: string;
  start: number;
}

export type Token = Words | { kind: '(' | ')' | '+' | '-' | 'title:' };

/** Brackets that lie deeper are ignored. */
const DEEPEST_BRACKETS = 32;

/** Each of these closes any other, and one that is never closed runs to the end. */
const PLAIN_QUOTES = '"“”';

/** These open a phrase only if it is closed, since they are also arrows and apostrophes. */
const CLOSERS: Record<string, string> = {
  '„': '“”"',
  '‟': '”"',
  '⹂': '”“‟',
  '«': '»',
  '»': '«»',
  '‹': '›',
  '›': '‹›',
  '‘': '’',
  '‚': '‘’',
  '‛': '’',
  '״': '״',
  '「': '」',
  '『': '』',
  '｢': '｣',
  '﹁': '﹂',
  '﹃': '﹄',
  '《': '》',
  '〈': '〉',
  '〝': '〞〟',
  '＂': '＂',
};

/** Inside a word, these are apostrophes, or mark a Hebrew abbreviation. */
const ALSO_IN_WORDS = '‘‚‛״';

/** A space may follow the others, as in French. These are then a comma, or separators as in `Home » Docs » API`. */
const NEVER_BEFORE_SPACE = '»›‘‚‛״';

const SPACE = /\s/;
const SIGN = /-(?=[^\s-])|\+(?=[^\s+-])/y;
const FIELD = /title:(?=\S)/iy;
const OPERATOR_BEFORE_BRACKET = /(?:AND|OR|NOT)(?=\()/y;

/** It need not be exact: a pattern with Unicode's classes takes a millisecond to compile. */
const LETTER = /[\dA-Za-zÀ-\u1fff]/;

export function tokensOf(query: string): Token[] {
  return new Tokenizer(query).read();
}

class Tokenizer {
  private readonly tokens: Token[] = [];
  private at = 0;
  private depth = 0;
  /** Marks whose closer was looked for in vain, which spares looking again. */
  private readonly unclosed = new Set<string>();

  constructor(private readonly query: string) {}

  read(): Token[] {
    const { query, tokens } = this;
    let maySign = true;
    while (this.at < query.length) {
      const character = query[this.at];
      const opens = character === '(';
      const isSpace = SPACE.test(character);
      if (isSpace) this.at++;
      else if (opens || (character === ')' && this.depth > 0)) this.readBracket(character);
      else if (maySign && this.skip(SIGN)) tokens.push({ kind: character as '+' | '-' });
      else if (this.skip(FIELD)) tokens.push({ kind: 'title:' });
      else if (!this.readPhrase()) this.readWord();
      maySign = isSpace || opens;
    }
    return tokens;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.query)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private readBracket(kind: '(' | ')'): void {
    const level = kind === '(' ? ++this.depth : this.depth--;
    if (level <= DEEPEST_BRACKETS) this.tokens.push({ kind });
    this.at++;
  }

  private readPhrase(): boolean {
    const end = this.endOfPhrase(this.at);
    if (end < 0) return false;
    this.tokens.push({ kind: 'phrase', text: this.query.slice(this.at + 1, end), start: this.at + 1 });
    this.at = end + 1;
    return true;
  }

  /** Where the phrase that opens here closes, or -1 if none opens. */
  private endOfPhrase(start: number): number {
    const { query } = this;
    const mark = query[start];
    const isPlain = PLAIN_QUOTES.includes(mark);
    const closers = isPlain ? PLAIN_QUOTES : CLOSERS[mark];
    if (!closers || this.unclosed.has(mark)) return -1;
    const mayBeInWord = ALSO_IN_WORDS.includes(mark);
    if (mayBeInWord && LETTER.test(query[start - 1] ?? '')) return -1;
    if (NEVER_BEFORE_SPACE.includes(mark) && SPACE.test(query[start + 1] ?? '')) return -1;
    for (let end = start + 1; end < query.length; end++) {
      if (closers.includes(query[end]) && !(mayBeInWord && LETTER.test(query[end + 1] ?? ''))) return end;
    }
    if (isPlain) return query.length;
    this.unclosed.add(mark);
    return -1;
  }

  /** Brackets that open inside a word, as in `f(x)`, belong to it. */
  private readWord(): void {
    const { query, at: start } = this;
    if (!this.skip(OPERATOR_BEFORE_BRACKET)) {
      for (let open = 0; ++this.at < query.length; ) {
        const character = query[this.at];
        if (SPACE.test(character) || this.endOfPhrase(this.at) >= 0) break;
        if (character === '(') open++;
        else if (character === ')' && open > 0) open--;
        else if (character === ')' && this.depth > 0) break;
      }
    }
    this.tokens.push({ kind: 'words', text: query.slice(start, this.at), start });
  }
}
