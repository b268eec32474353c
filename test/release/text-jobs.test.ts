import { holdToRelease } from './hold.ts';
import { jobCase, lines } from './scripts.ts';
import { WORD_CASES } from './word-corrections.ts';

const WEIGHTS = lines`
  tfidf data/mill
  tfidf book > $FILE
  tfidf book --top 5 --language en
  tfidf scripts.txt > $FILE
  tfidf scripts.txt --normalize
  tfidf scripts.txt --top 1 > $FILE
  tfidf scripts.txt --scheme log --min-df 2
  tfidf scripts.txt --scheme log --normalize --top 3 --details > $FILE
  tfidf scripts.txt --scheme sublinear --max-df 5%
  tfidf scripts.txt --scheme sublinear --normalize --min-df 0.01 --max-df 40 > $FILE
  tfidf scripts.txt --scheme relative --details
  tfidf scripts.txt --scheme relative --top 1000 --min-df 3 > $FILE
  tfidf scripts.txt --scheme spark
  tfidf scripts.txt --scheme sklearn > $FILE
  tfidf scripts.txt --scheme sklearn --tokens words --details --max-df 0.1
  tfidf data/mill/race.txt --docs files --normalize > $FILE
  tf scripts.txt
  df scripts.txt > $FILE
`;

const WORDS = lines`
  wordcount data/sayings.txt
  wordcount book --top 25 --stopwords stop.txt > $FILE
  wordcount book --language en --stem
  wordcount book --lemmatize --min-length 4 > $FILE
  wordcount scripts.txt
  wordcount scripts.txt --top 300 > $FILE
  wordcount scripts.txt --keep-case
  wordcount unfolded.txt --fold-accents --stopwords stop.txt > $FILE
  wordcount scripts.txt --tokens whitespace
  wordcount scripts.txt --tokens sklearn --keep-case > $FILE
  wordcount scripts.txt --drop-numbers --min-length 3
  wordcount unfolded.txt --language fr --stem --fold-accents > $FILE
  wordcount scripts.txt --language ru --stem --stopwords both-lists.txt
  wordcount unfolded.txt --language tr --stem --stopwords both-lists.txt > $FILE
  wordcount unfolded.txt --language ar --stem --stopwords both-lists.txt
  wordcount scripts.txt --language it --stopwords both-lists.txt > $FILE
  wordcount scripts.txt --stem --keep-case
  tf scripts.txt --language de --stem --stopwords both-lists.txt > $FILE
  tfidf scripts.txt --language en --lemmatize --stem --details
  tfidf giant-words.txt --details > $FILE
`;

const FORMS_AND_ENCODINGS = lines`
  tfidf folder --details
  tfidf folder --docs lines --top 2 > $FILE
  tf 'book/chapter-01*' data/sayings.txt
  tfidf scripts.txt unended.txt --docs lines > $FILE
  tfidf - < scripts.txt
  tfidf records.jsonl --top 2 > $FILE
  tfidf records.tsv --normalize
  tfidf records.csv --id-field key --text-field 1 > $FILE
  wordcount records.jsonl
  tfidf broken.jsonl --skip-bad-records > $FILE
  tfidf repeated.jsonl --skip-bad-records
  tfidf repeated.jsonl --allow-repeated-ids --top 1 > $FILE
  tfidf scripts.txt.gz
  tfidf crlf.txt > $FILE
  tf cr.txt
  tf utf16le.txt > $FILE
  wordcount utf16be.txt
  tf windows-1252.txt > $FILE
  tf windows-1251.txt --encoding windows-1251
  wordcount any-bytes.bin
  wordcount stray-bytes.txt > $FILE
`;

const PLANS = lines`
  wordcount book --workers 2 --reducers 3 --split-size 64K
  wordcount scripts.txt --workers 1 --memory 160M --top 40 > $FILE
  tfidf folder --memory 1M
  tf scripts.txt --workers 2 --split-size 9K
  df records.jsonl --workers 3 --reducers 2 --split-size 10K > $FILE
  tfidf crlf.txt --workers 2 --reducers 5 --split-size 20K
  tfidf scripts.txt --scheme sklearn --workers 2 --reducers 3 --split-size 20K > $FILE
  tfidf records.tsv --top 3 --workers 2 --split-size 8K --memory 400M
`;

const EMPTY = lines`
  wordcount empty.txt > $FILE
  tfidf data/mill --min-df 4
`;

const REFUSED = lines`
  wordcount absent.txt > $FILE
  wordcount picture.png
  wordcount overlong-word.txt > $FILE
  tf windows-1251.txt
  tfidf broken.jsonl > $FILE
  tfidf repeated.jsonl
  tfidf scripts.txt --scheme other > $FILE
`;

holdToRelease(import.meta.url, [
  ...[...WEIGHTS, ...WORDS, ...FORMS_AND_ENCODINGS, ...PLANS].map((args) => jobCase(args)),
  ...WORD_CASES.map((args) => jobCase(args)),
  ...EMPTY.map((args) => jobCase(args, { isSilent: true })),
  ...REFUSED.map((args) => jobCase(args, { exitCode: 2 })),
]);
