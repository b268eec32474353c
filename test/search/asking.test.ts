// Queries as people type them, and what they are shown.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { IRREGULAR_WORDS } from '../../algorithms/text/english-stems.ts';
import { createAnalyzer } from '../../algorithms/text/words.ts';
import { openSearchIndex } from '../../api/search.ts';
import { marksIn } from '../../search/marks.ts';
import { readableFormat } from '../../search/output/readable.ts';
import { inWholeWords } from '../../search/words/spellings.ts';
import { wordReaderOf } from '../../search/words/word-reader.ts';
import { finish } from '../../search/work.ts';
import { assertRefused, millrace, scratch, succeeded } from '../support/command.ts';
import '../support/random.ts';
import { indexOf, searching } from '../support/searching.ts';

const folder = indexOf(
  [
    { text: 'Spain, king! He became king of Spain at last.' },
    { text: 'cats and dogs', title: 'Pets at home' },
    { text: 'cats purr', title: 'On purring' },
    { text: 'dogs dogs dogs' },
    { text: 'vitamin C' },
    { text: 'I like C++ a lot' },
    { text: 'An introduction to modules. A modular harp.' },
    { text: 'The harpoon! Harpoons, and a harpoon. Happy running, and hoping for possibilities.' },
    { text: 'A car is dying. To be is all. To be, or not to be. Ask Mr. Fox.' },
    { text: 'A cart. Plain C is not ABC++. Use C++ or C#.' },
  ],
  '--language en --stem --text-field text --title-field title',
);
const { searcher, read, hits, hitsOf, found, ranked } = await searching(folder);
const search = (...args) => succeeded(millrace(['search', folder, ...args]));

test('NOT, + and a prefix mean what they say', () => {
  assert.deepEqual(found('cats NOT dogs'), [2]);
  assert.deepEqual(found('+cats +dogs'), [1]);
  assert.deepEqual(found('cats AND the'), [1, 2]);
  assert.deepEqual(found('purr OR vitamin cats', { all: true }), [2]);
  assert.deepEqual(found('"king of Spain" OR "cats purr"'), [0, 2]);
  assert.deepEqual(found('NOT dogs'), []);
  assert.deepEqual(found('modul*'), [6]);
  assert.deepEqual(found('title:pet'), [1]);
  assert.deepEqual(found('cats -title:purr*'), [1]);
  assert.deepEqual(found('title:"at home" OR title:cats'), [1]);
});

test('a prefix and a near spelling are of the word, not of its stem', () => {
  for (const text of ['introducti*', 'modules*', 'introductoin~', 'modlues~']) assert.deepEqual(found(text), [6], text);
  assert.deepEqual(found('cart*'), [9]);
  assert.deepEqual(found('harpo*'), [7]);
  assert.deepEqual(found('cart~'), [1, 2, 8, 9]);
  assert.deepEqual(read('zebr* +zebra~').unknown, ['zebr*', 'zebra~']);
});

test('typing gives a hit at every letter', () => {
  const words = {
    introduction: '6',
    harpoons: '7',
    happy: '7',
    running: '7',
    hoping: '7',
    possibilities: '7',
    dying: '8',
  };
  for (const [word, doc] of Object.entries(words)) {
    for (let length = 1; length <= word.length; length++) {
      const shown = hitsOf(finish(searcher.readTyped(word.slice(0, length))));
      assert.ok(length < 5 ? shown.length > 0 : shown.some((hit) => hit.doc === doc), word.slice(0, length));
    }
  }
  assert.equal(finish(searcher.readTyped('introducti')).completed, 'introduction');
  assert.equal(finish(searcher.readTyped('"modular ha')).completed, 'harp');
  assert.equal(finish(searcher.readTyped('cats -do')).completed, undefined);
  assert.equal(finish(searcher.readTyped('harpo ')).completed, undefined);
});

test('completions and corrections are written words', () => {
  assert.deepEqual(finish(searcher.completions('+cats harp', 5)), ['+cats harpoon', '+cats harpoons']);
  assert.deepEqual(finish(searcher.completions('"modular h', 5)), ['"modular harp']);
  assert.deepEqual(finish(searcher.completions('title:pu', 5)), ['title:purring']);
  const suggest = (text) => finish(searcher.suggest(read(text)));
  assert.equal(
    suggest('(Hapy OR posibilities) "kign of Spain" -dgos'),
    '(happy OR possibilities) "king of Spain" -dgos',
  );
  assert.equal(suggest('introdcution runing title:hmoe'), 'introduction running title:home');
  assert.equal(suggest('introductoinn'), 'introduction');
  assert.equal(suggest('cats xylophone 1234'), undefined);
});

test('other languages: umlauts that the stemmer drops, and folded accents', async () => {
  const german = await searching(
    indexOf(['Die Häuser am Fluß', 'Ein Café', 'Häuser, Häuser, ein Haus'], '--language de --stem --fold-accents'),
  );
  for (const text of ['häu*', 'hause*', 'Häuse*', '„Häuser am Fluß“'])
    assert.deepEqual(german.ranked(`${text} AND Fluß`), [0], text);
  assert.deepEqual(finish(german.searcher.completions('caf', 3)), ['café']);
  assert.deepEqual(finish(german.searcher.completions('hä', 3)), ['haus', 'häuser']);
});

test('the best sentence holds the phrase', () => {
  const best = (text, settings) => hits(text, settings)[0].sentence;
  assert.equal(best('king Spain'), 'Spain, king!');
  assert.equal(best('"king of Spain"'), 'He became king of Spain at last.');
  assert.equal(best('car "not to be"'), 'To be, or not to be.');
  assert.equal(best('"Mr Fox"', { sentences: 'full-stop' }), 'Ask Mr. Fox.');
  assert.equal(best('"king he became"'), 'Spain, king! He became king of Spain at last.');
});

test('what is quoted with its signs prefers the text that has them', () => {
  assert.deepEqual(ranked('C++'), [9, 4, 5]);
  const shown = hits('"C++"');
  assert.deepEqual(
    shown
      .map(({ sentence }) => sentence)
      .sort()
      .slice(0, 2),
    ['I like C++ a lot', 'Use C++ or C#.'],
  );
  assert.equal(shown[2].doc, '4');
  assert.ok(shown[1].score > shown[2].score);
  assert.deepEqual(hits('"C++"', { top: 1 }), shown.slice(0, 1));
  assert.equal(ranked('"c#"')[0], 9);
  assert.deepEqual(ranked('"C%"'), ranked('"C"'));
});

test('--expand weighs terms as RM3 does', () => {
  const scoreOf = (text, doc) => hits(text).find((hit) => hit.doc === doc)?.score ?? 0;
  // The one hit for purr is half cat and half purr.
  const expanded = hits('purr', { expand: true });
  assert.deepEqual(
    expanded.map(({ doc }) => doc),
    ['2', '1'],
  );
  for (const { doc, score } of expanded)
    assert.ok(Math.abs(score - 0.75 * scoreOf('purr', doc) - 0.25 * scoreOf('cats', doc)) < 1e-12);
  assert.deepEqual(found('purr -dogs', { expand: true }), [2]);
  assert.deepEqual(found('+purr', { expand: true }), [2]);
});

test('the command: --like, -q, did you mean, titles, and lists without operators', () => {
  const docs = ({ stdout }) => stdout.match(/^\S+/gm)?.join(' ');
  assert.equal(docs(search('--like', '1')), '3 2');
  assert.equal(docs(search('--like', '1', '-purr')), '3');
  assertRefused(millrace(['search', folder, '--like', 'x']), /no document has the id "x".*such as "0"/);
  assert.match(search('harpon').stderr, /in no document: harpon\n.*\nsearch: did you mean: harpoon\n$/);
  const quiet = search('purr', 'harpon', '-q', '--format', 'json');
  assert.equal(quiet.stderr, '');
  assert.equal(JSON.parse(quiet.stdout).hits[0].title, 'On purring');
  assert.match(search('purr').stdout, /^2\t[\d.]+\tcats purr\t[\d.]+\n$/);
  const list = `${scratch({ list: 'q\t+purr NOT (vitamin) modul* title:home' })}/list`;
  assert.deepEqual(
    search('--queries', list)
      .stdout.match(/(?<=^q\t)\d/gm)
      .sort(),
    ['2', '4', '6'],
  );
  const listed = readableFormat(
    searcher.analyzer,
    80,
    false,
  )({ text: '', terms: new Set(['purr']), hits: hits('purr') });
  assert.match(listed, /^ 1\. On purring {2}2 {2}score .*\n {4}cats \*purr\*\n/);
});

test('the library', async () => {
  const index = await openSearchIndex(folder);
  const docs = (shown) => shown.map(({ doc }) => doc);
  assert.deepEqual(
    index.search('cats NOT dogs').map(({ title }) => title),
    ['On purring'],
  );
  assert.equal(index.count('cats NOT dogs', { operators: false }), 3);
  assert.deepEqual(docs(index.search('purr', { expand: true })), ['2', '1']);
  assert.deepEqual(docs(index.like('1', { top: 1 })), ['3']);
  assert.equal(index.suggest('vitamn'), 'vitamin');
  assert.deepEqual(index.complete('vit'), ['vitamin']);
  index.close();
});

test('similar documents are counted without the original', () => {
  for (const within of ['', '-purr', '+dogs', '+purr']) {
    const query = finish(searcher.like(1, read(within)));
    assert.equal(finish(searcher.count(query)), hitsOf(query).length, within);
  }
});

test('marks cover words as they are written', () => {
  const text = 'infor\u00admation: the ﬁnal CATS—cat’s, ΟΔΟΣ';
  const terms = new Set(searcher.analyzer.terms('information final cat οδος'));
  const marked = marksIn(text, terms, searcher.analyzer).map((mark) => text.slice(...mark));
  assert.deepEqual(marked, ['infor\u00admation', 'ﬁnal', 'CATS', 'cat’s', 'ΟΔΟΣ']);
});

test('the sieve lets through each word that stands for a term', () => {
  const reader = wordReaderOf(searcher.analyzer);
  const unit = fc.constantFrom(..."adDeiIlsyY1'é", 'ing', 'ed', 'ies', 'ly');
  for (const word of [...IRREGULAR_WORDS, ...fc.sample(fc.string({ unit, maxLength: 4 }), 5000)]) {
    const terms = searcher.analyzer.terms(word);
    const through = reader.wordsOf(word, reader.sieveFor(terms)).map(({ term }) => term);
    assert.deepEqual(through.filter(Boolean), terms, word);
  }
});

test('remembered runs give the words that the analyzer gives, however the text is cut', async () => {
  const unit = fc.constantFrom(..."aBs1_'’.,-= \n\0éΣİ今天\u0301\u0338\u00ad\u00a0😀");
  for (const tokens of ['words', 'whitespace', 'sklearn']) {
    const analyzer = await createAnalyzer({ ...searcher.analyzer.settings, tokens });
    const property = fc.property(fc.array(fc.string({ unit })), (portions) => {
      const words = [...inWholeWords(portions)].flatMap((text) => wordReaderOf(analyzer).wordsOf(text));
      assert.deepEqual(
        words.map(({ word }) => word),
        analyzer.words(portions.join('')),
      );
    });
    fc.assert(property, { numRuns: 300 });
  }
});
