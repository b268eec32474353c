import type { Analyzer } from '../algorithms/text/words.ts';

/** A start and an end, in UTF-16 units, as JavaScript counts. */
export type Mark = [start: number, end: number];

/** Where the words of a text that stand for these terms are. The text must be in NFC. */
export function marksIn(text: string, terms: Set<string>, analyzer: Analyzer): Mark[] {
  const marks: Mark[] = [];
  for (const { 0: piece, index } of terms.size > 0 ? text.matchAll(/\S+/g) : []) {
    const words = analyzer.words(piece);
    if (!words.some((word) => terms.has(analyzer.termOf(word)))) continue;
    // İ is the one letter whose lower case is longer.
    const fold = (letters: string) =>
      (analyzer.keepsCase ? letters : letters.toLowerCase().replaceAll('i\u0307', 'i').replaceAll('ς', 'σ')).replaceAll(
        '’',
        "'",
      );
    const folded = fold(piece.replaceAll('İ', 'I').replaceAll('\u0307', ' '));
    let at = 0;
    for (const word of words) {
      const start = folded.indexOf(fold(word), at);
      if (start < 0) continue;
      at = start + fold(word).length;
      if (terms.has(analyzer.termOf(word))) marks.push([index + start, index + at]);
    }
  }
  return marks;
}
