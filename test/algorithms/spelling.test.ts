// The word rules, against Unicode's properties and over all code points.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { TermLister } from '../../algorithms/text/term-lister.ts';
import { WORD_RULES } from '../../algorithms/text/word-options.ts';
import { createAnalyzer } from '../../algorithms/text/words.ts';
import '../support/random.ts';

const analyzerWith = (settings) => createAnalyzer({ stopWords: [], rules: WORD_RULES, ...settings });
const [plain, cased, spaced, folding, turkish] = await Promise.all(
  [{}, { 'keep-case': true }, { tokens: 'whitespace' }, { 'fold-accents': true }, { language: 'tr' }].map(analyzerWith),
);

let everything = '';
for (let code = 0x80; code < 0xe1000; code = { 55295: 0xe000, 196607: 0xe0000 }[code] ?? code + 1)
  everything += String.fromCodePoint(code);
const all = (pattern) => everything.match(pattern);
const hex = (character) => character.codePointAt(0).toString(16);
const gives = (analyzer, text, terms) => assert.equal(analyzer.terms(text).join(' '), terms, JSON.stringify(text));

test('no invisible character makes a word or breaks one', () => {
  for (const unseen of all(/[\p{Default_Ignorable_Code_Point}\p{Variation_Selector}\p{Bidi_Control}]/gu)) {
    for (const analyzer of [plain, spaced])
      gives(analyzer, `${unseen} ${unseen}mi${unseen}ll${unseen} e${unseen}\u0301`, 'mill é');
  }
  gives(plain, 'nice ❤️ day ❤️ sun☀️shine #️⃣ 1️⃣2️⃣', 'nice day sun shine 1 2');
  gives(plain, 'می\u200cخواهم don\u2060’\u200et', "میخواهم don't");
  gives(plain, 'الرحيم\u06dd٣', 'الرحيم ٣');
});

test('a zero-width space ends a word in scripts that have no other space', () => {
  gives(plain, 'ភាសា\u200bខ្មែរ ພາສາ\u200bລາວ', 'ភាសា ខ្មែរ ພາສາ ລາວ');
});

test('between spaces, an emoji keeps what makes its picture', () => {
  const wales = '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}';
  gives(spaced, `👩🏽\u200d🚀 ${wales} ❤️ ❤️\u200d🔥 ❤\u200d🔥`, `👩🏽\u200d🚀 ${wales} ❤ ❤\u200d🔥 ❤\u200d🔥`);
});

test('ligatures, widths and presentation forms equal their plain letters', () => {
  for (const form of all(/(?=[\p{L}\p{N}])[ĲĳǄ-ǌǱ-ǳև\ufb00-\ufdf9\ufe80-\ufefc\uff10-\uff9d]/gu)) {
    const letters = form.normalize('NFKC');
    if (!letters.includes(' ')) assert.deepEqual(cased.terms(`${form}a`), cased.terms(`${letters}a`), hex(form));
  }
  gives(plain, 'ﬁnal Ｄｏｎ＇ｔ ２０２４', "final don't 2024");
  assert.deepEqual(plain.terms('ﾃﾞｰﾀﾍﾞｰｽ ﾻﾻ'), plain.terms('データベース ㅋㅋ'));
});

test('signs that say more than their letters stay as they are', () => {
  gives(plain, 'Mill™ x² ½ ℝ 1º ㅋㅏ ﷺ น้ำ', 'mill x² ½ ℝ 1º ㅋㅏ ﷺ น้ำ');
});

test('a term is its own term, holds no space, and is at most three times as long as its text', () => {
  const changed = all(/[\p{Changes_When_NFKC_Casefolded}\p{sc=Latin}]/gu).filter(
    (one) => !/\p{DI}|\p{sc=Han}/u.test(one),
  );
  for (const analyzer of [plain, folding, turkish]) {
    for (const character of changed) {
      const terms = analyzer.terms(character);
      assert.deepEqual(terms.flatMap(analyzer.terms), terms, hex(character));
      assert.ok(!/\s/.test(terms.join('')), hex(character));
      assert.ok(Buffer.byteLength(terms.join('\t')) <= 3 * Buffer.byteLength(character), hex(character));
    }
  }
});

test('case follows the language, in text and in stop words', async () => {
  gives(turkish, 'İstanbul Işık ISI DİYARBAKIR I\u0307zmir ＩＳＩ Î', 'istanbul ışık ısı diyarbakır izmir ısı î');
  gives(plain, 'İstanbul ISI i\u0307zmir ΟΔΟΣ', 'istanbul isi izmir οδος');
  const stopWords = ['IŞIK', 'için', 'SIR'];
  gives(await analyzerWith({ language: 'tr', stopWords }), 'ışık İÇİN sır sir', 'sir');
  gives(await analyzerWith({ language: 'tr', stopWords, 'keep-case': true }), 'Işık İçin Sır SIR SİR', 'SİR');
});

test("--fold-accents folds each Latin letter that Unicode's collation takes for plain ones", () => {
  const { compare } = new Intl.Collator('en', { sensitivity: 'base' });
  const alphabet = [...'abcdefghijklmnopqrstuvwxyz', 'ae', 'oe', 'ss'];
  const letters = all(/(?=\p{LC})[À-ɏḀ-ỿ]/gu);
  const pairs = letters.map((letter) => [letter, alphabet.find((base) => compare(base, letter) === 0)]);
  const plainOnes = pairs.filter(([, base]) => base);
  assert.ok(plainOnes.length > 500);
  for (const [letter, base] of plainOnes) gives(folding, letter, base);
  gives(folding, 'Łódź Đà Þórður ışık Ħamrun ɗan Ŧ', 'lodz da thordur isik hamrun dan t');
});

test('--fold-accents keeps the case', async () => {
  gives(await analyzerWith({ 'fold-accents': true, 'keep-case': true }), 'Łódź ŒUVRE GROẞ Й', 'Lodz OEUVRE GROSS Й');
});

test('--fold-accents drops vowel marks, and keeps the marks that make another letter', () => {
  for (const mark of all(/(?=\p{Mn})[\u0591-\u05c7]/gu)) gives(folding, `ש${mark}ם`, 'שם');
  for (const mark of all(/[\u064b-\u0652\u0670\u0640]/gu)) gives(folding, `ك${mark}تب`, 'كتب');
  gives(folding, 'أَحْمَد سُؤَال ёлка мой мо\u0301й ώρα', 'أحمد سؤال елка мой мой ωρα');
  const others = all(/(?=[\p{L}\p{M}])[\u0900-\u109f\u3041-\u30ff]/gu);
  for (const letter of others) assert.deepEqual(folding.terms(`क${letter}`), plain.terms(`क${letter}`), hex(letter));
});

test('--tokens sklearn and the first rules spell as they always did', async () => {
  const text = 'infor\u00admation ﬁnal ＡＢ Işık';
  gives(await analyzerWith({ tokens: 'sklearn', language: 'tr' }), text, 'infor mation ﬁnal ａｂ işık');
  const first = await createAnalyzer({ stopWords: [], language: 'tr', 'fold-accents': true });
  gives(first, `${text} Łódź мой \ufe0f`, 'infor mation ﬁnal ａｂ isık łodz мои \ufe0f');
});

const AWKWARD = [..."aIiıİ7'’ -=ßłĳſŀ«Ｉ＇＼ﬁｶﾞ❤ខ\u00ad\u200b\u200d\ufe0f\u20e3\u0301\u0307", 'the', 'BIR', 'bir'];
const awkwardTexts = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 8 });

test('the quick ways to cut give what the general one does', () => {
  fc.assert(
    fc.property(awkwardTexts, (text) => {
      for (const { words } of [plain, cased, turkish]) assert.deepEqual(words(text), words(`${text} 😀`));
    }),
    { numRuns: 800 },
  );
});

test('the scanner gives the terms of the analyzer', async () => {
  const stopWords = ['the', 'bir'];
  for (const settings of [
    {},
    { tokens: 'whitespace' },
    { language: 'tr', stopWords },
    { stem: true, 'fold-accents': true, stopWords },
  ]) {
    const analyzer = await analyzerWith(settings);
    const lister = new TermLister(analyzer, 1_000_000);
    fc.assert(
      fc.property(awkwardTexts, (text) => assert.deepEqual(lister.termsOf(text), analyzer.terms(text))),
      { numRuns: 800 },
    );
  }
});
