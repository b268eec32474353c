// Each job against its plain twin, with settings drawn at random, and through its printed script.
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { assertSameLines, output, scratch, shell, succeeded } from '../support/command.ts';
import { asField, plainJobs } from '../support/plain.ts';
import { randomSource, randomText } from '../support/random.ts';

const JOBS = [
  ['wordcount', {}],
  ['wordcount --top 25', { top: 25 }],
  ['tf', {}],
  ['tf --tokens whitespace', { rule: 'whitespace' }],
  ['df', {}],
  ['tfidf', {}],
  ['tfidf --scheme log --min-df 2 --max-df 20', { scheme: 'log', minDf: 2, maxDf: 20 }],
  ['tfidf --scheme relative --details', { scheme: 'relative', details: true }],
  ['tfidf --scheme sklearn --min-df 2', { scheme: 'sklearn', rule: 'sklearn', minDf: 2 }],
  ['tfidf --scheme sublinear --normalize --details', { scheme: 'sublinear', normalize: true, details: true }],
  ['tfidf --top 3', { top: 3 }],
  ['tfidf --scheme spark --top 40 --normalize --details', { scheme: 'spark', top: 40, normalize: true, details: true }],
];

const quoted = (field) => `"${field.replaceAll('"', '""')}"`;
const oddId = (index) => `d${(index * 37) % 101}${['', ' é', '\t"x', '\\n,'][index % 4]}`;
const records = (name, header, format) => (texts) => {
  const documents = texts.map((text, index) => [oddId(index), text]);
  const content = header + documents.map(format).join('\n');
  return { documents, files: { [name]: name.endsWith('.gz') ? gzipSync(content) : content }, input: name };
};

const FORMS = [
  (texts) => ({
    documents: texts.map((text, index) => [String(index), text]).filter(([, text]) => text),
    files: { 'all.txt': texts.join('\n') },
    input: 'all.txt',
  }),
  (texts) => {
    const documents = texts.map((text, index) => [`part/${100 + index}.txt`, text]);
    return { documents, files: Object.fromEntries(documents.map(([id, text]) => [`docs/${id}`, text])), input: 'docs' };
  },
  records('all.tsv', '', (record) => record.map(asField).join('\t')),
  records('all.jsonl', '', ([id, text]) => JSON.stringify({ text, id })),
  records('all.csv.gz', 'id,text\n', (record) => record.map(quoted).join(',')),
];

/** One document has more distinct words than the smallest memory holds. */
function randomCorpus(random, form) {
  const texts = Array.from({ length: 60 }, () => randomText(random, random.pick([0, 1, 5, 60, 300])));
  texts[random.below(texts.length)] = randomText(random, 6000, 1e6);
  return form(texts);
}

for (const [index, [job, options]] of JOBS.entries()) {
  test(`${job} gives its twin's bytes for any workers, reducers, split size, memory and runner`, () => {
    const random = randomSource(index);
    for (const form of [FORMS[0], FORMS[1 + (index % 4)]]) {
      const { documents, files, input } = randomCorpus(random, form);
      const cwd = scratch(files);
      const expected = plainJobs(documents, options.rule)[job.split(' ')[0]](options);
      for (const memory of ['100K', '1G']) {
        const settings = `--workers ${1 + random.below(3)} --reducers ${1 + random.below(5)} --memory ${memory}`;
        const args = `${job} ${input} ${settings} --split-size ${random.pick(['2K', '9K', '1M'])}`;
        assertSameLines(output(args, { cwd }), expected, args);
      }
      const script = `"$M" ${job} ${input} --explain shell > job.sh && sh job.sh`;
      assertSameLines(succeeded(shell(script, { cwd })).stdout, expected, script);
    }
  });
}

test("a term's postings may fill many lines and overflow the reducer's memory", () => {
  const documents = Array.from({ length: 40_000 }, (_, index) => [String(index), `all w${index % 3} all`]);
  const input = documents.map(([, text]) => text).join('\n');
  const twin = plainJobs(documents);
  for (const memory of ['100K', '1G']) {
    assertSameLines(output(`tfidf - --memory ${memory}`, { input }), twin.tfidf());
    assertSameLines(output(`tfidf - --normalize --memory ${memory}`, { input }), twin.tfidf({ normalize: true }));
  }
});
