// Every model against a scorer that reads every document.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { Searcher } from '../../search/searcher.ts';
import { Index } from '../../search/store/reader.ts';
import { finish } from '../../search/work.ts';
import { output, scratch } from '../support/command.ts';
import { tally, WEIGHTS } from '../support/plain.ts';
import { randomSource } from '../support/random.ts';

const random = randomSource(1);
const vocabulary = [...Array.from({ length: 40 }, (_, rank) => `w${rank}`), 'é', 'constructor'];
const sentence = () =>
  Array.from({ length: 1 + random.below(9) }, () => vocabulary[Math.floor(vocabulary.length ** random.next()) - 1]);
const documents = Array.from({ length: 150 }, () => [
  ...Array.from({ length: random.pick([0, 1, 2, 6, 60]) }, sentence),
  ['all'],
]);
documents.push(documents[3], documents[3]);

const cwd = scratch({
  corpus: documents.map((sentences) => sentences.map((words) => `${words.join(' ')}.`).join(' ')).join('\n'),
});
output('index corpus -o index --split-size 4K --reducers 3 --memory 100K', { cwd });
const index = new Index(join(cwd, 'index'));

const count = documents.length;
const texts = documents.map((sentences) => sentences.flat());
const dfs = tally(texts.flatMap((words) => [...new Set(words)]));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const norm = (values) => Math.sqrt(sum(values.map((value) => value * value)));
const tfIn = (words, word) => words.filter((other) => other === word).length;

function cosine(words, query, scheme) {
  const weights = [...tally(words)].map(([word, tf]) => [
    word,
    WEIGHTS[scheme](tf, words.length, count, dfs.get(word)),
  ]);
  const shared = sum(weights.map(([word, weight]) => (query.includes(word) ? weight : 0)));
  return shared && shared / norm(weights.map(([, weight]) => weight)) / Math.sqrt(query.length);
}

function score(words, asked, { model, scheme, k1, b }) {
  const known = asked.filter((word) => dfs.has(word));
  const distinct = [...new Set(known)];
  if (model === 'cosine') return cosine(words, distinct, scheme);
  if (model === 'bm25') {
    const damping = k1 * (1 - b + (b * words.length) / (texts.flat().length / count));
    const idf = (word) => Math.log(1 + (count - dfs.get(word) + 0.5) / (dfs.get(word) + 0.5));
    return sum(
      known.map((word) => tfIn(words, word) && (idf(word) * tfIn(words, word)) / (tfIn(words, word) + damping)),
    );
  }
  const query = distinct.map((word) => Math.log(count / dfs.get(word)));
  const vector = distinct.map((word, at) => tfIn(words, word) * query[at]);
  const dot = sum(vector.map((weight, at) => weight * query[at]));
  return model === 'dot' ? dot : dot && dot / norm(vector) / norm(query);
}

const holds = (words, phrase) => ` ${words.join(' ')} `.includes(` ${phrase.join(' ')} `);
const assertClose = (found, wanted) =>
  assert.ok(Math.abs(found - wanted) <= 1e-12 * (1 + wanted), `${found} is not ${wanted}`);

const word = fc.constantFrom(...vocabulary, 'all', 'unknown');
const phrases = fc.array(fc.array(fc.constantFrom(...vocabulary.slice(0, 6), 'all'), { minLength: 1, maxLength: 3 }), {
  maxLength: 1,
});
const queries = fc.record({ words: fc.array(word, { maxLength: 5 }), required: phrases, excluded: phrases });

for (const model of ['bm25', 'cosine', 'query-cosine', 'dot']) {
  test(`${model}: hits, order, scores, sentences and shares`, async () => {
    const settings = fc.record({
      scheme: fc.constantFrom(...Object.keys(WEIGHTS)),
      k1: fc.constantFrom(1.2, 0, 3),
      b: fc.constantFrom(0.75, 0, 1),
      top: fc.constantFrom(1, 3, 1000),
      all: fc.boolean(),
    });
    const property = fc.asyncProperty(
      settings,
      fc.array(queries, { minLength: 1, maxLength: 3 }),
      async (drawn, batch) => {
        const all = { ...drawn, model, sentences: 'smart', why: true };
        const searcher = await Searcher.open(index, all);
        for (const { words, required, excluded } of batch) {
          const text = [
            ...words,
            ...required.map((phrase) => `"${phrase.join(' ')}"`),
            ...excluded.map((phrase) => `-"${phrase.join(' ')}"`),
          ];
          const { hits } = finish(searcher.search(finish(searcher.read(text.join(' ')))));

          const asked = [...words, ...required.flat()];
          const matches = (own) =>
            asked.length > 0 &&
            asked[all.all ? 'every' : 'some']((one) => own.includes(one)) &&
            required.every((phrase) => holds(own, phrase)) &&
            !excluded.some((phrase) => holds(own, phrase));
          const best = texts
            .filter(matches)
            .map((own) => score(own, asked, all))
            .sort((a, b) => b - a)
            .slice(0, all.top);
          assert.equal(new Set(hits.map(({ doc }) => doc)).size, best.length);
          for (const [rank, hit] of hits.entries()) {
            assert.ok(matches(texts[hit.doc]));
            assertClose(hit.score, best[rank]);
            assertClose(hit.score, score(texts[hit.doc], asked, all));
            assertClose(sum(hit.why.map(({ share }) => share)), hit.score);
            if (rank > 0 && hits[rank - 1].score === hit.score) assert.ok(Number(hits[rank - 1].doc) < Number(hit.doc));
            if (rank > 2) continue;
            const ofSentence = (own) => score(own, asked, { ...all, model: 'cosine' });
            const shown = hit.sentence.replaceAll('.', '').split(' ');
            const eligible = documents[hit.doc].filter((own) => required.every((phrase) => holds(own, phrase)));
            // A phrase may run over the end of a sentence.
            if (eligible.length > 0) assertClose(hit.sentenceScore, Math.max(...eligible.map(ofSentence)));
            assertClose(hit.sentenceScore, ofSentence(shown));
            assert.ok(required.every((phrase) => holds(shown, phrase)));
          }
        }
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });
}
