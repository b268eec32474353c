// The lines between programs are working data, so only the end of each pipe is compared.
import { holdToRelease } from './hold.ts';
import { lines, outcomeOf, scriptCase } from './scripts.ts';

const EXECUTABLES = lines`
  $DIST/wordcount-mapper.cjs < scripts.txt | sort | $DIST/sum-reducer.cjs
  $DIST/wordcount-mapper.cjs --language en --stem book/* | sort | $DIST/sum-reducer.cjs > $OUT/file; cat $OUT/file
  cp $DIST/wordcount-mapper.cjs $OUT; $OUT/wordcount-mapper.cjs --lemmatize < scripts.txt | sort | $DIST/sum-reducer.cjs
  $DIST/postings-mapper.cjs < data/sayings.txt | sort | $DIST/tfidf-reducer.cjs --documents 5
  $DIST/postings-mapper.cjs --full < scripts.txt | sort | $DIST/tfidf-reducer.cjs --documents 600 --scheme log --details
  $DIST/postings-mapper.cjs --docs jsonl < records.jsonl | sort | $DIST/tf-reducer.cjs
  $DIST/df-mapper.cjs < scripts.txt | sort | $DIST/df-reducer.cjs
  millrace map wordcount < crlf.txt | millrace sort | millrace reduce sum
  printf 'a\t1.5\na\t-2\nb\t1e12\nc\t0.1\nc\t0.2\n' | $DIST/sum-reducer.cjs
`;

const EXPLAINED = lines`
  wordcount scripts.txt --top 50
  tf records.tsv
  df folder
  tfidf scripts.txt --scheme spark --min-df 2
  tfidf folder --top 3 --language en --stem
  tfidf records.jsonl --scheme sklearn --details
  sort any-bytes.bin
  pagerank edges.tsv
  pagerank data/mill-parts.tsv --plan iterate --iterations 2
  itemsets baskets.csv --min-support 2%
  rules data/orders.csv --min-support 25%
  run examples/word-count.ts scripts.txt
`;

const PAGERANK_BY_HAND = `cd $OUT
millrace map edges $OLDPWD/data/mill-parts.tsv | sort | millrace reduce links > state
millrace map totals state | millrace reduce totals > count
millrace map totals state --totals count | millrace reduce totals --totals count > totals
millrace map pagerank --totals totals < state | sort | millrace reduce pagerank --totals totals > state1
millrace map totals state1 --totals totals | millrace reduce totals --totals totals > totals1
millrace map ranks state1 --totals totals1`;

holdToRelease(import.meta.url, [
  ...EXECUTABLES.map((script) => scriptCase(script)),
  ...EXPLAINED.map((args) => scriptCase(`millrace ${args} --explain shell > $OUT/job.sh; sh $OUT/job.sh`)),
  ['an iteration of PageRank by hand', (build) => outcomeOf(build, PAGERANK_BY_HAND)],
  scriptCase(String.raw`printf 'b\t1\na\t1\n' | $DIST/sum-reducer.cjs > /dev/null`, { exitCode: 2 }),
]);
