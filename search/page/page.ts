// The search page in the browser.
import type { IndexAnswer } from '../server/answers.ts';
import { ask, contentOf } from './content.ts';
import { counted } from './elements.ts';
import { currentPlace, urlOf } from './place.ts';

const TYPING_PAUSE_MS = 80;

const byId = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const query = byId<HTMLInputElement>('query');
const model = byId<HTMLSelectElement>('model');
const completions = byId('completions');
const status = byId('status');
const view = byId('view');

let indexName = 'Millrace';
let request = new AbortController();
let typing: number | undefined;

/** It is asked for again and again, since the index may be updated. */
async function describeIndex(signal?: AbortSignal): Promise<IndexAnswer> {
  const index = await ask<IndexAnswer>('index', {}, signal);
  indexName = index.name;
  byId('name').textContent = index.name;
  byId('size').textContent = `${counted(index.documents, 'document')}, ${counted(index.terms, 'term')}`;
  return index;
}

/** Shows what the URL says. An answer that a later request has overtaken is dropped. */
async function show(): Promise<void> {
  request.abort();
  request = new AbortController();
  const { signal } = request;
  const place = currentPlace();
  if (query.value !== place.q) query.value = place.q;
  model.value = place.model;
  view.ariaBusy = 'true';
  const [content] = await Promise.all([
    contentOf(place, signal).catch((error: Error) => error),
    describeIndex(signal).catch(() => {}),
  ]);
  if (signal.aborted) return;
  view.ariaBusy = 'false';
  const hasFailed = content instanceof Error;
  status.className = hasFailed ? 'error' : '';
  status.textContent = hasFailed ? `Sorry: ${content.message}` : content.status;
  view.replaceChildren(...(hasFailed ? [] : content.nodes));
  completions.replaceChildren(...((!hasFailed && content.completions) || []));
  completions.hidden = hasFailed || !content.completions;
  document.title = !hasFailed && content.title ? `${content.title} · ${indexName}` : indexName;
}

/** Typing replaces the last entry of the history, unless it leaves a document, its similar ones or a later page. */
function search(): Promise<void> {
  clearTimeout(typing);
  const { doc, like, page } = currentPlace();
  const url = urlOf({ q: query.value, model: model.value, page: 1, like: query.value ? undefined : like });
  history[!doc && !like && page === 1 ? 'replaceState' : 'pushState'](null, '', url);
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

/** Typing goes on after a completion or a correction. */
function adopt(link: HTMLAnchorElement): void {
  query.value = new URL(link.href).searchParams.get('q') ?? '';
  query.focus();
  void search();
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.target === model) return;
  const stops = [query, ...hitLinks()];
  const at = stops.indexOf(event.target as HTMLAnchorElement);
  const back = view.querySelector<HTMLAnchorElement>('a.back');
  const isAtEnd = event.target === query && query.selectionStart === query.value.length && !event.shiftKey;
  // Those of an earlier text stay in sight until the answer comes.
  const isAnswered = view.ariaBusy === 'false' && query.value === currentPlace().q;
  const completion = isAtEnd && isAnswered && completions.querySelector('a');
  if (event.key === '/' && event.target !== query) query.select();
  else if (event.key === 'ArrowRight' && completion) adopt(completion);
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
  if (link.closest('#completions, .correction')) adopt(link);
  else void go(link.href);
}

async function start(): Promise<void> {
  const { models, limits } = await describeIndex();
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
