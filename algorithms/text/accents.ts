// `--fold-accents`
import { NOT_ASCII } from './spelling.ts';

/** That of the first word rules. */
export function foldDecomposingAccents(word: string): string {
  if (!NOT_ASCII.test(word)) return word;
  return word
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/**
 * The small letters that do not decompose, and that Unicode names "LATIN LETTER X WITH …", barred or dotless.
 * Then those that are written with others where they cannot be typed.
 */
const LETTERS_BY_BASE = `a:ᶏⱥ b:ƀƃɓᵬᶀꞗ c:ƈȼɕꞓꞔ d:đƌȡɖɗᵭᶁᶑꟈ e:ɇᶒⱸꬳꬴ f:ƒᵮᶂꞙ g:ǥɠᶃꞡ h:ħɦⱨꞕ i:ıɨᶖ j:ȷɉɟʄʝ k:ƙᶄⱪꝁꝃꝅꞣ
  l:łƚȴɫɬɭᶅⱡꝉꞎꬷꬸꬹŀ m:ɱᵯᶆꬺ n:ƞȵɲɳᵰᶇꞑꞥꬻ o:øɵⱺꝋꝍ p:ƥᵱᵽᶈꝑꝓꝕ q:ɋʠꝗꝙ r:ɍɼɽɾᵲᵳᶉꞧꭉ s:ſȿʂᵴᶊꞩꟊ t:ŧƫƭȶʈᵵⱦ u:ʉᶙꞹꭎꭒ v:ʋᶌⱱⱴꝟ w:ⱳ
  x:ᶍꭖꭗꭘꭙ y:ƴɏỿꭚ z:ƶȥɀʐʑᵶᶎⱬ
  ae:æ oe:œ ss:ß d:ð th:þ n:ŋ \u0627:\u0671 \u05d5\u05d5:\u05f0 \u05d5\u05d9:\u05f1 \u05d9\u05d9:\u05f2`;

let baseLetters: Map<string, string> | undefined;

function readBaseLetters(): Map<string, string> {
  const entries = LETTERS_BY_BASE.split(/\s+/).map((entry) => entry.split(':'));
  return new Map(entries.flatMap(([base, letters]) => Array.from(letters, (letter) => [letter, base] as const)));
}

function baseOf(letter: string): string {
  baseLetters ??= readBaseLetters();
  const small = letter.toLowerCase();
  const base = baseLetters.get(small);
  return base === undefined ? letter : small === letter ? base : base.toUpperCase();
}

/** The blocks of diacritical marks that any script may use. Unicode sorts й as a letter of its own. */
const ACCENT = /(?!(?<=[иИ])\u0306)[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f]/g;

/** With the stroke that stretches Arabic words, and without hamza and madda, which make other letters. */
const VOWEL_MARK =
  /\u0640|(?![\u0653-\u0655])(?=\p{Mn})[\u0591-\u08ff\ufb1e](?<=[\p{scx=Arab}\p{sc=Hebr}\p{sc=Syrc}])/gu;

export function dropVowelMarks(word: string): string {
  return /[\u0591-\u08ff\ufb1e]/.test(word) ? word.replace(VOWEL_MARK, '') : word;
}

/** The marks of other scripts stay: in Japanese and Devanagari they make other letters. */
export function foldAccents(word: string): string {
  if (!NOT_ASCII.test(word)) return word;
  return dropVowelMarks(word.normalize('NFD').replace(ACCENT, ''))
    .replace(/[\u00c0-\u02af\u05f0-\u05f2\u0671\u1d00-\u1eff\u2c60-\u2c7f\ua720-\uab6f]/g, baseOf)
    .normalize('NFC');
}
