// The query language against a twin that reads every document.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseSyntax } from '../../search/query/syntax.ts';
import { editDistance, nearTerms, oneEditFrom } from '../../search/words/edits.ts';
import { finish } from '../../search/work.ts';
import { ROOT } from '../support/command.ts';
import { randomSource } from '../support/random.ts';
import { indexOf, searching } from '../support/searching.ts';

const random = randomSource(18);
const randomWord = () => Array.from({ length: 1 + random.below(4) }, () => random.pick([...'abé'])).join('');
const randomWords = (most) => Array.from({ length: 1 + random.below(most) }, randomWord).join(' ');
const fresh = await searching(
  indexOf(
    Array.from({ length: 80 }, () => ({ title: randomWords(3), text: `${randomWords(8)}. ${randomWords(8)}.` })),
    '--title-field title --text-field text',
  ),
);

function plainDistance(one, other) {
  const [a, b] = [[...one], [...other]];
  const table = [];
  for (let i = 0; i <= a.length; i++) {
    table.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = i === 0 ? j : Math.min(table[i - 1][j] + 1, table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      table[i][j] = Math.min(change, table[i][j - 1] + 1, isSwap ? table[i - 2][j - 2] + 1 : Infinity);
    }
  }
  return table[a.length][b.length];
}

const QUOTES = ['""', '“”', '„“', '„”', '””', '«»', '»«', '‹›', '‘’', '‚‘', '「」', '『』', '《》', '״״'];

/** Each query is its text, and a test of a document. */
function queriesOver(documents) {
  const vocabulary = [...new Set(documents.flatMap(({ text }) => text))];
  const word = fc.constantFrom(...vocabulary, 'zz');
  const pairs = documents.flatMap(({ text }) => text.slice(1).map((second, at) => `${text[at]} ${second}`));
  const inField = fc.oneof(
    word.map((one) => [one, (words) => words.includes(one)]),
    word.map((one) => [`${one.slice(0, 2)}*`, (words) => words.some((own) => own.startsWith(one.slice(0, 2)))]),
    fc
      .tuple(word, fc.constantFrom(1, 2))
      .filter(([one]) => !/\d$/.test(one))
      .map(([one, most]) => [`${one}~${most}`, (words) => words.some((own) => plainDistance(own, one) <= most)]),
    fc
      .tuple(fc.constantFrom(...pairs), fc.constantFrom(...QUOTES))
      .map(([pair, [open, close]]) => [open + pair + close, (words) => ` ${words.join(' ')} `.includes(` ${pair} `)]),
  );
  const leaf = fc.tuple(inField, fc.constantFrom('text', 'text', 'text', 'title')).map(([[text, holds], field]) => ({
    text: field === 'title' ? `title:${text}` : text,
    test: (own) => holds(own[field]),
  }));
  const forms = [
    (a, b) => [`${a} AND ${b}`, (x, y) => x && y],
    (a, b) => [`${a} OR ${b}`, (x, y) => x || y],
    (a, b) => [`${a} NOT ${b}`, (x, y) => x && !y],
    (a, b) => [`-${b} ${a}`, (x, y) => x && !y],
    (a, b) => [`NOT ${a} AND ${b}`, (x, y) => !x && y],
    (a, b) => [`${a} OR NOT ${b}`, (x, y) => x || !y],
    (a, b) => [`+${a} +${b}`, (x, y) => x && y],
    (a, b) => [`zz +${a} -${b}`, (x, y) => x && !y],
    (a, b, c) => [`${a} OR ${b} AND ${c}`, (x, y, z) => x || (y && z)],
    (a, b, c) => [`${a} AND ${b} OR ${c}`, (x, y, z) => (x && y) || z],
    (a, b, c) => [`${a} OR ${b} NOT ${c}`, (x, y, z) => (x || y) && !z],
    (a, b, c) => [`${a} AND NOT (NOT ${b} OR ${c})`, (x, y, z) => x && y && !z],
    (a, b, c) => [`(${a} AND ${b}) (${b} AND ${c})`, (x, y, z) => (x && y) || (y && z)],
  ];
  const deeper = (part) =>
    fc.tuple(fc.constantFrom(...forms), part, part, part).map(([form, ...parts]) => {
      const [text, combine] = form(...parts.map(({ text }) => text));
      return { text: `(${text})`, test: (own) => combine(...parts.map(({ test }) => test(own))) };
    });
  return fc.oneof(leaf, deeper(leaf), deeper(fc.oneof(leaf, deeper(leaf))));
}

test('random queries find the documents that a plain reading finds, and count them', () => {
  const { index, searcher, found, read } = fresh;
  const documents = Array.from({ length: index.manifest.documents }, (_, number) => ({
    text: searcher.analyzer.words([...index.text(number)].join('')),
    title: searcher.analyzer.words(index.title(number)),
  }));
  assert.ok(documents.every(({ title }) => title.length > 0));
  const property = fc.property(queriesOver(documents), ({ text, test }) => {
    const wanted = documents.flatMap((own, number) => (test(own) ? [number] : []));
    assert.deepEqual(found(text, { sentences: undefined }), wanted, text);
    assert.equal(finish(searcher.count(read(text))), wanted.length, text);
  });
  fc.assert(property, { numRuns: 250 });
});

test('the operators work on an index of format 1', async () => {
  const { index, searcher, hits, hitsOf, read } = await searching(join(ROOT, 'test/search/format-1'));
  const docs = (text) => hits(text).map(({ doc }) => doc);
  assert.equal(index.manifest.version, 1);
  assert.deepEqual(docs('(sluic* OR bukets~) NOT wheel'), [index.id(0)]);
  assert.deepEqual(docs('«the upper of the stones» AND +flour'), [index.id(1)]);
  assert.deepEqual(docs('miller AND NOT ("runs dry" OR bucket)'), [index.id(1)]);
  assert.equal(finish(searcher.suggest(read('sluise'))), 'sluice');
  assert.deepEqual(finish(searcher.completions('morni', 3)), ['morning']);
  assert.deepEqual(
    hitsOf(finish(searcher.like(0)))
      .map(({ doc }) => doc)
      .sort(),
    [index.id(1), index.id(2)],
  );
  assert.deepEqual([docs('title:mill'), read('title:mill').notes], [[], ['no document in this index has a title']]);
});

function shown(syntax) {
  if (syntax.part) return `${syntax.kind}[${shown(syntax.part)}]`;
  if (syntax.parts) return `${syntax.kind === 'list' ? '' : syntax.kind}[${syntax.parts.map(shown).join(' ')}]`;
  return syntax.kind === 'phrase' ? `<${syntax.text}>` : syntax.text;
}

test('text that only looks like syntax is words', () => {
  const texts = ['AND', 'cats and dogs', 'Portland OR', 'OR cats', 'why NOT', 'f(x) :) a)', 'C++ + - ++i --x a-b a+b'];
  texts.push(
    'title: subtitle:x http://a.b',
    'Home » Docs » API',
    "’tis the sailors’ way, 'so'",
    'it‘s « a',
    'צה״ל ארה״ב',
  );
  for (const text of texts) assert.equal(shown(parseSyntax(text)), `[${text}]`);
  for (const text of ['*a*', 'a*b', 'a++*', '~a', '1~2', 'a~b', '*', '~'])
    assert.deepEqual(fresh.hits(text), fresh.hits(text.replace(/[*~]/g, ' ')), text);
});

test('how operators, brackets and quotation marks bind', () => {
  const readings = {
    'a b AND c': '[a AND[b c]]',
    'a NOT b OR c': '[OR[a c] NOT[b]]',
    '(a OR b)AND(f(x))': '[AND[[OR[a b]] [f(x)]]]',
    'a AND (b OR c': '[AND[a [OR[b c]]]]',
    '-title:(a b) +"c (d': '[NOT[title:[[a b]]] +[<c (d>]]',
    '« il dit "oui" » 他说「你好」吗': '[< il dit "oui" > 他说 <你好> 吗]',
    '‘don’t go’ -AND': '[<don’t go> NOT[AND]]',
  };
  for (const [text, reading] of Object.entries(readings)) assert.equal(shown(parseSyntax(text)), reading);
});

test('noise is never an error', () => {
  const unit = fc.constantFrom(...'()()+-*~"«»„‘’「:\\\0\ud800\u0301ab2é   ', ' AND ', ' OR ', 'NOT ', 'title:');
  const { searcher, hitsOf, read } = fresh;
  const property = fc.property(fc.string({ unit, size: 'medium', maxLength: 30 }), (text) => {
    const query = read(text);
    assert.equal(hitsOf(query, { sentences: undefined }).length, finish(searcher.count(query)));
    finish(searcher.search(finish(searcher.readTyped(text)), 0, 2));
    finish(searcher.suggest(query));
  });
  fc.assert(property, { numRuns: 250 });
});

test('very deep and very long queries are answered', () => {
  const { found, read } = fresh;
  const many = (make) => Array.from({ length: 3000 }, (_, number) => make(number.toString(36))).join(' ');
  const brief = { sentences: undefined };
  assert.deepEqual(found(`${'('.repeat(50_000)}ab${')'.repeat(50_000)} AND ba`), found('ab AND ba'));
  assert.deepEqual(found(`${'ab AND ('.repeat(3000)}ab`, brief), found('ab'));
  assert.deepEqual(found(`ab ${'NOT '.repeat(50_001)}ba`), found('ab -ba'));
  assert.deepEqual(found(`${'title:'.repeat(50_000)}ab ${'«'.repeat(50_000)}`), found('title:ab'));
  assert.deepEqual(found(`${many((name) => `z${name}*`)} abé`), found('abé'));
  assert.match(read(many((name) => `zzz${name}~`)).notes.join(), /after 32 words with \* or ~/);
});

test('a prefix that stands for too many words says so, and keeps the commonest', () => {
  const { notes, terms } = fresh.read('a*', { mostVariants: 1 });
  assert.match(notes[0], /"a\*" stands for \d\d words, of which the likeliest 1 are used/);
  assert.deepEqual([...terms.keys()], ['a']);
});

test('the walk through sorted terms finds each near one', () => {
  const word = fc.string({ unit: fc.constantFrom(...'abcé\ud7ff～😀'), minLength: 1, maxLength: 6 });
  const inByteOrder = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
  const terms = [...new Set(fc.sample(word, 1500))].sort(inByteOrder);
  const bytes = terms.map((term) => Buffer.from(term));
  function* termsFrom(start) {
    const key = Buffer.from(start);
    let at = 0;
    for (let step = 1024; step >= 1; step /= 2) if (bytes[at + step - 1]?.compare(key) < 0) at += step;
    for (; at < terms.length; at++) yield [terms[at]];
  }
  const property = fc.property(word, fc.constantFrom(1, 2), fc.constantFrom('', 'b'), (one, most, start) => {
    const wanted = terms
      .map((term) => [term, plainDistance(term, one)])
      .filter(([term, distance]) => distance <= most && term.startsWith(start));
    assert.deepEqual([...finish(nearTerms(one, most, termsFrom, start))], wanted);
    for (const [term, distance] of wanted) assert.equal(editDistance(one, term), distance);
    for (const edited of oneEditFrom(one)) assert.equal(plainDistance(one, edited), 1);
  });
  fc.assert(property, { numRuns: 40 });
});
