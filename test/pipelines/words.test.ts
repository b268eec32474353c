import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { stopWordsOf } from '../../algorithms/text/lexicons/stop-words.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { readValues } from '../../lib/options.ts';
import { assertRefused, millrace, rows, scratch } from '../support/command.ts';

const terms = (options, input, cwd) =>
  rows(`wordcount - ${options}`, { input, cwd })
    .map(([word, count]) => (count === '1' ? word : `${word}×${count}`))
    .join(' ');

const CASES = [
  ['', "Rock'n'roll 'tis o''clock e-mail snake_case 3.14", "14 3 case clock e mail o rock'n'roll snake tis"],
  ['', 'iPhone手机 ภาษาไทย', 'iphone ภาษา ไทย 手机'],
  ['--language en', "It's a whale; the Whale’s tail isn't Ahab's", 'ahab tail whale×2'],
  ['--language fr', "L'homme qu’il a vu jusqu'à aujourd'hui, c'est l'ami d'Anne", "ami anne aujourd'hui homme vu"],
  ['--language it', "L'acqua dell'isola", 'acqua isola'],
  ['--stem', 'Running runs generously', 'generous run×2'],
  ['--stem --language fr', 'chevaux cheval continuellement', 'cheval×2 continuel'],
  ['--stem --language ru', 'книги и книга', 'книг×2'],
  ['--lemmatize', 'mice were running better boss hoped hopped', 'be boss good hop hope mouse run'],
  ['--min-length 3', 'a éé 𝒜𝒜 abc 𝒜𝒜𝒜', 'abc 𝒜𝒜𝒜'],
  ['--drop-numbers', '1851 ١٢ r2d2 3.5', 'r2d2'],
  ['--keep-case --language en', 'The Whale whale', 'Whale whale'],
  ['--fold-accents', 'Café cafe ÅNGSTRÖM हिन्दी 한글', 'angstrom cafe×2 हिन्दी 한글'],
  ['--tokens whitespace', 'A, a,\u00a0b\\c', 'a,×2 b\\\\c'],
  ['--tokens sklearn', "a don't snake_case 42", '42 don snake_case'],
];

for (const [options, text, expected] of CASES) {
  test(`${options || 'by default'}: ${text}`, () => assert.equal(terms(options, text), expected));
}

test('a stop-word file may be saved in any way, and adds to the language', () => {
  const forms = [
    'ÉTÉ\nDon’t\n',
    '\ufeffété \r\n\r\n"don\'t"',
    "# the whale\nété, don't",
    Buffer.from("\ufeffété\rdon't", 'utf16le'),
    Buffer.from("été\ndon't", 'latin1'),
  ];
  for (const content of forms) {
    assert.equal(terms('--stopwords s --keep-case', "Été don't whale", scratch({ s: content })), 'whale');
  }
  assert.equal(terms('--stopwords s --language en', 'the white whale', scratch({ s: 'white' })), 'whale');
});

test('every language has stop words and a stemmer', async () => {
  for (const language of Object.keys(LANGUAGES)) {
    const analyzer = await loadAnalyzer(readValues(wordOptions, { language, stem: true }), {});
    assert.deepEqual(analyzer.terms(`${stopWordsOf(language)[5]} 1851`), ['1851'], language);
  }
});

test('word options that cannot work are refused', () => {
  assertRefused(millrace('tf - --lemmatize --language fr'), /--lemmatize knows only English/);
  assertRefused(millrace('tf - --stopwords missing.txt'), /cannot read missing\.txt: no such file/);
  assertRefused(millrace('tf - --language xx'), /language.*"xx".*"en"/s);
});

test('df limits are counts, or exact shares', () => {
  const input = `${'a b c\n'.repeat(6)}a b\n${'a\n'.repeat(18)}`;
  const kept = (limits) => [...new Set(rows(`tfidf - ${limits}`, { input }).map(([term]) => term))].join('');
  assert.equal(kept('--min-df 0.28'), 'ab');
  assert.equal(kept('--max-df 28%'), 'bc');
  assert.equal(kept('--min-df 7 --max-df 1.0'), 'ab');
  assert.equal(kept('--max-df 1'), '');
  assertRefused(millrace('tfidf - --min-df 5 --max-df 2'), /--min-df 5 is above --max-df 2/);
  assertRefused(millrace('tfidf - --max-df 1.5'), /--max-df takes a count/);
});
