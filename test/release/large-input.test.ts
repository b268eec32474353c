import { holdToRelease } from './hold.ts';
import { addLargeText } from './inputs.ts';
import { jobCase, lines, scriptCase } from './scripts.ts';

addLargeText();

const JOBS = lines`
  wordcount large.txt > $FILE
  wordcount large.txt --language en --stem --top 5000 --split-size 1M
  df large.txt --workers 1 --memory 160M --drop-numbers > $FILE
  tfidf large.txt
  tfidf large.txt > $FILE
  tfidf large.txt --top 5 > $FILE
  tfidf large.txt --scheme sklearn > $FILE
  tfidf large.txt --scheme relative --normalize --details --min-df 2 --max-df 1% --memory 320M --split-size 2M
  sort large.txt > $FILE
  sort large.txt any-bytes.bin large.txt --workers 1 --memory 160M
`;

// A result that is written straight to its place must respect what the file holds, and where the shell goes on.
const SHARED_FILES = lines`
  { echo before; millrace sort large.txt; echo after; } > $OUT/file; cat $OUT/file
  echo before > $OUT/file; millrace wordcount - < large.txt >> $OUT/file; echo after >> $OUT/file; cat $OUT/file
`;

const OTHER_ROUTES = lines`
  millrace sort large.txt | head -n 3
  tr ' ' '\n' < large.txt | sort | millrace sort
  millrace sort large.txt --reducers 3 -o $OUT/parts; ls $OUT/parts; cat $OUT/parts/part-*
  millrace tf large.txt --reducers 3 -o $OUT/parts; cd $OUT/parts; tail -n +1 *
  millrace index large.txt -o $OUT/index; millrace index --dump $OUT/index; millrace search $OUT/index wheel mice
`;

holdToRelease(import.meta.url, [
  ...JOBS.map((args) => jobCase(args)),
  ...[...SHARED_FILES, ...OTHER_ROUTES].map((script) => scriptCase(script)),
]);
