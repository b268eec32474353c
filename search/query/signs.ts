// The index knows `C++` only as the word c. What is quoted with its signs is therefore looked for in the text.
import type { Analyzer } from '../../algorithms/text/words.ts';
import type { Scored } from '../selection.ts';
import type { Index } from '../store/reader.ts';
import { inWholeWords } from '../words/spellings.ts';
import type { Work } from '../work.ts';

const MOST_DOCUMENTS_READ = 10_000;
const LONGEST_PATTERN = 200;

/** A pattern for the part of a quotation from its first sign to its last, with the words that they touch. */
export function signsOf(quotation: string, analyzer: Analyzer): RegExp | undefined {
  if (/^[a-z ]*$/i.test(quotation)) return undefined;
  const pieces = quotation.trim().split(/\s+/);
  const hasSigns = (piece: string) => analyzer.words(piece).join('').length < analyzer.fold(piece).length;
  const isLoneSign = (piece: string) => analyzer.words(piece).length === 0;
  const [first, last] = [pieces.findIndex(hasSigns), pieces.findLastIndex(hasSigns)];
  if (first < 0) return undefined;
  const signed = pieces
    .slice(Math.max(0, first - Number(isLoneSign(pieces[first]))), last + 1 + Number(isLoneSign(pieces[last])))
    .join(' ');
  const pattern = signed
    .slice(0, LONGEST_PATTERN)
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    .replace(/['’]/g, "['’]")
    .replaceAll(' ', '\\s+');
  const edge = (character: string, test: string) => (/[a-z\d]/i.test(character) ? test : '');
  const end = signed.length > LONGEST_PATTERN ? '' : edge(signed.slice(-1), '(?![a-zA-Z\\d])');
  return new RegExp(edge(signed[0], '(?<![a-zA-Z\\d])') + pattern + end, analyzer.keepsCase ? '' : 'i');
}

function* signsHeld(index: Index, document: number, signs: RegExp[]): Work<number> {
  let missing = signs;
  let tail = '';
  for (const portion of inWholeWords(index.text(document))) {
    const text = tail + portion;
    missing = missing.filter((pattern) => !pattern.test(text));
    if (missing.length === 0) break;
    tail = portion.slice(-LONGEST_PATTERN).replace(/^\S*/, '');
    yield;
  }
  return signs.length - missing.length;
}

/** The top documents, with those first that hold more of the signs. `best` gives the top by words alone. */
export function* preferringSigns(
  index: Index,
  signs: RegExp[],
  limit: number,
  best: (limit: number) => Work<Scored[]>,
): Work<Scored[]> {
  const bySignsHeld: Scored[][] = Array.from({ length: signs.length + 1 }, () => []);
  const most = Math.max(limit, MOST_DOCUMENTS_READ);
  for (let read = 0, asked = limit; ; asked = Math.min(most, asked * 16)) {
    const candidates = yield* best(asked);
    for (; read < candidates.length; read++) {
      const held = read < MOST_DOCUMENTS_READ ? yield* signsHeld(index, candidates[read].document, signs) : 0;
      if (bySignsHeld[held].push(candidates[read]) === limit && held === signs.length) return bySignsHeld[held];
    }
    if (candidates.length < asked || asked === most) return inFallingOrder(bySignsHeld.reverse()).slice(0, limit);
  }
}

/** A group that would overtake the one before it is scaled down, to start at half of that one's last score. */
function inFallingOrder(groups: Scored[][]): Scored[] {
  const all: Scored[] = [];
  for (const group of groups.filter(({ length }) => length > 0)) {
    const floor = all.at(-1)?.score ?? Infinity;
    const factor = group[0].score < floor || group[0].score === 0 ? 1 : floor / (2 * group[0].score);
    for (const { document, score } of group) all.push({ document, score: score * factor });
  }
  return all;
}
