// The policy behind the kernel's table of names: what a new run of bytes means, and when the table is full.
import type { Exports, Kernel } from '../../lib/kernels/kernel.ts';
import { BYTES_PER_NAME, nameRegions } from '../../lib/kernels/parts.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { KIB, MIB, sum } from '../../lib/units.ts';
import { encodeSuffixRules, STEMMING_REGIONS } from './english-stems.ts';
import type { SharedAnswers } from './shared-answers.ts';
import { type Analyzer, PLAIN_WORD_FATES } from './words.ts';

export const LONGEST_WORD_BYTES = MIB;
/** Normalising, lower-casing and escaping can make a word this long. */
export const LONGEST_TERM_BYTES = 3 * LONGEST_WORD_BYTES;

/** The most that one slice can yield: a run of the longest kind that is all words of one letter, and some others. */
export const MOST_TERMS_IN_SLICE = LONGEST_WORD_BYTES / 2 + 128 * KIB;
const MOST_ANSWER_BYTES = LONGEST_TERM_BYTES + MIB;

/** Analysing this many takes far longer than a look at the other tasks' files. */
const RUNS_BETWEEN_EXCHANGES = 512;

/** Keeps a kernel's addresses below 2 GiB. */
export const MOST_MEMORY_BYTES = 640 * MIB;

export type NamesExport = 'nameCount' | 'heapBytes' | 'clearNames';
export type VocabularyExport = NamesExport | 'learn';
export type VocabularyRegion = 'questions' | 'answers' | 'suffixRules';

/** The memory that a table of names counts as using. Long names may take half of it. */
export function namesFill(run: Exports<NamesExport>, bytesPerTerm: number): number {
  return bytesPerTerm * run.nameCount() + 2 * run.heapBytes();
}

/** `ownersBytes` is what the vocabulary's owner keeps for each term. */
export function planVocabulary(analyzer: Analyzer, givenBytes: number, ownersBytes: number) {
  const memoryBytes = Math.min(givenBytes, MOST_MEMORY_BYTES);
  const bytesPerTerm = BYTES_PER_NAME + ownersBytes;
  // Fullness is looked at between slices.
  const mostTerms = Math.ceil(memoryBytes / bytesPerTerm) + MOST_TERMS_IN_SLICE;
  const names = nameRegions(mostTerms, memoryBytes / 2 + 3 * MOST_ANSWER_BYTES);
  const regions = {
    ...STEMMING_REGIONS,
    ...names,
    questions: LONGEST_WORD_BYTES + 64 * KIB,
    answers: MOST_ANSWER_BYTES,
  };
  // The kernel settles plain words itself once it has learnt the exceptions, which must leave room for other words.
  const exceptions = analyzer.exceptions();
  const exceptionBytes = sum(exceptions.map(({ length }) => length + 1));
  const areFew =
    8 * (bytesPerTerm * exceptions.length + exceptionBytes) <= memoryBytes && exceptionBytes < LONGEST_WORD_BYTES / 2;
  const imports = { plainWords: PLAIN_WORD_FATES.indexOf(areFew ? analyzer.plainWords : 'other') };
  return { memoryBytes, bytesPerTerm, mostTerms, regions, imports, exceptions: areFew ? exceptions : [] };
}

/** Holds the terms, and remembers what runs stand for, so that each goes to the analyzer once. */
export class Vocabulary {
  private runsUntilExchange = 0;

  constructor(
    private readonly kernel: Kernel<VocabularyExport, VocabularyRegion>,
    private readonly plan: ReturnType<typeof planVocabulary>,
    private readonly analyzer: Analyzer,
    private shared?: SharedAnswers,
  ) {
    if (analyzer.plainWords === 'stemmed as English') kernel.load('suffixRules', encodeSuffixRules());
    this.learnExceptions();
  }

  /** Whether this share of the memory is used. */
  isFull(share: number): boolean {
    return namesFill(this.kernel.run, this.plan.bytesPerTerm) >= share * this.plan.memoryBytes;
  }

  /** Afterwards, the addresses of earlier terms mean nothing. */
  clear(): void {
    this.kernel.run.clearNames();
    this.stopSharing();
    this.learnExceptions();
  }

  /** Tells the kernel the terms of the runs that it has asked about. */
  answer(questionBytes: number): void {
    const { kernel, analyzer } = this;
    const questions = kernel.read('questions', kernel.at.questions + questionBytes);
    const runs = questions.toString('utf8', 0, questionBytes - 1).split('\n');
    let answers = '';
    for (const run of runs) {
      // Decomposed, ≠ is = and this stroke. The = has ended the run before, and the stroke alone is no word.
      answers += `${analyzer.terms(run[0] === '\u0338' && analyzer.rule === 'words' ? run.slice(1) : run).join('\t')}\n`;
    }
    // No term holds any other character that a field would escape.
    const answerBytes = kernel.memory.bytes.write(answers.replaceAll('\\', '\\\\'), kernel.at.answers);
    kernel.run.learn(questionBytes);
    this.runsUntilExchange -= runs.length;
    this.shared?.add(questions, kernel.read('answers', kernel.at.answers + answerBytes), runs.length);
  }

  /** Takes in what the other tasks have learnt, while there is ample room for words that may never come. */
  exchange(): void {
    const { kernel, shared } = this;
    if (!shared || this.runsUntilExchange > 0) return;
    this.runsUntilExchange = RUNS_BETWEEN_EXCHANGES;
    for (const { questions, answers } of shared.exchange()) {
      if (this.isFull(0.5)) break;
      kernel.load('questions', questions);
      kernel.load('answers', answers);
      kernel.run.learn(questions.length);
    }
    if (this.isFull(0.5)) this.stopSharing();
  }

  stopSharing(): void {
    this.shared?.close();
    this.shared = undefined;
  }

  private learnExceptions(): void {
    const { kernel, plan } = this;
    if (plan.exceptions.length > 0)
      this.answer(kernel.memory.bytes.write(joinLines(plan.exceptions), kernel.at.questions));
  }
}
