// What the release misread is corrected, and what looks much like it but was read rightly stays as it was.
import { holdToRelease } from './hold.ts';
import { MISREAD_INPUTS } from './misread-inputs.ts';
import { lines, scriptCase } from './scripts.ts';

const UNCHANGED = lines`
  printf 'intro\tthe text\n1\tof a review\n2\tid\n' > t.tsv; millrace tf t.tsv
  printf 'id,text\n1,"He said ""no"",\nand "left" then"\n2,5" nail\n' > t.csv; millrace tf t.csv
  printf 'Title\nid;text\r1;"a\nb"\r2;c\r' > t.csv; millrace tf t.csv
  printf '[1] A note, with a name\n{braces} and <b>tags</b>\n' > t.txt; millrace tf t.txt
  printf '<p>caf&eacute;</p>\n<b>a</b>\n' > a.html; millrace run $OLDPWD/examples/word-count.ts a.html; millrace sort a.html
  printf 'a b 2\nb c 3\nc a 1\n' | millrace pagerank -
  printf 'New York,Oslo\nOslo,Rome\n' | millrace pagerank -
  printf '0 1 2\n1 0\n0 1 3\n' | millrace itemsets - --min-count 2
  printf 'milk,bread\nmilk\nbread,milk,item\n' | millrace itemsets - --min-count 1
`;

holdToRelease(import.meta.url, [
  ...MISREAD_INPUTS.map((correction) => scriptCase(correction.case)),
  ...UNCHANGED.map((script) => scriptCase(`cd $OUT; ${script}`)),
]);
