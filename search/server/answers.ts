// The JSON that the server sends. docs/serve.md describes it for users.
import type { Mark } from '../marks.ts';

export interface IndexAnswer {
  name: string;
  documents: number;
  terms: number;
  words: number;
  models: readonly string[];
  limits: { queryLength: number; size: number; depth: number };
}

export interface HitAnswer {
  number: number;
  doc: string;
  score: number;
  sentence: string;
  sentenceScore: number;
  marks: Mark[];
}

export interface SearchAnswer {
  query: string;
  model: string;
  page: number;
  size: number;
  hits: HitAnswer[];
  hasMore: boolean;
  unknown: string[];
  dropped: string[];
  completed?: string;
}

export interface DocumentAnswer {
  number: number;
  doc: string;
  words: number;
  text: string;
  isCut: boolean;
  marks: Mark[];
  terms: { term: string; word: string; count: number; df: number; score: number }[];
}

export interface ErrorAnswer {
  error: string;
}
