// An open document, with its terms and the documents that are like it.
import type { DocumentAnswer, SimilarAnswer } from '../server/answers.ts';
import { counted, element, marked } from './elements.ts';
import { type Place, pointerTo, urlOf, urlOfQuery, urlOfSimilar } from './place.ts';
import { nameOf } from './results.ts';

function termsView({ terms }: DocumentAnswer, place: Place): Node {
  const rows = terms.map(({ word, count, df, score }) => {
    const bar = element('i', {});
    bar.style.width = `${(100 * score) / (terms[0].score || 1)}%`;
    const title = `${counted(count, 'time')} here, and in ${counted(df, 'document')}`;
    return element('li', {}, element('a', { href: urlOfQuery(word, place), title }, element('bdi', {}, word), bar));
  });
  return element('aside', {}, element('h3', {}, 'Most distinctive terms'), element('ul', {}, ...rows));
}

function similarView({ like, hits, hasMore }: SimilarAnswer, place: Place): Node {
  const links = hits.map((hit) =>
    element(
      'a',
      { href: urlOf({ ...place, doc: pointerTo(hit) }), title: hit.doc, dir: 'auto' },
      nameOf(hit, [like, ...hits])[0],
    ),
  );
  const more = hasMore && element('a', { className: 'more', href: urlOfSimilar(like, place) }, 'More…');
  return element(
    'section',
    { className: 'similar' },
    element('h3', {}, 'Similar documents'),
    element('div', { className: 'chips' }, ...links, more),
  );
}

/** The first match may be many screens down. */
function matchButton(text: HTMLElement): Node {
  const marks = [...text.querySelectorAll('mark')];
  let at = -1;
  const button = element('button', { className: 'matches' }, `${counted(marks.length, 'match', 'matches')} ↓`);
  button.addEventListener('click', () => {
    marks[at]?.classList.remove('current');
    at = (at + 1) % marks.length;
    marks[at].classList.add('current');
    marks[at].scrollIntoView({ block: 'center' });
    button.textContent = `Match ${at + 1} of ${marks.length} ↓`;
  });
  return button;
}

export function documentView(answer: DocumentAnswer, similar: SimilarAnswer, place: Place): Node {
  const { doc, title, words, isCut, marks } = answer;
  const text = element('p', { className: 'text', dir: 'auto' }, marked(answer.text, marks));
  return element(
    'article',
    {},
    element('a', { className: 'back', href: urlOf({ ...place, doc: undefined }) }, '← Results'),
    element('h2', { tabIndex: -1, dir: 'auto' }, title ?? doc),
    element(
      'p',
      { className: 'facts' },
      title !== undefined && element('bdi', {}, doc),
      title !== undefined && ' · ',
      counted(words, 'indexed word'),
      isCut && '; only the start is shown and weighed',
    ),
    similar.hits.length > 0 && similarView(similar, place),
    marks.length > 0 && matchButton(text),
    termsView(answer, place),
    text,
  );
}
