import snowball from 'snowball-stemmers';

export function stemmerFor(languageName: string): (word: string) => string {
  const stemmer = snowball.newStemmer(languageName);
  return (word) => stemmer.stem(word);
}
