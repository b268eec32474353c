// From the syntax of a query to terms and clauses.
import type { Analyzer } from '../../algorithms/text/words.ts';
import { InputError } from '../../lib/errors.ts';
import { MOST_QUERY_TERMS } from '../ranking.ts';
import type { Clause, Field } from '../selection.ts';
import type { Index } from '../store/reader.ts';
import type { Variant, Vocabulary } from '../words/vocabulary.ts';
import type { Work } from '../work.ts';
import { type LooseWord, LooseWords, looseWordOf } from './loose-words.ts';
import { droppedWordsOf, type Phrase, placesIn, termsOf } from './phrase.ts';
import { type Conditions, clauseOf, emptyQuery, joinClauses, type Query } from './query.ts';
import { signsOf } from './signs.ts';
import { type Group, parseSyntax, plainSyntax, type Syntax } from './syntax.ts';
import type { Words } from './tokens.ts';

/** An index with what is known of its words. */
export interface Collection {
  index: Index;
  analyzer: Analyzer;
  vocabularies: Record<Field, Vocabulary>;
}

export interface ReadingSettings {
  all: boolean;
  hasOperators: boolean;
  mostVariants: number;
  /** Above 0 for any df. */
  idf(df: number): number;
}

interface Context {
  field: Field;
  /** Under NOT, words neither score nor are missed. */
  isNegated: boolean;
}

/** A clause, and what it does to the list in which it stands. */
interface Part {
  role: keyof Conditions;
  clause: Clause;
}

export function readQuery(text: string, collection: Collection, settings: ReadingSettings): Work<Query> {
  return new QueryReader(text, collection, settings).read();
}

function standingAlone({ role, clause }: Part): Clause {
  return role === 'excluded' ? { kind: 'not', clause } : clause;
}

function distinct(texts: string[]): string[] {
  return texts.length > 1 ? [...new Set(texts)] : texts;
}

class QueryReader {
  private readonly query: Query;
  private readonly looseWords: LooseWords;
  private readonly unknown = new Set<string>();

  constructor(
    text: string,
    private readonly collection: Collection,
    private readonly settings: ReadingSettings,
  ) {
    this.query = emptyQuery(text);
    this.looseWords = new LooseWords(text, settings.mostVariants);
  }

  *read(): Work<Query> {
    const { query } = this;
    const syntax = this.settings.hasOperators ? parseSyntax(query.text) : plainSyntax(query.text);
    this.conditionsOf(yield* this.partsOf(syntax, { field: 'text', isNegated: false }), query);
    if (query.terms.size - query.added.size > MOST_QUERY_TERMS) {
      throw new InputError(`the query has more than ${MOST_QUERY_TERMS} distinct words. Shorten it.`);
    }
    query.notes = distinct([...query.notes, ...this.looseWords.notes]);
    query.dropped = distinct(query.dropped);
    query.unknown = [...this.unknown];
    return query;
  }

  private conditionsOf(
    parts: Part[],
    conditions: Conditions = { required: [], optional: [], excluded: [] },
  ): Conditions {
    for (const { role, clause } of parts)
      conditions[role === 'optional' && this.settings.all ? 'required' : role].push(clause);
    return conditions;
  }

  /** In a list, `e-mail` is two words. As an operand, it is a phrase. */
  private *partsOf({ kind, parts: syntaxes }: Group, context: Context): Work<Part[]> {
    const parts: Part[] = [];
    for (const syntax of syntaxes) {
      if (kind === 'list' && syntax.kind === 'words' && !this.looseWordOf(syntax)) {
        for (const place of placesIn(syntax.text, this.collection.analyzer)) {
          const clause = this.unquoted([place], syntax, context);
          if (clause) parts.push({ role: 'optional', clause });
        }
      } else {
        const part = yield* this.partOf(syntax, context);
        if (part) parts.push(part);
      }
    }
    return parts;
  }

  /** Undefined if it has no word that the index keeps. */
  private *partOf(syntax: Syntax, context: Context): Work<Part | undefined> {
    switch (syntax.kind) {
      case 'words': {
        const loose = this.looseWordOf(syntax);
        const clause = loose
          ? yield* this.loose(loose, syntax, context)
          : this.unquoted(placesIn(syntax.text, this.collection.analyzer), syntax, context);
        return clause && { role: 'optional', clause };
      }
      case 'phrase':
        return this.quoted(syntax, context);
      case 'title:':
        if (!this.collection.index.hasTitles) this.query.notes.push('no document in this index has a title');
        return yield* this.partOf(syntax.part, { ...context, field: 'title' });
      case '+': {
        const part = yield* this.partOf(syntax.part, context);
        return part?.role === 'optional' ? { ...part, role: 'required' } : part;
      }
      case 'NOT': {
        const part = yield* this.partOf(syntax.part, { ...context, isNegated: !context.isNegated });
        return part && { role: part.role === 'excluded' ? 'required' : 'excluded', clause: part.clause };
      }
      default:
        return this.grouped(syntax, yield* this.partsOf(syntax, context));
    }
  }

  private grouped({ kind, parts: syntaxes }: Group, parts: Part[]): Part | undefined {
    if (parts.length === 0) return undefined;
    if (parts.every(({ role }) => role === 'excluded')) {
      const clauses = parts.map(({ clause }) => clause);
      return { role: 'excluded', clause: joinClauses(kind === 'OR' ? 'and' : 'or', clauses) };
    }
    if (kind === 'list') {
      // Brackets change nothing around one thing, such as a phrase, but they make `a AND b` one choice among others.
      const isTransparent = parts.length === 1 && !syntaxes.some((syntax) => syntax.kind === 'AND');
      return isTransparent ? parts[0] : { role: 'optional', clause: clauseOf(this.conditionsOf(parts)) };
    }
    const isRequired = kind === 'AND' || parts.every(({ role }) => role === 'required');
    const clause = joinClauses(kind === 'AND' ? 'and' : 'or', parts.map(standingAlone));
    return { role: isRequired ? 'required' : 'optional', clause };
  }

  private looseWordOf({ text }: Words): LooseWord | undefined {
    return this.settings.hasOperators ? looseWordOf(text, this.collection.analyzer) : undefined;
  }

  private unquoted(places: Phrase, source: Words, context: Context): Clause | undefined {
    if (termsOf(places).length > 0) return this.exact(places, source, context);
    for (const word of droppedWordsOf(places)) this.query.dropped.push(word);
    return undefined;
  }

  private quoted(source: Words, context: Context): Part | undefined {
    const { analyzer } = this.collection;
    const places = placesIn(source.text, analyzer);
    if (places.length === 0) return undefined;
    if (!context.isNegated && context.field === 'text') {
      const signs = signsOf(source.text, analyzer);
      if (signs) this.query.signs.push(signs);
      if (places.length === 1) this.query.phrases.push(places);
    }
    return { role: 'required', clause: this.exact(places, source, context) };
  }

  private exact(places: Phrase, source: Words, { field, isNegated }: Context): Clause {
    const { query } = this;
    const terms = termsOf(places);
    for (const term of isNegated ? [] : terms) {
      const repeats = query.added.delete(term) ? 0 : (query.terms.get(term)?.repeats ?? 0);
      query.terms.set(term, { term, repeats: repeats + 1 });
      if (this.collection.vocabularies[field].df(term) > 0) query.knownWords++;
      else {
        this.unknown.add(field === 'title' ? `title:${term}` : term);
        if (query.doubtful.at(-1) !== source) query.doubtful.push(source);
      }
    }
    if (places.length === 1 && terms.length === 1) return { kind: 'term', term: terms[0], field };
    if (!isNegated && field === 'text' && places.length > 1) query.phrases.push(places);
    return { kind: 'phrase', places, field };
  }

  private *loose(loose: LooseWord, source: Words, context: Context): Work<Clause> {
    const { field, isNegated } = context;
    const before = this.unquoted(placesIn(loose.before, this.collection.analyzer), source, context);
    const variants = yield* this.looseWords.variantsOf(loose, this.collection.vocabularies[field]);
    if (!isNegated && variants.length > 0) this.score(variants);
    else if (!isNegated)
      this.unknown.add(`${field === 'title' ? 'title:' : ''}${loose.word}${loose.edits ? '~' : '*'}`);
    const any = joinClauses(
      'or',
      variants.map(({ term }) => ({ kind: 'term', term, field })),
    );
    return before ? { kind: 'and', clauses: [before, any] } : any;
  }

  /** All count as if they were as common as the commonest. Otherwise the rarest misprint would come first. */
  private score(variants: Variant[]): void {
    const { terms, added } = this.query;
    const { idf } = this.settings;
    const commonest = variants.reduce((most, { df }) => Math.max(most, df), 0);
    for (const { term, df, edits } of variants) {
      if (terms.has(term) && !added.has(term)) continue;
      const weight = idf(commonest) / idf(df) / (1 + edits);
      terms.set(term, { term, weight: Math.max(weight, terms.get(term)?.weight ?? 0) });
      added.add(term);
    }
    this.query.knownWords++;
  }
}
