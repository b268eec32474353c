import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { HtmlLinks } from '../../formats/links/html.ts';
import { MarkdownLinks } from '../../formats/links/markdown.ts';
import { SEED } from '../support/random.ts';

function found(Finder, text, pieceLength = text.length) {
  const addresses = [];
  const finder = new Finder({ link: (address) => addresses.push(address), base() {} }, 2 ** 20);
  for (let at = 0; at < text.length; at += pieceLength) finder.write(text.slice(at, at + pieceLength));
  finder.end();
  return addresses.join(' ');
}

const HTML = [
  [`<A class=x HREF=a>1</A><a href='b' href=no>2<area href="c"><a name=no>`, 'a b c'],
  ['<a href="q&amp;a&#46;html?x&copy=1">', 'q&a.html?x&copy=1'],
  ['<img src=no><link rel=next href=no><script src=no></script><iframe src=no></iframe><form action=no>', ''],
  ['<!-- <a href=no> --><script>"<a href=no>"</script><textarea><a href=no></textarea>', ''],
  ['<pre>&lt;a href=no&gt; <a href=a></pre><template><a href=no></template><nav hidden><a href=b>', 'a b'],
  [`<meta content="0; URL='a'" http-equiv=Refresh><meta name=x content="0; url=no"><frame src=b>`, 'a b'],
];

const MARKDOWN = [
  ['[1](a) [2](<b c> "title") [3](d(e).md) [4](f\\_g&amp;h) [two\nlines](i)', 'a b c d(e).md f_g&h i'],
  ['![image](no) [![badge](no)](a) ![image][ref]\n\n[ref]: no', 'a'],
  [
    '[1][A  b] [c][] [D] [undefined] [x][nothing]\n\n[a B]: a "title"\n[c]:\n  <c>\n[d]: d\n[d]: no\n[unused]: no',
    'a c d',
  ],
  ['[above]: a\n\nSee [above], cells[0][this](b) and \\[not](no).', 'a b'],
  ['`[1](no)` ``a ` [2](no)`` ` [`3`](a', ''],
  ['a lone ` sign\n\n[`code`](a)', 'a'],
  ['```md\n[1](no)\n~~~\n[2](no)\n```\n[3](a)\n~~~~\n~~~\n[4](no)', 'a'],
  ['text\n    [goes on](a)\n\n    [code](no)\n\n\t[code](no)', 'a'],
  ['- item\n\n    [in it](a)\n\n      [code](no)\n    - [deeper](b)\n\n1. ```\n   [1](no)\n   ```', 'a b'],
  ['> ```\n> [1](no)\n\n> [2](a)', 'a'],
  ['---\ntitle: "[1](no)"\n---\r\n# [2](a)\r\n\r\n[3]\r\n\r\n[3]: b\r\n', 'a b'],
  ['---\n\n[after a rule](a)\n\n---', 'a'],
  ['<!--\n\n[1](no)\n--> [2](a) <!-- [3](no) --> <a\nhref="b">4</a> <http://c/> <img src="no">', 'a b http://c/'],
  ['<pre>\n[1](no)\n\n<a href=a>2</a></pre>', 'a'],
  ['| ` | [1](a) |\n| ` | [2](b) |', 'a b'],
  ['!!! note\n\n    [1](a)\n\nText[^1]\n\n[^1]: no\n\n[^2]: [2](b)', 'a b'],
];

for (const [Finder, cases] of [
  [HtmlLinks, HTML],
  [MarkdownLinks, MARKDOWN],
]) {
  test(`${Finder.name} finds what a reader can follow, however the text is cut`, () => {
    for (const [text, addresses] of cases)
      for (const length of [text.length, 1, 7]) assert.equal(found(Finder, text, length), addresses, text);
  });
}

test('any mix of signs is read, and gives the same links in pieces as whole', () => {
  const signs = [
    '[',
    ']',
    '(a)',
    '(',
    '![',
    '`',
    '```',
    '\n',
    '\r\n',
    '    ',
    '> ',
    '- ',
    ': b',
    '<',
    '<!--',
    '\\',
    '---',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...signs), { maxLength: 40, size: 'max' }), (parts) => {
      assert.equal(found(MarkdownLinks, parts.join(''), 3), found(MarkdownLinks, parts.join('')));
    }),
    { seed: SEED, numRuns: 500 },
  );
});

test('labels that outgrow the memory are refused', () => {
  const finder = new MarkdownLinks({ link() {}, base() {} }, 1000);
  finder.write(Array.from({ length: 50 }, (_, index) => `[${index}]\n\n`).join(''));
  assert.throws(() => finder.refuseEndlessToken('a.md'), /a\.md has more \[labels\] .* raise --memory/);
});
