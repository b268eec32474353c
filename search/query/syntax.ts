// The grammar of a query. Any text has a reading: an operator that lacks an operand is a word like any other.
//
//   list    = either*
//   either  = both (OR both)*
//   both    = negated (AND negated)*
//   negated = NOT* [+ | -] [title:] (words | phrase | "(" list ")")
import { type Token, tokensOf, type Words } from './tokens.ts';

export interface Group {
  /** The parts of a list stand side by side, with no operator. */
  kind: 'list' | 'AND' | 'OR';
  parts: Syntax[];
}

export type Syntax = Words | Group | { kind: 'NOT' | '+' | 'title:'; part: Syntax };

export function parseSyntax(query: string): Group {
  return new Parser(tokensOf(query)).list();
}

/** Text in which nothing is an operator. */
export function plainSyntax(text: string): Group {
  return { kind: 'list', parts: [{ kind: 'words', text, start: 0 }] };
}

function joined(kind: Group['kind'], parts: Syntax[]): Syntax {
  return parts.length === 1 ? parts[0] : { kind, parts };
}

class Parser {
  private at = 0;

  constructor(private readonly tokens: Token[]) {}

  /** Reads up to and over a closing bracket, or to the end. */
  list(): Group {
    const parts: Syntax[] = [];
    const exclusions: Syntax[] = [];
    while (this.hasOperand(this.at)) parts.push(this.either(exclusions));
    this.at++;
    return { kind: 'list', parts: parts.concat(exclusions) };
  }

  private either(exclusions: Syntax[]): Syntax {
    const parts = [this.both(exclusions)];
    while (this.takeOperator('OR')) parts.push(this.both(exclusions));
    return joined('OR', parts);
  }

  /** An exclusion straight after an operand holds for the whole list: `a OR b NOT c` finds no document with c. */
  private both(exclusions: Syntax[]): Syntax {
    const parts: Syntax[] = [];
    do {
      parts.push(this.negated());
      while (this.tokens[this.at]?.kind === '-' || this.isOperator('NOT')) exclusions.push(this.negated());
    } while (this.takeOperator('AND'));
    return joined('AND', parts);
  }

  private negated(): Syntax {
    let isNegated = false;
    while (this.takeOperator('NOT')) isNegated = !isNegated;
    const isExcluded = this.take('-');
    const isRequired = this.take('+');
    const part = this.operand();
    if (isNegated || isExcluded) return isNegated && isExcluded ? { kind: '+', part } : { kind: 'NOT', part };
    return isRequired ? { kind: '+', part } : part;
  }

  private operand(): Syntax {
    if (this.take('title:')) {
      while (this.take('title:'));
      return { kind: 'title:', part: this.operand() };
    }
    if (this.take('(')) return this.list();
    const token = this.tokens[this.at];
    if (!token || !('text' in token)) return { kind: 'list', parts: [] };
    this.at++;
    return token;
  }

  private take(kind: Token['kind']): boolean {
    const isThere = this.tokens[this.at]?.kind === kind;
    if (isThere) this.at++;
    return isThere;
  }

  private takeOperator(name: string): boolean {
    const isThere = this.isOperator(name);
    if (isThere) this.at++;
    return isThere;
  }

  private isOperator(name: string): boolean {
    const token = this.tokens[this.at];
    return token?.kind === 'words' && token.text === name && this.hasOperand(this.at + 1);
  }

  private hasOperand(at: number): boolean {
    return at < this.tokens.length && this.tokens[at].kind !== ')';
  }
}
