// What runs stand for. Runs and terms are both names, and a run's value is its meaning: a term, NO_TERM, or
// the address of a list of terms, negated. What a new run means is asked outside, a slice's worth at a time.
import { nameOf, takeFromHeap, VALUE } from '../common/names';
import { copy, fieldEnd, firstBytes, LF, lineEnd, put, whereIs } from '../common/vectors';
import { LONGEST_STEMMED_BYTES, stem, word } from './stem';

/** A run on each line. */
export declare const questions: usize;
/** For each question, a line of terms with TABs between them. */
declare const answers: usize;
/** What becomes of a plain word that has not been learnt beforehand. Anything else means that it is asked about. */
declare const plainWords: i32;
const KEPT = 0;
const STEMMED = 1;

export const UNKNOWN = 0;
export const NO_TERM = -1;
const ASKED = -2;

/** Such a run is one word under every rule, and needs no escapes. */
function isPlainWord(run: usize, length: i32): bool {
  for (let done = 0; done < length; done += 16) {
    const bytes = firstBytes(run + done, min(16, length - done));
    const beyondAscii = u32(i8x16.bitmask(bytes));
    if (beyondAscii | whereIs(0x27, bytes) | whereIs(0x5c, bytes)) return false;
  }
  return length >= 2;
}

/** For a run whose meaning is UNKNOWN. Returns where the questions end. */
export function ask(name: usize, run: usize, length: i32, questionsEnd: usize): usize {
  const isSettled = plainWords === KEPT || (plainWords === STEMMED && length <= LONGEST_STEMMED_BYTES);
  if (isSettled && isPlainWord(run, length)) {
    store<u32>(name, plainWords === KEPT ? name : nameOf(word, stem(run, length)), VALUE);
    return questionsEnd;
  }
  store<i32>(name, ASKED, VALUE);
  return put(copy(questionsEnd, run, length), LF);
}

function meaningOfAnswer(start: usize, end: usize): i32 {
  if (start === end) return NO_TERM;
  if (fieldEnd(start) === end) return i32(nameOf(start, i32(end - start)));
  let count: u32 = 0;
  for (let at = start; at < end; at = fieldEnd(at) + 1) count++;
  const list = takeFromHeap(4 + (count << 2));
  store<u32>(list, count);
  for (let at = start, to = list + 4; at < end; at = fieldEnd(at) + 1, to += 4) {
    store<u32>(to, nameOf(at, i32(fieldEnd(at) - at)));
  }
  return -i32(list);
}

/** Takes in the answers to the questions, which may be another task's. */
export function learn(questionBytes: usize): void {
  for (let question = questions, answer = answers; question < questions + questionBytes; ) {
    const questionEnd = lineEnd(question);
    const answerEnd = lineEnd(answer);
    const name = nameOf(question, i32(questionEnd - question));
    const known = load<i32>(name, VALUE);
    if (known === UNKNOWN || known === ASKED) store<i32>(name, meaningOfAnswer(answer, answerEnd), VALUE);
    question = questionEnd + 1;
    answer = answerEnd + 1;
  }
}
