// Words that the release cut, spelt or dropped wrongly.
import { createRequire } from 'node:module';
import { dropVowelMarks } from '../../algorithms/text/accents.ts';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { stopWordsOf } from '../../algorithms/text/lexicons/stop-words.ts';

/** The name of an input, the options, its text, the words that it now has, and why. */
const TEXTS = [
  [
    'selectors',
    '',
    'nice ❤️ day ❤️ sun☀️shine 1️⃣',
    '1 day nice shine sun',
    'Variation selectors and keycaps are no words.',
  ],
  [
    'invisible',
    '',
    'infor\u00admation zero\u200dwidth mid\ufeffmark no\u200bgap',
    'information midmark nogap zerowidth',
    'Invisible characters do not break a word.',
  ],
  [
    'forms',
    '',
    'ﬁnal ＡＢＣ ｶﾞｽ ǆep',
    'abc džep final ガス',
    'Ligatures and letters of other widths equal the plain ones.',
  ],
  ['spaced', '--tokens whitespace', 'ﬁ\u00adn Ｃ＋＋ \ufe0f', 'c++ fin', 'The same holds between spaces.'],
  ['dotted', '', 'İstanbul', 'istanbul', 'The small İ has one dot.'],
  ['turkish', '--language tr', 'Işık İÇİN yüz', 'yüz ışık', 'Turkish I is the capital of ı, and yüz is a noun.'],
  [
    'accents',
    '--fold-accents',
    'Łódź Đà søster œuvre Straße كَتَبَ שָׁלוֹם',
    'da lodz oeuvre soster strasse שלום كتب',
    'Letters that do not decompose are folded, and so are vowel marks.',
  ],
  ['short-i', '--fold-accents', 'мой', 'мой', 'Й is a letter of its own, not И with an accent.'],
  ...[
    ['ar', 'هؤلاء في زيارة', 'زيارة'],
    ['da', 'hvem kan synge', 'synge'],
    ['de', 'dass unsere Weg', 'weg'],
    ['es', 'trabajo y empleo', 'empleo trabajo'],
    ['fi', 'myös talo', 'talo'],
    ['hu', 'a cikk', 'cikk'],
    ['it', 'senza faccia', 'faccia'],
    ['nl', 'wij wezen', 'wezen'],
    ['no', 'gjennom skogen', 'skogen'],
    ['pt', 'é tarde', 'tarde'],
    ['ro', 'și o zi', 'zi'],
    ['ru', 'это жизнь', 'жизнь'],
    ['sv', 'ska sitta', 'sitta'],
  ].map(([code, text, words]) => [
    `list-${code}`,
    `--language ${code}`,
    `${text} mill`,
    `mill ${words}`,
    'A stop list holds function words, and no common nouns.',
  ]),
];

const releasedList = ({ name }) =>
  createRequire(import.meta.url)(`@orama/stopwords/${name}`).stopwords.map(dropVowelMarks);

export const WORD_INPUTS = {
  ...Object.fromEntries(TEXTS.map(([name, , text]) => [`words/${name}.txt`, `${text}\n`])),
  // With these, a case drops the same words in both builds.
  'both-lists.txt': [
    ...Object.values(LANGUAGES).flatMap(releasedList),
    ...Object.keys(LANGUAGES).flatMap(stopWordsOf),
  ].join('\n'),
};

const inputOf = ([name, options]) => `words/${name}.txt ${options}`.trim();

export const WORD_CASES = TEXTS.map((entry) => `wordcount ${inputOf(entry)}`);

/** Arguments of `index`, and a query that only the release's rules answer as the release did. */
export const OLD_RULE_QUERIES = TEXTS.filter(([name]) => /^(invisible|forms|turkish|accents|list-pt)$/.test(name)).map(
  (entry) => [inputOf(entry), entry[2]],
);

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

export const WORD_CORRECTIONS = TEXTS.map(([, , , words, reason], index) => ({
  file: 'text-jobs.test.ts',
  case: WORD_CASES[index],
  reason,
  expected: {
    code: 0,
    stdout: words
      .split(' ')
      .sort(byBytes)
      .map((word) => `${word}\t1\n`)
      .join(''),
  },
}));
