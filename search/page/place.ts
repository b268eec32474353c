// All that the page shows follows from its URL.
import type { DocumentName } from '../server/answers.ts';

export interface Place {
  q: string;
  model: string;
  page: number;
  /** The document whose similar ones are listed, in place of a query's hits. */
  like?: Pointer;
  /** The document that is open. */
  doc?: Pointer;
}

/** The id still finds a document when an update has changed its number. */
export interface Pointer {
  number: string;
  id?: string;
}

const DEFAULT_MODEL = 'bm25';
/** Two longer ones might not fit in a request. */
const LONGEST_ID = 500;

export function pointerTo({ number, doc }: DocumentName): Pointer {
  return { number: String(number), id: doc.length > LONGEST_ID ? undefined : doc };
}

export function currentPlace(): Place {
  const parameters = new URLSearchParams(location.search);
  function pointer(name: string): Pointer | undefined {
    const number = parameters.get(name);
    return number === null ? undefined : { number, id: parameters.get(`${name}-id`) ?? undefined };
  }
  return {
    q: parameters.get('q') ?? '',
    model: parameters.get('model') ?? DEFAULT_MODEL,
    page: Number(parameters.get('page') ?? 1),
    like: pointer('like'),
    doc: pointer('doc'),
  };
}

export function urlOf({ q, model, page, like, doc }: Place): string {
  const parameters = new URLSearchParams();
  if (q) parameters.set('q', q);
  if (model !== DEFAULT_MODEL) parameters.set('model', model);
  if (page !== 1) parameters.set('page', String(page));
  for (const [name, pointer] of Object.entries({ like, doc })) {
    if (pointer) parameters.set(name, pointer.number);
    if (pointer?.id !== undefined) parameters.set(`${name}-id`, pointer.id);
  }
  return parameters.size > 0 ? `?${parameters}` : './';
}

/** The first page of a query's hits, under the same model. */
export function urlOfQuery(q: string, { model }: Place): string {
  return urlOf({ q, model, page: 1 });
}

export function urlOfSimilar(to: DocumentName, { model }: Place): string {
  return urlOf({ q: '', model, page: 1, like: pointerTo(to) });
}
