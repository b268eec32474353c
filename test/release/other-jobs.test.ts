import { holdToRelease } from './hold.ts';
import { jobCase, lines } from './scripts.ts';

const JOBS = lines`
  sort < data/sayings.txt
  sort book > $FILE
  sort any-bytes.bin
  sort any-bytes.bin --workers 2 --reducers 4 --split-size 30K > $FILE
  sort unended.txt giant-words.txt crlf.txt scripts.txt.gz empty.txt
  pagerank data/mill-parts.tsv > $FILE
  pagerank edges.tsv --weighted --keep-duplicates --damping 0.5
  pagerank edges.tsv --undirected --scale n --top 20 --tolerance 1e-4 > $FILE
  pagerank edges.tsv --personalize personal.tsv --workers 2 --split-size 16K
  pagerank edges.tsv --plan iterate --iterations 3 --reducers 3 > $FILE
  pagerank adjacency.txt --graph adjacency --max-iterations 4
  itemsets data/orders.csv --min-support 25% > $FILE
  itemsets baskets.csv --min-count 5 --workers 2 --reducers 3 --split-size 4K
  itemsets baskets.csv --min-support 0.01 --closed --max-length 3 > $FILE
  itemsets baskets.csv --min-support 0.01 --maximal
  itemsets pairs.csv --baskets pairs --top 50 > $FILE
  itemsets book --language en --min-support 60% --max-length 2
  rules data/orders.csv --min-support 25% > $FILE
  rules baskets.csv --min-count 8 --min-confidence 0.3 --max-consequent 2
  rules pairs.csv --baskets pairs --min-support 2% --min-confidence 0.2 --min-lift 1.05 --top 30 > $FILE
  run examples/word-count.ts scripts.txt
  run examples/word-count.ts folder --workers 2 --reducers 3 --split-size 4K > $FILE
  run examples/components.ts data/mill-parts.tsv
`;

const REFUSED = lines`
  pagerank unended.txt --weighted > $FILE
  itemsets baskets.csv --min-count 1 --max-results 10
`;

holdToRelease(import.meta.url, [
  ...JOBS.map((args) => jobCase(args)),
  jobCase('sort empty.txt', { isSilent: true }),
  ...REFUSED.map((args) => jobCase(args, { exitCode: 2 })),
]);
