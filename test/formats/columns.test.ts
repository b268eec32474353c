// Which columns of a table are read, and what is said about it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertRefused, millrace, rowsOf, scratch, succeeded } from '../support/command.ts';

function tf(args, files) {
  const { stdout, stderr } = succeeded(millrace(`tf ${args}`, { cwd: scratch(files) }));
  const postings = rowsOf(stdout).map(([term, doc]) => `${term}:${doc}`);
  return { postings: postings.join(' '), stderr };
}

const READ = [
  [
    'r.tsv',
    '',
    'id\ttitle\tbody\n1\tmill\triver wheel\n2\tbread\tflour\n',
    'flour:2 river:1 wheel:1',
    /text is "body"/,
  ],
  ['v.tsv', '', 'Review\tLiked\nlovely soup\t1\ncold tea\t0\n', 'cold:1 lovely:0 soup:0 tea:1', /row's number/],
  ['t.csv', '--text-field title --text-field text', 'id,title,text\n1,Zebra,horse\n', 'horse:1 zebra:1'],
  ['s.csv', '--text-field Message', 'Category,Message\nham,hello\nham,bye\n', 'bye:1 hello:0'],
  ['two.csv', '--id-field b --id-field 1', 'a,b,text\nx,y,w\nx,z,w\n', 'w:y:x w:z:x'],
  ['n.csv', '--id-field 0', 'id,text\n5,a\n\n5,b\n', 'a:0 b:1'],
  ['any.csv', '', 'Kunde;Meinung;Note\nK1;gut und billig;1\nK2;zu kalt;4\n', 'billig:0 gut:0 kalt:1 und:0 zu:1'],
  ['bare.csv', '', '1,"good, hot soup"\n0,cold tea\n', 'cold:1 good:0 hot:0 soup:0 tea:1', /no header/],
  ['pandas.csv', '', ',text,label\n0,a,1\n1,b,0\n', 'a:0 b:1'],
  ['last.tsv', '', 'good soup\t1\ncold tea\t0\n', 'cold:1 good:0 soup:0 tea:1', /text is column 1/],
  ['sms.tsv', '', 'ham\ta\nham\tb\nham\tc\nham\td\n', 'a:0 b:1 c:2 d:3'],
  ['wide.tsv', '', 'a\tx\tone two three\nb\ty\tfour five six\n', 'x:a y:b', /warning: .*words in column 3/],
  ['r-names.tsv', '', '"text"\t"n"\n"1"\t"a"\t7\n"2"\t"b"\t8\n', 'a:0 b:1'],
  ['quoted.tsv', '', 'id\ttext\n1\t"a\nb"\n2\tc\n', 'a:1 b:1 c:2'],
  ['export.txt', '', 'docid|content\n7|a\n8|b\n', 'a:7 b:8'],
  ['not.tsv', '', 'Review;Liked\na;1\n', 'a:0'],
  ['wiki', '--docs files', '<doc id="1" title="T">\na\n</doc>\n', 'a:wiki'],
  [
    'late.html',
    '--docs files',
    Buffer.from(`<meta charset="koi8-r">${' '.repeat(70_000)}\xc4\xc1`, 'latin1'),
    'да:late.html',
  ],
  ['prose.txt', '', 'Name, rank\nand, more\n', 'and:1 more:1 name:0 rank:0'],
  ['beir.jsonl', '', '{"_id":"d1","title":"T","text":"a"}\n{"_id":"d2","title":"U","text":"b"}\n', 'a:d1 b:d2'],
  ['deep.jsonl', '--text-field m.Body --id-field m.k.0', '{"m":{"body":"a","k":[1.50]}}\n', 'a:1.50'],
  ['nested.jsonl', '', '{"post":{"body":"a"},"n":1}\n{"post":{"body":"b"},"n":2}\n', 'a:0 b:1', /"post.body"/],
  ['long.jsonl', '', `{"body":"${'a '.repeat(200_000)}","id":"late"}\n{"body":"b","id":1}\n`, 'a:late b:1'],
  ['python.jsonl', '', '{"id":1.5,"text":"NaN","x":-Infinity}\n{"id":2,"text":NaN}\n', 'nan:1.5'],
  ['lists.jsonl', '', '{"who":"me","said":["a b","c"]}\n', 'a:0 b:0 c:0'],
];

for (const [name, args, content, postings, said = /./] of READ) {
  test(`tf ${name} ${args}`, () => {
    const result = tf(`${name} ${args}`, { [name]: content });
    assert.equal(result.postings, postings);
    assert.match(result.stderr, said);
  });
}

test('a text that is not plain is refused with the columns, and so is text that a TAB would cut short', () => {
  const cwd = scratch({
    'q.csv': 'question,answer\nwhy is it,because it is\n',
    't.tsv': 'id\ttext\n1\ta\n2\tb\tlost\n',
  });
  assertRefused(millrace('tf q.csv', { cwd }), /q\.csv: cannot tell .*"question", "answer".*--text-field/);
  assertRefused(millrace('tf t.tsv', { cwd }), /t\.tsv, line 3: the record has 3 fields where 2/);
});

test('all files use the column that the first one showed, and rows are numbered in each', () => {
  const files = { 'd/1.csv': 'body,n\na,1\n', 'd/2.jsonl': '{"n":"many other words","body":"b"}\n', 'd/3.csv': '' };
  assert.equal(tf('d', files).postings, 'a:1.csv:0 b:2.jsonl:0');
});
