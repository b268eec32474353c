// What stands under the search box: the tips, or completions, a correction and the hits.
import type { DocumentName, HitAnswer, HitsAnswer, SearchAnswer } from '../server/answers.ts';
import { counted, element, marked } from './elements.ts';
import { type Place, pointerTo, urlOf, urlOfQuery, urlOfSimilar } from './place.ts';

const TIPS: ['code' | 'kbd', string, string][] = [
  ['code', 'mill wheel', 'Documents with any of the words, the best first'],
  ['code', '"mill wheel"', 'These words, in this order'],
  ['code', '+mill -stone', 'With this word, and without that one'],
  ['code', 'a AND (b OR c)', 'Any such condition, also with NOT'],
  ['code', 'mill* weel~', 'Words that start so, or are spelled nearly so'],
  ['code', 'title:mill', 'This word in the title'],
  ['kbd', '→', 'Take the first completion'],
  ['kbd', '↓ ↑ Enter', 'Move through the results, and open one'],
  ['kbd', '/', 'Back to the search box'],
  ['kbd', 'Esc', 'Close a document'],
];

export function welcomeView(): Node {
  const rows = TIPS.flatMap(([tag, sample, use]) => [
    element('dt', {}, element(tag, {}, sample)),
    element('dd', {}, use),
  ]);
  return element('dl', { className: 'tips' }, ...rows);
}

export function countOf({ hits, page, size, total = 0 }: HitsAnswer): string {
  if (total === 0) return 'No document matches';
  if (hits.length === total || hits.length === 0) return counted(total, 'result');
  const first = (page - 1) * size + 1;
  return `Results ${first} to ${first + hits.length - 1} of ${total.toLocaleString('en')}`;
}

export function statusOf(answer: SearchAnswer): string {
  const { unknown, dropped, completed, notes = [] } = answer;
  return [
    countOf(answer),
    completed && `completed to “${completed}”`,
    unknown.length > 0 && !answer.suggestion && `in no document: ${unknown.join(', ')}`,
    dropped.length > 0 && `ignored: ${dropped.join(', ')}`,
    ...notes,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Each shows only the word that it finishes. */
export function completionLinks(completions: string[], place: Place): Node[] {
  return completions
    .filter((text) => text.toLowerCase() !== place.q.toLowerCase())
    .map((text) => element('a', { href: urlOfQuery(text, place), dir: 'auto' }, text.split(/\s/).at(-1)));
}

export function correctionView(suggestion: string, isTaken: boolean, place: Place): Node {
  const link = element('a', { href: urlOfQuery(suggestion, place) }, element('bdi', {}, suggestion.trim()));
  const words = isTaken ? ['Nothing matches as typed. Showing results for ', link] : ['Did you mean ', link, '?'];
  return element('p', { className: 'correction' }, ...words);
}

/** The pages of a site often end their titles with its name, which tells no hit from another. */
export function nameOf({ doc, title }: DocumentName, among: DocumentName[]): [own: string, shared: string] {
  const [, own, ending] = /^(.+)( [-–—|·»] .+)$/.exec(title ?? '') ?? [];
  const isShared = ending && among.some((other) => other.title !== title && other.title?.endsWith(ending));
  return isShared ? [own, ending] : [title ?? doc, ''];
}

function hitView(hit: HitAnswer, hits: HitAnswer[], place: Place): Node {
  const { doc, title, titleMarks, score, sentence, marks } = hit;
  const [own, shared] = nameOf(hit, hits);
  const ownMarks = titleMarks?.filter(([, end]) => end <= own.length);
  const href = urlOf({ ...place, doc: pointerTo(hit) });
  const similar = { href: urlOfSimilar(hit, place), ariaLabel: `Documents similar to ${title ?? doc}` };
  return element(
    'li',
    {},
    element('a', { className: 'hit', href, dir: 'auto' }, marked(own, ownMarks), element('small', {}, shared)),
    element(
      'span',
      { className: 'beside' },
      element('a', similar, 'Similar'),
      element('span', { className: 'score', title: 'Score' }, score.toFixed(3)),
    ),
    title !== undefined && element('span', { className: 'id', dir: 'auto' }, doc),
    sentence !== title && element('p', { className: 'sentence', dir: 'auto' }, marked(sentence, marks)),
  );
}

export function resultsView({ hits, page, size, hasMore }: HitsAnswer, place: Place): Node {
  const turn = (rel: string, label: string, to: number) =>
    element('a', { rel, href: urlOf({ ...place, page: to }) }, label);
  const pager = element(
    'nav',
    { ariaLabel: 'Pages' },
    page > 1 && turn('prev', '← Previous', page - 1),
    element('span', {}, `Page ${page}`),
    hasMore && turn('next', 'Next →', page + 1),
  );
  return element(
    'div',
    {},
    element('ol', { className: 'hits', start: (page - 1) * size + 1 }, ...hits.map((hit) => hitView(hit, hits, place))),
    (page > 1 || hasMore) && pager,
  );
}
