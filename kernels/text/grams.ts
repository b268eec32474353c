// From batches of words to the names of their n-grams, which are listed in `terms` as the scanner lists words.
import { fetchEntries, homeOf, nameOf, slots } from '../common/names';
import { copy, SPACE, whereIs } from '../common/vectors';
import { terms } from '../scanner';

/** Words with a space after each: the last few of the batches before, and then the new batch. */
declare const phrase: usize;
/** Where each of those starts, and where the last ends. */
declare const wordStarts: usize;
/** For each gram of the batch: where it starts in `phrase`, and its length. */
declare const grams: usize;
/** A word for each gram. */
declare const homes: usize;
declare const leastWords: u32;
declare const mostWords: u32;
/** A slice is full when its grams, with a space after each, take this much. */
declare const sliceBytes: usize;
declare const longestGram: usize;
/** Throws. */
declare function refuseLongGram(): void;

/** So few entries are still in the cache when their turn comes. */
const GRAMS_FETCHED_AT_ONCE: usize = 256;

let wordCount: u32 = 0;
let phraseBytes: usize = 0;
let nextGram = grams;
let gramsEnd = grams;
let nextTerm = terms;
let bytesInSlice: usize = 0;

function startOfWord(number: u32): usize {
  return load<u32>(wordStarts + (number << 2));
}

/** Where the next batch goes. */
export function phraseEnd(): usize {
  return phrase + phraseBytes;
}

/** No gram joins the words so far to those that follow. */
export function endPhrase(): void {
  wordCount = 0;
  phraseBytes = 0;
}

function findWords(): void {
  let place = wordStarts;
  store<u32>(place, phrase);
  for (let at = phrase, end = phraseEnd(); at < end; at += 16) {
    let spaces = whereIs(SPACE, v128.load(at));
    if (end - at < 16) spaces &= (1 << u32(end - at)) - 1;
    for (; spaces; spaces &= spaces - 1) {
      place += 4;
      store<u32>(place, at + ctz(spaces) + 1);
    }
  }
  wordCount = u32(place - wordStarts) >> 2;
}

/** Lists the grams that end in a new batch. */
export function listGrams(batchBytes: usize): void {
  const oldCount = wordCount;
  phraseBytes += batchBytes;
  findWords();
  for (let end = oldCount + 1; phraseBytes > longestGram && end <= wordCount; end++) {
    if (startOfWord(end) - startOfWord(end - min(end, mostWords)) - 1 > longestGram) refuseLongGram();
  }
  let gram = grams;
  for (let size = leastWords; size <= mostWords; size++) {
    for (let end = max(oldCount + 1, size), last = wordCount; end <= last; end++, gram += 8) {
      const start = startOfWord(end - size);
      store<u32>(gram, start);
      store<u32>(gram, startOfWord(end) - start - 1, 4);
    }
  }
  nextGram = grams;
  gramsEnd = gram;
}

function fetchGrams(start: usize, end: usize): void {
  let home = homes;
  for (let gram = start; gram < end; gram += 8, home += 4)
    store<u32>(home, homeOf(load<u32>(gram), load<i32>(gram, 4)));
  v128.store(home, i32x4.splat(i32(slots)));
  fetchEntries(homes, home);
}

/** Keeps the words with which a gram of the next batch may start. */
function carryWords(): void {
  const count = min(wordCount, mostWords - 1);
  const first = startOfWord(wordCount - count);
  phraseBytes = phraseEnd() - first;
  wordCount = count;
  copy(phrase, first, phraseBytes);
}

/** Adds the listed grams to the slice. If that fills up first, it returns false, and must be called for the next slice. */
export function nameGrams(): bool {
  let gram = nextGram;
  let term = nextTerm;
  let byteCount = bytesInSlice;
  while (gram < gramsEnd && byteCount < sliceBytes) {
    const fetchedEnd = min(gramsEnd, gram + 8 * GRAMS_FETCHED_AT_ONCE);
    fetchGrams(gram, fetchedEnd);
    for (; gram < fetchedEnd && byteCount < sliceBytes; gram += 8, term += 4) {
      store<u32>(term, nameOf(load<u32>(gram), load<i32>(gram, 4)));
      byteCount += load<u32>(gram, 4) + 1;
    }
  }
  nextGram = gram;
  nextTerm = term;
  bytesInSlice = byteCount;
  if (gram < gramsEnd) return false;
  carryWords();
  return true;
}

export function termsEnd(): usize {
  return nextTerm;
}

export function beginSlice(): void {
  nextTerm = terms;
  bytesInSlice = 0;
}
