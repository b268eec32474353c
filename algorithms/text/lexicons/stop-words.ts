import { stopwords as ar } from '@orama/stopwords/arabic';
import { stopwords as da } from '@orama/stopwords/danish';
import { stopwords as nl } from '@orama/stopwords/dutch';
import { stopwords as en } from '@orama/stopwords/english';
import { stopwords as fi } from '@orama/stopwords/finnish';
import { stopwords as fr } from '@orama/stopwords/french';
import { stopwords as de } from '@orama/stopwords/german';
import { stopwords as hu } from '@orama/stopwords/hungarian';
import { stopwords as it } from '@orama/stopwords/italian';
import { stopwords as no } from '@orama/stopwords/norwegian';
import { stopwords as pt } from '@orama/stopwords/portuguese';
import { stopwords as ro } from '@orama/stopwords/romanian';
import { stopwords as ru } from '@orama/stopwords/russian';
import { stopwords as es } from '@orama/stopwords/spanish';
import { stopwords as sv } from '@orama/stopwords/swedish';
import { stopwords as tr } from '@orama/stopwords/turkish';
import type { LanguageCode } from '../languages.ts';

export const STOP_WORDS: Record<LanguageCode, string[]> = {
  ...{ ar, da, de, es, fi, hu, it, nl, no, pt, ro, ru, sv, tr },
  // The published lists lack these forms of words that they otherwise hold.
  en: [...en, 'a'],
  fr: [...fr, 'a', 'elles'],
};
