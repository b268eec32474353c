interface Language {
  /** The name of its Snowball stemmer. */
  name: string;
  /** What attaches to a word with an apostrophe and is dropped. */
  clitic?: RegExp;
}

export const LANGUAGES = {
  ar: { name: 'arabic' },
  da: { name: 'danish' },
  de: { name: 'german' },
  en: { name: 'english', clitic: /'s$/i },
  es: { name: 'spanish' },
  fi: { name: 'finnish' },
  fr: { name: 'french', clitic: /^(?:(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|quoiqu)')+/i },
  hu: { name: 'hungarian' },
  it: { name: 'italian', clitic: /^(?:[cdlmstv]|un|gl|(?:a|da|de|ne|su|co|que)ll|(?:a|da|de|ne|su)gl|quest)'/i },
  nl: { name: 'dutch', clitic: /'s$/i },
  no: { name: 'norwegian' },
  pt: { name: 'portuguese' },
  ro: { name: 'romanian' },
  ru: { name: 'russian' },
  sv: { name: 'swedish' },
  tr: { name: 'turkish', clitic: /'.*/ },
} satisfies Record<string, Language>;

export type LanguageCode = keyof typeof LANGUAGES;

export function cliticOf(code: LanguageCode): RegExp | undefined {
  return (LANGUAGES[code] as Language).clitic;
}
