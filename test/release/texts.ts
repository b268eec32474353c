// Seeded text in several scripts, with what a fast scanner is most likely to get wrong.
// What the release cut wrongly is left to word-corrections.ts.
const letters = (alphabet) => [...alphabet];

const SYLLABLES = {
  english: 'the re in con ter a tion ing ed s ly ness er pro mill wa ies o un'.split(' '),
  latin: [...letters('aeinorstléèêàçñüößøåœıșţ'), 'e\u0301', 'a\u030a'],
  cyrillic: [...letters('абвгдеёжзийклмнопрстуяїґ'), 'ами', 'ого', 'и\u0306'],
  greek: letters('αβγδεηικλμνοπρσςτωάέΐᾳ'),
  devanagari: 'क कि ख गा न् द्र म हि री स्त ज़ क़ ं ०'.split(' '),
  arabic: [...letters('ابتدرسعلمنهوي'), 'ال', 'مَ'],
  unspaced: '今天 天气 我们 学生 水 車 東京 です カタカナ ひらがな 한국 어 ภาษา ไทย 𠮷'.split(' '),
};

const COMMON = "the The of and is were mice running le les l'eau qu’il dell'arte der und и не на de Ankara'da".split(
  ' ',
);
const ODD = [
  ..."don't don’t DON'T 'tis dogs' rock'n'roll a''b '' ' ’ o’’clock ‘quoted’ aʼb it`s l'été é'é 1'000 miller's".split(
    ' ',
  ),
  ...'3.14 1,000 007 x86 snake_case _ __proto__ constructor a-b a—b x\\y "said" ΟΔΟΣ ẞ K Å Ⅳ ² ½'.split(' '),
  ...['😀', 'a😀b', '𝒜𝐛', '𐐀𐐨', '\u0301', 'bell\u0007', '\ufffd'],
];
const GAPS = [...Array(20).fill(' '), ', ', '. ', '? ', '  ', '\t', '\u00a0', '\u3000', '。', ' — ', '/', '\u2028'];

/** On each side of the widths of vectors and of length fields. */
const LONG_LENGTHS = [7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 255, 256, 257, 1000];

function spell(rank, syllables) {
  let word = '';
  for (let rest = rank; rest > 0; rest = Math.floor(rest / syllables.length))
    word += syllables[rest % syllables.length];
  return word;
}

function wordIn(random, syllables, vocabulary) {
  const chance = random.next();
  if (chance < 0.04) return random.pick(ODD);
  if (chance < 0.14) return random.pick(COMMON);
  if (chance < 0.145) return syllables[0].repeat(1000).slice(0, random.pick(LONG_LENGTHS) - 1) + random.pick(syllables);
  const word = spell(Math.floor(vocabulary ** random.next()), syllables);
  if (chance < 0.17) return word.toUpperCase();
  return chance < 0.25 ? word.replace(/^./u, (first) => first.toUpperCase()) : word;
}

/** Texts of one line. Most keep to one script, a few are blank, and a few say one word very often. */
export function documents(random, count, { words = 40, vocabulary = 3000, englishShare = 0.2 } = {}) {
  const scripts = Object.values(SYLLABLES);
  return Array.from({ length: count }, (_, index) => {
    if (index % 53 === 7) return random.pick(['', ' ', '...']);
    if (index % 211 === 100) return 'wheel '.repeat(random.pick([63, 64, 255, 256, 300]));
    const own = random.next() < englishShare ? SYLLABLES.english : random.pick(scripts);
    const word = () => wordIn(random, random.next() < 0.02 ? random.pick(scripts) : own, vocabulary);
    return Array.from({ length: 1 + random.below(2 * words) }, () => word() + random.pick(GAPS)).join('');
  });
}
