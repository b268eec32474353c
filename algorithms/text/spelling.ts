// How a word is spelt, whichever of Unicode's ways of writing it a text has chosen.
import type { LanguageCode } from './languages.ts';

export const NOT_ASCII = /[\u0080-\uffff]/;

export interface Spelling {
  /** In NFC, and with one spelling for what readers see as the same letters. */
  plain(text: string): string;
  /** For text that is plain. */
  lower(text: string): string;
  /** Whether I is the capital of ı, and not of i. */
  hasDotlessI: boolean;
}

/** That of the first word rules, and of `--tokens sklearn`. */
export const SIMPLE_SPELLING: Spelling = {
  plain: (text) => text.normalize('NFC'),
  lower: (text) => text.toLowerCase().normalize('NFC'),
  hasDotlessI: false,
};

const MAY_BE_INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}]|\u20e3/u;

/** The signs that span Arabic and Kaithi numbers are format characters too, but they can be seen. */
const INVISIBLE = /(?![\u0600-\u0605\u06dd\u0890\u0891\u08e2\u{110bd}\u{110cd}])[\p{DI}\p{Cf}]/u;

/** Joiners and tags that make another picture: a family, or the flag of Wales. */
const IN_EMOJI = /[\p{ExtPict}\p{EMod}]\ufe0f?\u200d(?=\p{ExtPict})|\u{1f3f4}[\u{e0020}-\u{e007f}]+/u;

/** These put no spaces between words, and their writers mark the end of one with a zero-width space. */
const SPACELESS_SCRIPTS = 'Thai Lao Khmer Myanmar Tai_Le New_Tai_Lue Tai_Tham Tai_Viet Ahom Javanese Balinese';

/** A mark by its category, but it makes a digit or # the picture of a key. */
const KEYCAP = '\u20e3';

let patterns: { wordEnd: RegExp; unseen: RegExp } | undefined;

function compilePatterns() {
  const letter = `[${SPACELESS_SCRIPTS.replace(/\w+ ?/g, (script) => `\\p{sc=${script.trim()}}`)}]`;
  return {
    wordEnd: new RegExp(`\\u200b(?:(?<=${letter}.)|(?=${letter}))|${KEYCAP}`, 'gu'),
    unseen: new RegExp(`(${IN_EMOJI.source})|${INVISIBLE.source}`, 'gu'),
  };
}

function withoutInvisibles(text: string): string {
  if (!MAY_BE_INVISIBLE.test(text)) return text;
  patterns ??= compilePatterns();
  return text.replace(patterns.wordEnd, ' ').replace(patterns.unseen, (_, emoji = '') => emoji.replace('\ufe0f', ''));
}

/** Without ～, which Japanese uses as a dash. */
const OF_OTHER_WIDTH = /[\uff01-\uff5d\uff5f-\uffee]/;

/**
 * The ligatures of Latin, Armenian and Lao, and the blocks of presentation forms. Other compatibility characters say more
 * than their plain forms do: x², ™, ½, ℝ.
 */
const LIGATURE = /[ĲĳǄ-ǌǱ-ǳ\u0587\u0edc\u0edd\ufb00-\ufdfb\ufe70-\ufefc]/;

const OTHER_FORM = new RegExp(`${OF_OTHER_WIDTH.source}|${LIGATURE.source}`, 'g');

/** Normalising would give the letters that build syllables, and so join those that were typed apart. */
function loneHangulLetter(joining: string): string {
  for (let code = 0x3131; code <= 0x318e; code++)
    if (String.fromCharCode(code).normalize('NFKC') === joining) return String.fromCharCode(code);
  return joining;
}

function plainFormOf(character: string): string {
  // Arabic vowel marks in their own shapes come with a space to sit on.
  const form = character.normalize('NFKC').replace(/^ (?=[\u064b-\u0670])/, '');
  // A sign for a whole phrase, such as ﷺ, stays one word.
  if (form.includes(' ')) return character;
  return /[\u1100-\u11ff]/.test(form) ? loneHangulLetter(form) : form;
}

function plain(text: string): string {
  return withoutInvisibles(text).replace(OTHER_FORM, plainFormOf).normalize('NFC');
}

/** The small İ is i. JavaScript gives it a second dot, which nobody sees or types. */
function lower(text: string): string {
  return text.toLowerCase().replaceAll('i\u0307', 'i').normalize('NFC');
}

export function spellingOf(language: LanguageCode | undefined): Spelling {
  if (language !== 'tr') return { plain, lower, hasDotlessI: false };
  return { plain, lower: (text) => lower(text.replaceAll('I', 'ı')), hasDotlessI: true };
}
