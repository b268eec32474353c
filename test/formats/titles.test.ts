import assert from 'node:assert/strict';
import { test } from 'node:test';
import { markdownTitle } from '../../formats/markdown/title.ts';
import readHtml from '../../formats/readers/html.ts';
import { gathered } from '../support/packing.ts';

test("a page's title is its title element, or else its first heading", async () => {
  for (const [html, wanted] of [
    ['<title>\n Mills &amp;\twheels </title><h1>No</h1><title>No</title>', ['Mills & wheels']],
    ['<title> </title><h1>The <em>mill</em><br>race<a href="#x">¶</a></h1><h1>No</h1>', ['The mill race']],
    ['<svg><title>No</title></svg><h1 hidden>No</h1><h1><img></h1><h1>Never closed<p>No', ['Never closed']],
    ['<h1>No</h1><title>Late</title>', ['Late']],
    [`<title>${'x'.repeat(5000)}`, ['x'.repeat(1000)]],
    ['<p>None', []],
  ]) {
    const titles = [];
    const onTitle = (title) => titles.push(title);
    await gathered(readHtml({ path: 'page', chunks: [Buffer.from(html)], listener: {}, onTitle }));
    assert.deepEqual(titles, wanted);
  }
});

test("a Markdown file's title is that of its front matter, or the heading that it starts with", () => {
  for (const [text, wanted] of [
    ['---\r\ndate: 1\r\ntitle: "Mills: a guide"\r\n---\r\n# No', 'Mills: a guide'],
    ['+++\ndate = 1\n+++\n\n## The `my_mill` **race** {#id}\n', 'The my_mill race'],
    ['<!-- a\nnote -->\n[![badge](a)](b)\n\n# [Mill](a) in C# ![badge](b) #\n', 'Mill in C#'],
    ['Mill\r\n====\r\n', 'Mill'],
    ['<p align="center">\n<h1 align="center">The <b>mill</b></h1>', 'The mill'],
    ['Some text.\n\n# A section', ''],
    ['```sh\n# a comment\n```', ''],
  ])
    assert.equal(markdownTitle(text), wanted);
});
