// Input that the release misread, and records that it lost, with exit code 0. Each row is a kind: why it was wrong, a script, and its right output.
const ranks = `| awk '{ printf "%s %.4f\\n", $1, $2 }'`;
const counts = '| cut -f 1,2';
const job = (steps) =>
  `printf 'a\\n' > in; echo "import { defineMapper, defineReducer, definePipeline } from 'millrace'; definePipeline({ steps: ${steps} });" > j.ts; millrace run j.ts in; echo end`;

// biome-ignore format: a row for each kind
const ROWS = [
  ['A TSV header with other names was a document.', String.raw`printf 'Review\tLiked\nsoup\t1\ntea\t0\n' > v.tsv; millrace wordcount v.tsv`, 'soup\t1\ntea\t1\n'],
  ['A TSV with its text first gave its labels.', String.raw`printf 'hot soup\t1\nhot tea\t0\n' > v.tsv; millrace wordcount v.tsv`, 'hot\t2\nsoup\t1\ntea\t1\n'],
  ['A table without its suffix was lines.', String.raw`printf 'id,text\n7,soup\n8,tea\n' > v; millrace tf v`, 'soup\t7\t1\ntea\t8\t1\n'],
  ['All but the last --text-field were dropped.', String.raw`printf 'id,title,text\n1,a,b\n' > t.csv; millrace tf t.csv --text-field title --text-field text`, 'a\t1\t1\nb\t1\t1\n'],
  ['After an open quote, the rest of a CSV was skipped.', String.raw`printf 'id,text\n1,"a\n2,b\n3,c\n' > t.csv; millrace tf t.csv --skip-bad-records --id-field id; echo end`, 'b\t2\t1\nc\t3\t1\nend\n'],
  ['JSON was text, escapes and all.', String.raw`printf '%s' '[{"id":"a","text":"mill\nriver"}]' > d.json; millrace tf d.json`, 'mill\ta\t1\nriver\ta\t1\n'],
  ['Tags, scripts and entities were words.', "echo '<p>caf&eacute;</p><script>var x</script>' > a.html; millrace wordcount a.html", 'café\t1\n'],
  ['A file of <doc> records was lines.', String.raw`printf '<doc id="7" title="Mill">\nwheel\n</doc>\n' > w; millrace tf w`, 'wheel\t7\t1\n'],
  ["A tar's headers were words.", 'mkdir t; yes river | head -n 20000 > t/a || true; tar czf t.tgz t; millrace wordcount t.tgz', 'river\t20000\n'],
  ['Compressed bytes were sorted.', String.raw`printf 'b\na\n' | bzip2 > x.bz2; millrace sort x.bz2`, 'a\nb\n'],
  ['Compressed files in a folder were skipped.', 'mkdir d; echo a > d/1; echo b | bzip2 > d/2.bz2; millrace wordcount d', 'a\t1\nb\t1\n'],
  ['A symmetric matrix was directed.', String.raw`printf '%%%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n' | millrace pagerank - ${ranks}`, '2 0.4865\n1 0.2568\n3 0.2568\n'],
  ['Lone nodes were missing.', String.raw`printf '%%%%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n1 2\n' | millrace pagerank - ${ranks}`, '1 0.4651\n2 0.4651\n3 0.0698\n'],
  ["KONECT's word on direction was a comment.", String.raw`printf '%% sym unweighted\n2 1\n3 2\n' | millrace pagerank - ${ranks}`, '2 0.4865\n1 0.2568\n3 0.2568\n'],
  ["SNAP's word on direction was a comment.", String.raw`printf '# Undirected graph\n2 1\n3 2\n' | millrace pagerank - ${ranks}`, '2 0.4865\n1 0.2568\n3 0.2568\n'],
  ["Gephi's Type was ignored.", String.raw`printf 'Source,Target,Type\n2,1,Undirected\n3,2,Undirected\n' | millrace pagerank - ${ranks}`, '2 0.4865\n1 0.2568\n3 0.2568\n'],
  ['A colon was part of a name.', String.raw`printf 'a: b c\nb: c\nc: a\nd: c\n' | millrace pagerank - --graph adjacency ${ranks}`, 'c 0.3941\na 0.3725\nb 0.1958\nd 0.0375\n'],
  ['A one-hot table had the items 0 and 1.', String.raw`printf 'tea,jam\n1,1\n1,0\n0,0\n' | millrace itemsets - --min-count 2 ${counts}`, 'tea\t2\n'],
  ['The rows of a sales export were baskets.', String.raw`printf 'order_id,product\n1,tea\n1,jam\n2,tea\n' | millrace itemsets - --min-count 2 ${counts}`, 'tea\t2\n'],
  ['All but the last --id-field were dropped.', String.raw`printf 'm,d,item\n1,x,tea\n2,x,jam\n' | millrace itemsets - --baskets pairs --id-field m --id-field d --min-count 1 ${counts}`, 'jam\t1\ntea\t1\n'],
  ["SPMF's notes were baskets.", String.raw`printf '@CONVERTED_FROM_TEXT\n@ITEM=1=tea\n1\n1\n' | millrace itemsets - --min-count 2`, 'tea\t2\t1\n'],
  ['Yielded records were lost.', job('[{ mapper: defineMapper(function* (line) { yield [line, 1]; }) }]'), 'a\t1\nend\n'],
  ['Returned records were lost.', job('[{ mapper: defineMapper((line) => [line, 1]) }]'), 'a\t1\nend\n'],
  ['A loop whose output was also its side file gave the raw input.', job("[{ name: 'c', reducer: defineReducer((key, _, { emit }) => emit(key, 1)) }, { times: 2, repeat: [{ name: 'c', inputs: ['input'], sideFiles: { c: { outputOf: 'c' } }, reducer: defineReducer((key, _, { emit, table }) => emit(key, Number(table('c').get(key)) + 1)) }] }]"), 'a\t3\nend\n'],
];

export const MISREAD_INPUTS = ROWS.map(([reason, script, stdout]) => ({
  file: 'formats.test.ts',
  case: `cd $OUT; ${script}`,
  reason,
  expected: { code: 0, stdout },
}));
