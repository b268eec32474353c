// What a request may ask for.
import { excerpt } from '../../lib/errors.ts';
import { readValues } from '../../lib/options.ts';
import { formatCount } from '../../lib/units.ts';
import { MODEL_NAMES } from '../models.ts';
import { searchOptions } from '../options.ts';

export const LIMITS = { queryLength: 1000, size: 100, depth: 1000 };

export const DEFAULTS = readValues(searchOptions, {});

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export class Parameters extends URLSearchParams {
  get query(): string {
    const text = this.get('q') ?? '';
    if (text.length <= LIMITS.queryLength) return text;
    throw new HttpError(400, `a query may have at most ${formatCount(LIMITS.queryLength)} characters.`);
  }

  get model(): (typeof MODEL_NAMES)[number] {
    const model = MODEL_NAMES.find((name) => name === (this.get('model') ?? DEFAULTS.model));
    if (!model) throw new HttpError(400, `model takes one of ${MODEL_NAMES.join(', ')}.`);
    return model;
  }

  get paging(): { size: number; page: number; lastPage: number } {
    const size = this.wholeNumber('size', 1, LIMITS.size, DEFAULTS.top);
    const lastPage = Math.floor(LIMITS.depth / size);
    return { size, page: this.wholeNumber('page', 1, lastPage, 1), lastPage };
  }

  isOn(name: string): boolean {
    return this.get(name) === '1';
  }

  wholeNumber(name: string, least: number, most: number, fallback?: number): number {
    const text = this.get(name) ?? String(fallback ?? '');
    if (/^\d{1,10}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new HttpError(400, `${name} takes a whole number from ${least} to ${most}, not ${excerpt(text)}.`);
  }
}
