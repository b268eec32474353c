// The release showed sentences that lack the phrase that was asked for.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/command.ts';

const QUESTION = `book --language en --stem: search $INDEX '"white whale"' ivory legs -starbuck --why`;

/** By chapter of the book, how the sentence that is now shown is to be found, and its score. */
const SENTENCES = {
  'chapter-100.txt': [/"I was ignorant[^.]*\./, 0.21491986575999575],
  'chapter-031.txt': [/A white whale—did[^?]*\?/, 0.2878913785559927],
  'chapter-040.txt': [/white whale, shirr!/, 0.08509814458099621],
  'chapter-073.txt': [/"Why, do ye see, the old man[^.]*\."/, 0.051114065393910814],
  'chapter-042.txt': [/What the white whale was[^.]*\./, 0.08134542529378595],
  'chapter-044.txt': [/There it was, too, that[^.]*\./, 0.05258991183766501],
};

function withPhrase(line) {
  const cells = line.split('\t');
  const [pattern, score] = SENTENCES[cells[0]] ?? [];
  if (!pattern) return line;
  const chapter = readFileSync(join(ROOT, '.cache/moby-dick', cells[0]), 'utf8').replace(/\s+/g, ' ');
  return cells.toSpliced(2, 2, chapter.match(pattern)[0], score).join('\t');
}

export const QUERY_CORRECTIONS = ["the release's index", 'a fresh index'].map((index) => ({
  file: 'search.test.ts',
  case: `${index} of ${QUESTION}`,
  reason: 'The best sentence holds the phrase.',
  expected: (released) => ({ ...released, stdout: released.stdout.split('\n').map(withPhrase).join('\n') }),
}));
