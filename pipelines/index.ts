import df from './df.ts';
import itemsets from './itemsets.ts';
import type { Job } from './job.ts';
import links from './links.ts';
import rules from './rules.ts';
import similar from './similar.ts';
import sort from './sort.ts';
import tf from './tf.ts';
import tfidf from './tfidf.ts';
import wordcount from './wordcount.ts';

/** Each becomes a command. `index` and `pagerank` have more to theirs, which is in cli/commands. */
export const JOBS: Job[] = [wordcount, tf, df, tfidf, similar, itemsets, rules, links, sort];
