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

export interface DocumentName {
  number: number;
  doc: string;
  title?: string;
}

export interface HitAnswer extends DocumentName {
  score: number;
  sentence: string;
  sentenceScore: number;
  marks: Mark[];
  titleMarks?: Mark[];
}

export interface HitsAnswer {
  model: string;
  page: number;
  size: number;
  hits: HitAnswer[];
  hasMore: boolean;
  total?: number;
}

export interface SearchAnswer extends HitsAnswer {
  query: string;
  unknown: string[];
  dropped: string[];
  completed?: string;
  notes?: string[];
  suggestion?: string;
}

export interface SimilarAnswer extends HitsAnswer {
  like: DocumentName;
}

export interface CompletionAnswer {
  completions: string[];
}

export interface DocumentAnswer extends DocumentName {
  words: number;
  text: string;
  isCut: boolean;
  marks: Mark[];
  terms: { term: string; word: string; count: number; df: number; score: number }[];
}

export interface ErrorAnswer {
  error: string;
}
