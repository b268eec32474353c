// Asks the server for what a place shows.
import type { CompletionAnswer, DocumentAnswer, ErrorAnswer, SearchAnswer, SimilarAnswer } from '../server/answers.ts';
import { documentView } from './document.ts';
import type { Place, Pointer } from './place.ts';
import { completionLinks, correctionView, countOf, resultsView, statusOf, welcomeView } from './results.ts';

const SIMILAR_BESIDE_DOCUMENT = 4;

export interface Content {
  title: string;
  status: string;
  nodes: Node[];
  completions?: Node[];
}

export async function ask<Answer>(
  route: string,
  parameters: Record<string, string | number | undefined> = {},
  signal?: AbortSignal,
): Promise<Answer> {
  const given = Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, `${value}`]],
  );
  const response = await fetch(`api/${route}?${new URLSearchParams(given)}`, { signal }).catch(() => {
    throw new Error('the server does not answer.');
  });
  if (response.status === 431) throw new Error('the query is far too long.');
  const answer = await response.json();
  if (!response.ok) throw new Error((answer as ErrorAnswer).error);
  return answer;
}

export async function contentOf(place: Place, signal: AbortSignal): Promise<Content> {
  if (place.doc) return documentContent(place.doc, place, signal);
  if (place.like) return similarContent(place.like, place, signal);
  return place.q.trim() === '' ? { title: '', status: '', nodes: [welcomeView()] } : searchContent(place, signal);
}

async function documentContent(doc: Pointer, place: Place, signal: AbortSignal): Promise<Content> {
  const [answer, similar] = await Promise.all([
    ask<DocumentAnswer>('document', { ...doc, q: place.q, complete: 1 }, signal),
    ask<SimilarAnswer>('similar', { ...doc, model: place.model, size: SIMILAR_BESIDE_DOCUMENT }, signal),
  ]);
  return { title: answer.title ?? answer.doc, status: '', nodes: [documentView(answer, similar, place)] };
}

async function similarContent(like: Pointer, place: Place, signal: AbortSignal): Promise<Content> {
  const answer = await ask<SimilarAnswer>(
    'similar',
    { ...like, model: place.model, page: place.page, count: 1 },
    signal,
  );
  const title = `Similar to “${answer.like.title ?? answer.like.doc}”`;
  return { title, status: `${title} · ${countOf(answer)}`, nodes: [resultsView(answer, place)] };
}

async function searchContent(place: Place, signal: AbortSignal): Promise<Content> {
  const { q, model, page } = place;
  const search = (text: string) =>
    ask<SearchAnswer>('search', { q: text, model, page, complete: 1, count: 1, suggest: 1 }, signal);
  const [typed, { completions }] = await Promise.all([search(q), ask<CompletionAnswer>('complete', { q }, signal)]);
  const { suggestion } = typed;
  const corrected = suggestion !== undefined && typed.total === 0 ? await search(suggestion) : undefined;
  const shown = corrected?.total ? corrected : typed;
  const correction = suggestion === undefined ? [] : [correctionView(suggestion, shown !== typed, place)];
  return {
    title: q,
    status: statusOf(shown),
    nodes: [...correction, resultsView(shown, { ...place, q: shown.query })],
    completions: completionLinks(completions, place),
  };
}
