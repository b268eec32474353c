import lemmatizer from 'wink-lemmatizer';

/** Such a verb doubles its last letter before -ed and -ing: "hopped" is from "hop", so "hoped" is not. */
const DOUBLING_VERB = /^[^aeiou]*[aeiou][^aeiouwxy]$/;

function verbLemma(word: string): string {
  const lemma = lemmatizer.verb(word);
  const isUndoubled = DOUBLING_VERB.test(lemma) && (word === `${lemma}ed` || word === `${lemma}ing`);
  return isUndoubled && lemmatizer.verb(`${lemma}es`) === `${lemma}e` ? `${lemma}e` : lemma;
}

/** With no part of speech to go by, a word is tried as a verb, then as a noun, then as an adjective. */
export function lemmatize(word: string): string {
  // No inflection ends like this, but the lexicon would turn "boss" into "bos".
  if (word.endsWith('ss')) return word;
  for (const lemmaOf of [verbLemma, lemmatizer.noun, lemmatizer.adjective]) {
    const lemma = lemmaOf(word);
    if (lemma !== word) return lemma;
  }
  return word;
}
