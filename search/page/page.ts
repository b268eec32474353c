// The search page in the browser.
import type { DocumentAnswer, ErrorAnswer, IndexAnswer, SearchAnswer } from '../server/answers.ts';
import { currentPlace, type Place, urlOf } from './place.ts';
import { counted, documentView, resultsView, statusOf, welcomeView } from './views.ts';

const TYPING_PAUSE_MS = 80;

const byId = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const query = byId<HTMLInputElement>('query');
const model = byId<HTMLSelectElement>('model');
const status = byId('status');
const view = byId('view');

let indexName = 'Millrace';
let request = new AbortController();
let typing: number | undefined;

async function ask<Answer>(
  route: string,
  parameters: Record<string, string> = {},
  signal?: AbortSignal,
): Promise<Answer> {
  const response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`, { signal }).catch(() => {
    throw new Error('the server does not answer.');
  });
  if (response.status === 431) throw new Error('the query is far too long.');
  const answer = await response.json();
  if (!response.ok) throw new Error((answer as ErrorAnswer).error);
  return answer;
}

async function contentOf(place: Place, signal: AbortSignal): Promise<{ title: string; note: string; node: Node }> {
  const { q, doc } = place;
  if (doc !== undefined) {
    const answer = await ask<DocumentAnswer>('document', { number: doc, q, complete: '1' }, signal);
    return { title: answer.doc, note: '', node: documentView(answer, place) };
  }
  if (q.trim() === '') return { title: '', note: '', node: welcomeView() };
  const answer = await ask<SearchAnswer>(
    'search',
    { q, model: place.model, page: String(place.page), complete: '1' },
    signal,
  );
  return { title: q, note: statusOf(answer), node: resultsView(answer, place) };
}

/** Shows what the URL says. An answer that a later request has overtaken is dropped. */
async function show(): Promise<void> {
  request.abort();
  request = new AbortController();
  const { signal } = request;
  const place = currentPlace();
  if (query.value !== place.q) query.value = place.q;
  model.value = place.model;
  const content = await contentOf(place, signal).catch((error: Error) => error);
  if (signal.aborted) return;
  const hasFailed = content instanceof Error;
  status.className = hasFailed ? 'error' : '';
  status.textContent = hasFailed ? `Sorry: ${content.message}` : content.note;
  view.replaceChildren(...(hasFailed ? [] : [content.node]));
  document.title = !hasFailed && content.title ? `${content.title} · ${indexName}` : indexName;
}

/** Typing replaces the last entry of the history, unless it leaves a document or a later page. */
function search(): Promise<void> {
  clearTimeout(typing);
  const { doc, page } = currentPlace();
  const url = urlOf({ q: query.value, model: model.value, page: 1 });
  history[doc === undefined && page === 1 ? 'replaceState' : 'pushState'](null, '', url);
  return show();
}

const hitLinks = () => [...view.querySelectorAll<HTMLAnchorElement>('a.hit')];

async function go(url: string): Promise<void> {
  clearTimeout(typing);
  const left = location.href;
  history.pushState(null, '', url);
  await show();
  scrollTo(0, 0);
  const links = hitLinks();
  (view.querySelector('h2') ?? links.find(({ href }) => href === left) ?? links[0] ?? query).focus();
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.target === model) return;
  const stops = [query, ...hitLinks()];
  const at = stops.indexOf(event.target as HTMLAnchorElement);
  const back = view.querySelector<HTMLAnchorElement>('a.back');
  if (event.key === '/' && event.target !== query) query.select();
  else if (event.key === 'Escape' && back) void go(back.href);
  else if (event.key === 'ArrowDown' && stops.length > 1) stops[at < 0 ? 1 : at + 1]?.focus();
  else if (event.key === 'ArrowUp' && at > 0) stops[at - 1].focus();
  else return;
  event.preventDefault();
}

function onClick(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  void go(link.href);
}

async function start(): Promise<void> {
  const { name, documents, terms, models, limits } = await ask<IndexAnswer>('index');
  indexName = name;
  byId('name').textContent = name;
  byId('size').textContent = `${counted(documents, 'document')}, ${counted(terms, 'term')}`;
  model.append(...models.map((value) => new Option(value === 'bm25' ? 'BM25' : value, value)));
  model.value = currentPlace().model;
  query.maxLength = limits.queryLength;

  query.addEventListener('input', () => {
    request.abort();
    clearTimeout(typing);
    typing = window.setTimeout(search, TYPING_PAUSE_MS);
  });
  model.addEventListener('change', search);
  byId('form').addEventListener('submit', (event) => {
    event.preventDefault();
    void search();
  });
  addEventListener('keydown', onKey);
  addEventListener('click', onClick);
  addEventListener('popstate', show);
  // Somebody may have typed while the page was loading.
  await (query.value && !location.search ? search() : show());
}

query.focus();
start().catch((error: Error) => {
  status.className = 'error';
  status.textContent = `Sorry: ${error.message}`;
});
