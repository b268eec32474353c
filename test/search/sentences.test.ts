import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { LONGEST_SENTENCE, sentencesOf } from '../../search/sentences.ts';
import '../support/random.ts';

const cut = (text, rule = 'smart') => [...sentencesOf([text], rule)];

const CASES = [
  ['Is it 3.14?', 'Yes!', 'It is.'],
  ['Dr. J. Smith of the U.S. Navy came, e.g. by sea.', 'So did I.', 'He said no.', 'See No. 5 and Fig. 2.'],
  ['"Who goes there?" he asked.', '"A friend."', '(So he said.)', 'Pears, figs etc. are fruit.'],
  ['an aerofoil at mach 2.5 .', 'the flow is steady .'],
  ['Visit example.com/a.b today...', 'Then rest'],
];

for (const sentences of CASES) {
  test(sentences.join(' | '), () => assert.deepEqual(cut(sentences.join(' ')), sentences));
}

test('an empty line and a Chinese full stop end a sentence; a line end does not', () => {
  assert.deepEqual(cut('Title\r\n\r\nOne\nline. 今天。阴天！'), ['Title', 'One line.', '今天。', '阴天！']);
});

test('full-stop cuts at every full stop and nowhere else', () => {
  assert.deepEqual(cut('Dr. Who? 3.14\n\nend', 'full-stop'), ['Dr.', 'Who? 3.', '14 end']);
});

test('sentences do not depend on the portions, and lose no text', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'Mr', 'No', '5', '.', '?', '"', ' ', '\n', '。', 'B'),
    size: 'medium',
  });
  fc.assert(
    fc.property(fc.array(text), fc.constantFrom('smart', 'full-stop'), (portions, rule) => {
      const whole = cut(portions.join(''), rule);
      assert.deepEqual([...sentencesOf(portions, rule)], whole);
      assert.equal(whole.join('').replaceAll(' ', ''), portions.join('').replace(/\s/g, ''));
    }),
  );
});

test('text with no end of a sentence is cut between words', () => {
  const sentences = cut('word '.repeat(LONGEST_SENTENCE));
  assert.ok(sentences.every((sentence) => sentence.length <= LONGEST_SENTENCE && /^word.*word$/.test(sentence)));
});
