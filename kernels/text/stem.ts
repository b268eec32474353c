// Snowball's English stemmer, for words in lower-case ASCII. Its tables of suffixes come from outside.
import { copy } from '../common/vectors';

/** A word is stemmed here, after eight zeros. */
declare const stemmed: usize;
/** For each step, where its rules start, and then the rules. algorithms/text/english-stems.ts gives their layout. */
declare const suffixRules: usize;

export const LONGEST_STEMMED_BYTES = 64;

const RULE_BYTES = 32;

// The steps.
const PLURAL = 0;
const PARTICIPLE = 1;
const STEM_ENDING = 2;
const DERIVED = 3;
const ADJECTIVE = 4;
const REMAINING = 5;
const DOUBLE_L = 6;
const FIVE_LETTER_PREFIXES = 7;
const SIX_LETTER_PREFIXES = 8;

// Where a suffix must lie. The place after the last also wants a letter between the vowel and the suffix.
const ANYWHERE = 0;
const IN_FIRST_REGION = 1;
const IN_SECOND_REGION = 2;
const AFTER_A_VOWEL = 3;

const LETTER_E: u8 = 0x65;
const LETTER_I: u8 = 0x69;
const LETTER_Y: u8 = 0x79;
/** A y that is a consonant. */
const CAPITAL_Y: u8 = 0x59;
/** A bit for each letter, from a. */
const VOWELS: u32 = 0b1_0001_0000_0100_0001_0001_0001;
const W_AND_X: u32 = 0b1100_0000_0000_0000_0000_0000;

export const word = stemmed + 8;
let end: usize = 0;
let firstRegion: usize = 0;
let secondRegion: usize = 0;

function isAmong(letters: u32, at: usize): bool {
  const letter = u32(load<u8>(at)) - 0x61;
  return letter < 26 && ((letters >> letter) & 1) === 1;
}

function isVowel(at: usize): bool {
  return isAmong(VOWELS, at);
}

function firstVowel(start: usize): usize {
  let at = start;
  while (at < end && !isVowel(at)) at++;
  return at;
}

/** What follows the first consonant after a vowel. */
function regionAfter(start: usize): usize {
  let at = firstVowel(start);
  while (at < end && isVowel(at)) at++;
  return min(at + 1, end);
}

function endsInShortSyllable(stemEnd: usize): bool {
  if (isVowel(stemEnd - 1) || !isVowel(stemEnd - 2)) return false;
  if (stemEnd - word === 2) return true;
  return !isVowel(stemEnd - 3) && !isAmong(W_AND_X, stemEnd - 1) && load<u8>(stemEnd - 1) !== CAPITAL_Y;
}

/** The step's first rule whose suffix ends at `suffixEnd`, or 0. */
function findRule(step: i32, suffixEnd: usize): usize {
  const tail = load<u64>(suffixEnd - 8);
  const last = suffixRules + load<u32>(suffixRules + (step << 2), 4);
  for (let rule = suffixRules + load<u32>(suffixRules + (step << 2)); rule < last; rule += RULE_BYTES) {
    if ((tail & load<u64>(rule, 8)) === load<u64>(rule) && suffixEnd - word >= usize(load<u8>(rule, 31))) return rule;
  }
  return 0;
}

/** Replaces the longest of the step's suffixes, if its conditions hold. Returns where the rule wanted it, or -1. */
function replaceSuffix(step: i32): i32 {
  const rule = findRule(step, end);
  if (!rule) return -1;
  const start = end - load<u8>(rule, 28);
  const place = i32(load<u8>(rule, 30));
  if (load<u32>(rule, 24) && !isAmong(load<u32>(rule, 24), start - 1)) return -1;
  if (place === IN_FIRST_REGION && start < firstRegion) return -1;
  if (place === IN_SECOND_REGION && start < secondRegion) return -1;
  if (place >= AFTER_A_VOWEL && firstVowel(word) + place - AFTER_A_VOWEL >= start) return -1;
  store<u64>(start, load<u64>(rule, 16));
  end = start + load<u8>(rule, 29);
  return place;
}

function markRegions(): void {
  for (let at = word; at < end; at++) {
    if (load<u8>(at) === LETTER_Y && (at === word || isVowel(at - 1))) store<u8>(at, CAPITAL_Y);
  }
  if (end - word >= 5 && findRule(FIVE_LETTER_PREFIXES, word + 5)) firstRegion = word + 5;
  else if (end - word >= 6 && findRule(SIX_LETTER_PREFIXES, word + 6)) firstRegion = word + 6;
  else firstRegion = regionAfter(word);
  secondRegion = regionAfter(firstRegion);
}

/** Leaves the stem at `word`, and returns its length. */
export function stem(text: usize, length: i32): i32 {
  end = copy(word, text, length);
  if (length < 3) return length;
  markRegions();
  replaceSuffix(PLURAL);
  if (replaceSuffix(PARTICIPLE) === AFTER_A_VOWEL && replaceSuffix(STEM_ENDING) !== ANYWHERE) {
    if (end === firstRegion && endsInShortSyllable(end)) store<u8>(end++, LETTER_E);
  }
  const endsInY = load<u8>(end - 1) === LETTER_Y || load<u8>(end - 1) === CAPITAL_Y;
  if (endsInY && end - word > 2 && !isVowel(end - 2)) store<u8>(end - 1, LETTER_I);
  replaceSuffix(DERIVED);
  replaceSuffix(ADJECTIVE);
  replaceSuffix(REMAINING);
  if (load<u8>(end - 1) !== LETTER_E) replaceSuffix(DOUBLE_L);
  else if (end > secondRegion || (end > firstRegion && !endsInShortSyllable(end - 1))) end--;
  for (let at = word; at < end; at++) if (load<u8>(at) === CAPITAL_Y) store<u8>(at, LETTER_Y);
  return i32(end - word);
}
