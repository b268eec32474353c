// Builds the page's content. Text only ever becomes text nodes and attribute values.
import type { Mark } from '../marks.ts';
import type { DocumentAnswer, SearchAnswer } from '../server/answers.ts';
import { type Place, urlOf } from './place.ts';

type Child = Node | string | false;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false));
  return made;
}

function marked(className: string, text: string, marks: Mark[]): HTMLElement {
  const holder = element('p', { className, dir: 'auto' });
  let at = 0;
  for (const [start, end] of marks) {
    holder.append(text.slice(at, start), element('mark', {}, text.slice(start, end)));
    at = end;
  }
  holder.append(text.slice(at));
  return holder;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function welcomeView(): Node {
  const tips: [Node, string][] = [
    [element('code', {}, 'mill wheel'), 'Documents with any of the words, the best first'],
    [element('code', {}, '"mill wheel"'), 'These words, in this order'],
    [element('code', {}, '-stone'), 'Without this word'],
    [element('kbd', {}, '↓ ↑ Enter'), 'Move through the results, and open one'],
    [element('kbd', {}, '/'), 'Back to the search box'],
    [element('kbd', {}, 'Esc'), 'Close a document'],
  ];
  return element(
    'dl',
    { className: 'tips' },
    ...tips.flatMap(([sample, use]) => [element('dt', {}, sample), element('dd', {}, use)]),
  );
}

export function statusOf({ hits, page, size, hasMore, unknown, dropped, completed }: SearchAnswer): string {
  const first = (page - 1) * size + 1;
  const isAll = page === 1 && !hasMore;
  const found =
    hits.length === 0
      ? 'No document matches'
      : isAll
        ? counted(hits.length, 'result')
        : `Results ${first} to ${first + hits.length - 1}`;
  return [
    found,
    completed && `completed to “${completed}”`,
    unknown.length > 0 && `in no document: ${unknown.join(', ')}`,
    dropped.length > 0 && `ignored: ${dropped.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function resultsView({ hits, page, size, hasMore }: SearchAnswer, place: Place): Node {
  const items = hits.map(({ number, doc, score, sentence, marks }) =>
    element(
      'li',
      {},
      element('a', { className: 'hit', href: urlOf({ ...place, doc: String(number) }), dir: 'auto' }, doc),
      element('span', { className: 'score', title: 'Score' }, score.toFixed(3)),
      marked('sentence', sentence, marks),
    ),
  );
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
    element('ol', { className: 'hits', start: (page - 1) * size + 1 }, ...items),
    (page > 1 || hasMore) && pager,
  );
}

export function documentView({ doc, words, text, isCut, marks, terms }: DocumentAnswer, place: Place): Node {
  const rows = terms.map(({ word, count, df, score }) => {
    const bar = element('i', {});
    bar.style.width = `${(100 * score) / (terms[0].score || 1)}%`;
    const title = `${counted(count, 'time')} here, and in ${counted(df, 'document')}`;
    return element(
      'li',
      {},
      element('a', { href: urlOf({ q: word, model: place.model, page: 1 }), title }, element('bdi', {}, word), bar),
    );
  });
  return element(
    'article',
    {},
    element('a', { className: 'back', href: urlOf({ ...place, doc: undefined }) }, '← Results'),
    element('h2', { tabIndex: -1, dir: 'auto' }, doc),
    element(
      'p',
      { className: 'facts' },
      counted(words, 'indexed word'),
      isCut && '; only the start is shown and weighed',
    ),
    element('aside', {}, element('h3', {}, 'Most distinctive terms'), element('ul', {}, ...rows)),
    marked('text', text, marks),
  );
}
