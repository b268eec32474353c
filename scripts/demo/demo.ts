// Runs TF-IDF on the book, and lays the result out as one line for each chapter.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { writeStdout } from '../../cli/terminal/stdout.ts';

const TITLE_WIDTH = 34;

const book = process.argv[2];
const args = ['tfidf', book, '--language', 'en', '--top', '5'];
console.error(`$ millrace ${args.join(' ')}`);
const { stdout: rows, failed } = await execa('dist/millrace.cjs', args, {
  lines: true,
  stderr: 'inherit',
  reject: false,
});
if (failed) process.exit(1);

const wordsByChapter = new Map<string, string[]>();
for (const [word, chapter] of rows.map((row) => row.split('\t'))) {
  wordsByChapter.set(chapter, [...(wordsByChapter.get(chapter) ?? []), word]);
}

const lines = Array.from(wordsByChapter, ([chapter, words]) => {
  const title = readFileSync(join(book, chapter), 'utf8')
    .split('\n', 1)[0]
    .replace(/^CHAPTER |\.\s*$/g, '');
  const shown = title.length > TITLE_WIDTH ? `${title.slice(0, TITLE_WIDTH - 1)}…` : title;
  return `${shown.padEnd(TITLE_WIDTH)}  ${words.join(' ')}\n`;
});
await writeStdout([Buffer.from(lines.join(''))]).catch((error) => {
  if (error.code !== 'EPIPE') throw error;
});
