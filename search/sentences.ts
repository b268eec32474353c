export const SENTENCE_RULES = ['smart', 'full-stop'] as const;
export type SentenceRule = (typeof SENTENCE_RULES)[number];

/** Text that goes on for longer with no end of a sentence is cut at a space. */
export const LONGEST_SENTENCE = 100_000;

const ENDS: Record<SentenceRule, RegExp> = {
  'full-stop': /\./g,
  // Marks and closing quotes before a space; marks of scripts that need no space; an empty line.
  smart: /(?<![.?!…])[.?!…]+["'’”)\]»]*(?=\s)|[。？！।؟]+[」』”）]*|\n[^\S\n]*\n/g,
};

const TITLES = 'Mr|Mrs|Ms|Messrs|Dr|Prof|Rev|Capt|Col|Gen|Lt|Sgt|St|Mt|Jr|Sr|Mme|Mlle';
const OTHERS = 'vs|cf|viz|approx|ca|al|dept|Inc|Ltd|Co|Corp|[Ff]igs?|[Ee]qs?|[Vv]ol|[Rr]efs?|pp';

/** Also initials, and forms such as "e.g" and "U.S". */
const ABBREVIATION = new RegExp(`^(?:${TITLES}|${OTHERS}|[A-HJ-ZÀ-Þ]|(?:[a-zA-Z]{1,2}\\.)+[a-zA-Z])$`);
const BEFORE_ABBREVIATION = /[\s(["'“‘—]/;
const LONGEST_ABBREVIATION = 12;

/** These also end sentences, or are words, so what follows decides. */
const BEFORE_NUMBER = /(?:^|[\s(])(?:[Nn]o|p|Jan|Feb|Mar|Apr|Aug|Sept?|Oct|Nov|Dec)$/;

function wordBefore(text: string, end: number): string {
  let start = end;
  for (const limit = Math.max(0, end - LONGEST_ABBREVIATION); start > limit; start--) {
    const character = text[start - 1];
    const isSmallLetter = character >= 'a' && character <= 'z';
    if (!isSmallLetter && (character === ' ' || BEFORE_ABBREVIATION.test(character))) break;
  }
  return text.slice(start, end);
}

function characterAfter(text: string, start: number): string {
  return /\S/.exec(text.slice(start, start + 8))?.[0] ?? '';
}

function goesOn(text: string, start: number): boolean {
  const next = characterAfter(text, start);
  return next !== next.toUpperCase();
}

function isEnd(text: string, start: number, end: number): boolean {
  // "Who goes there?" he asked.
  if (end - start > 1) return !(`"'’”»`.includes(text[end - 1]) && goesOn(text, end));
  if (text[start] !== '.') return true;
  const word = wordBefore(text, start);
  if (ABBREVIATION.test(word)) return false;
  if (word.endsWith('etc') && /\betc$/.test(word)) return !goesOn(text, end);
  if (word.length > 4 || !BEFORE_NUMBER.test(text.slice(Math.max(0, start - 5), start))) return true;
  return !/\d/.test(characterAfter(text, end));
}

/** The sentences of a text that comes in portions, each with its closing mark and with single spaces. */
export function* sentencesOf(portions: Iterable<string>, rule: SentenceRule): Generator<string> {
  for (const sentences of rawSentencesOf(portions, rule)) yield* sentences.map(withSingleSpaces).filter(Boolean);
}

export function withSingleSpaces(sentence: string): string {
  return sentence.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** Some at a time, with their white space as it stands, and some of them blank. That is quicker if one will be shown. */
export function* rawSentencesOf(portions: Iterable<string>, rule: SentenceRule): Generator<string[]> {
  let rest = '';
  let held: string | undefined;
  for (const portion of portions) {
    if (held !== undefined) {
      const sentences = cut(rest + held, rule, false);
      rest = sentences.pop() as string;
      yield sentences;
    }
    held = portion;
  }
  yield cut(rest + (held ?? ''), rule, true);
}

/** The last one is what is left over. */
function cut(text: string, rule: SentenceRule, isLast: boolean): string[] {
  const sentences: string[] = [];
  const ends = ENDS[rule];
  let start = 0;
  ends.lastIndex = 0;
  for (let match = ends.exec(text); match; match = ends.exec(text)) {
    const end = ends.lastIndex;
    // What follows may be in the next portion.
    if (!isLast && end + 8 > text.length) break;
    if (rule === 'smart' && !isEnd(text, match.index, end)) continue;
    sentences.push(text.slice(start, end));
    start = end;
  }
  while (text.length - start > LONGEST_SENTENCE) {
    const end = start + (text.slice(start, start + LONGEST_SENTENCE).lastIndexOf(' ') + 1 || LONGEST_SENTENCE);
    sentences.push(text.slice(start, end));
    start = end;
  }
  sentences.push(text.slice(start));
  return sentences;
}
