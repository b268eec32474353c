// All that the page shows follows from its URL.

export interface Place {
  q: string;
  model: string;
  page: number;
  /** A document's number. */
  doc?: string;
}

const DEFAULT_MODEL = 'bm25';

export function currentPlace(): Place {
  const parameters = new URLSearchParams(location.search);
  return {
    q: parameters.get('q') ?? '',
    model: parameters.get('model') ?? DEFAULT_MODEL,
    page: Number(parameters.get('page') ?? 1),
    doc: parameters.get('doc') ?? undefined,
  };
}

export function urlOf({ q, model, page, doc }: Place): string {
  const parameters = new URLSearchParams();
  if (q) parameters.set('q', q);
  if (model !== DEFAULT_MODEL) parameters.set('model', model);
  if (page !== 1) parameters.set('page', String(page));
  if (doc !== undefined) parameters.set('doc', doc);
  return parameters.size > 0 ? `?${parameters}` : './';
}
