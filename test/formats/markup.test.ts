import assert from 'node:assert/strict';
import { test } from 'node:test';
import { headOf, recognise } from '../../formats/input/recognise.ts';
import { assertRefused, output, scratch, shell } from '../support/command.ts';
import { assertReaderRefuses, readWith, textOf } from '../support/document-readers.ts';

const RECOGNISED = [
  ['page', '\ufeff\n<!-- saved -->\n<!DOCTYPE html><p>a', 'html'],
  ['page.php', '<HTML lang=en>', 'html'],
  ['page', '<head><title>a</title></head>', 'html'],
  ['page.xml', '<?xml version="1.0"?><html xmlns="x">', 'html'],
  ['part.htm.gz', 'tea <b>and</b> jam', 'html'],
  ['index.html', '<?xml version="1.0"?><rss version="2.0">', 'xml'],
  ['data', '<?xml version="1.0"?><a/>', 'xml'],
  ['data', '<TEI xmlns="x">', 'xml'],
  ['data.xml', '<a>b</a>', 'xml'],
  ['api.xml', '<?xml version="1.0"?><doc><assembly/></doc>', 'xml'],
  ['wiki_00', '<doc id="1" url="u" title="t">', 'doc-records'],
  ['ap.txt', '<DOC>\n<DOCNO> 1 </DOCNO>', 'doc-records'],
  ['all.xml', '<?xml version="1.0"?>\n<all>\n<doc>\n<docno>1</docno>', 'doc-records'],
  ['reut.sgm', '<!DOCTYPE lewis SYSTEM "lewis.dtd">\n<REUTERS TOPICS="NO" NEWID="1">', 'doc-records'],
  ['README.md', '<p align="center"><img src="a"></p>\n\n# Mill', undefined],
  ['README', '<div align="center">\n\n# Mill', undefined],
  ['notes.txt', 'Pages begin with <html> or <?xml, and PDFs with %PDF-1.4\n', undefined],
  ['chat.log', '<ann> hello\n<bob> hi\n', undefined],
  ['pages.tsv', '<html><p>a</p></html>\t1\n', undefined],
];

test('markup is known by its content, and text that holds a tag stays text', () => {
  for (const [name, content, reader] of RECOGNISED) {
    assert.equal(recognise(headOf(Buffer.from(content), name))?.reader, reader, `${name}: ${content}`);
  }
});

const PAGES = {
  'entities are decoded once': ['caf&eacute; &#x1F600; &amp;lt; AT&T 1 < 2 &copy', 'café 😀 &lt; AT&T 1 < 2 ©'],
  'inline elements do not break words': ['<b>un</b>like<wbr>ly <my-tag>H</my-tag><sub>2</sub>O', 'unlikely H2O'],
  'blocks, cells and breaks do': [
    '<title>T</title><h1>a</h1>b<br>c<br> <br>d<table><tr><td>e<td>f<tr><th>g</table><ul><li>h<li>i</ul>',
    'T\n\na\n\nb c\n\nd\n\ne f\n\ng\n\nh\n\ni',
  ],
  'white space is kept only in pre': [
    '<p> a\r\n\tb&nbsp; <p>&nbsp;<pre>\n c\r\n  <b>d</b>\n</pre>e  f',
    'a b\n\n c\n  d\n\ne f',
  ],
  'what nobody sees is left out': [
    `<style>p{}</style><script>if (a<b) "<p>x"</script><!-- <p>x --><template><p>x</p></template><noscript>x</noscript>a
     <div hidden><div>x</div>x<br/></div><i style="color:red; DISPLAY: none">x</i><svg><title>x</title><text>b</text></svg>
     <img alt="x" hidden><script src="x"/><p hidden="until-found" title="x>x">c`,
    'a b\n\nc',
  ],
  'a hidden element ends without its end tag': [
    '<body style="display:none"><ul><li hidden>x<ul><li>x</ul>x<li>a<span hidden>x</ul>b<p hidden>x<div>c</div>',
    'a\n\nb\n\nc',
  ],
};

const XML = {
  'elements separate words': ['<r><a>tea</a><b>jam</b>\n<c><d>bun</d></c></r>', 'tea\n\njam\n\nbun'],
  'elements within text do not': [
    '<t:p><hi>un</hi>like<i>ly</i> mill<lb break="no"/>race<lb/>a<note>b</note>c</t:p>',
    'unlikely millrace a b c',
  ],
  'tagged words make one line': ['<s><w>the</w> <w>mill</w></s>', 'the mill'],
  'CDATA is text': ['<a>1 <![CDATA[< 2 && &lt;]]><!-- x --><?x x?></a>', '1 < 2 && &lt;'],
  'feeds hold HTML': [
    `<rss><item><title>a &lt;b&gt;</title><description>&lt;p&gt;caf&amp;eacute;&lt;/p&gt;</description>
     <content:encoded><![CDATA[<b>t</b>ea]]></content:encoded><summary type="html">&lt;i>jam</summary></item></rss>`,
    'a <b>\n\ncafé\n\ntea\n\njam',
  ],
  'entities are its own or those of HTML': [
    '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY m "m&#105;ll"><!ENTITY r \'&m;race\'>]><a>&r; M&uuml;ller</a>',
    'millrace Müller',
  ],
  'several roots and bare ampersands are read': [
    '\n<?xml version="1.0"?><a b="c&d">AT&T & co;</a>\n<?xml version="1.0" encoding="UTF-8"?><a>b</a>',
    'AT&T & co;\n\nb',
  ],
};

for (const [reader, cases] of Object.entries({ html: PAGES, xml: XML })) {
  for (const [rule, [source, text]] of Object.entries(cases)) {
    test(`${reader}: ${rule}, wherever chunks end`, async () => {
      for (const chunkBytes of [1, 2, 7, 1000]) assert.equal(await textOf(reader, source, { chunkBytes }), `${text}\n`);
    });
  }
}

test('text that is not read draws a warning', async () => {
  for (const [reader, source, warning] of [
    ['html', '<p>a<!-- b<p>c', /ends within a comment/],
    ['html', '<p>a<script>b<p>c', /ends within a script/],
    ['html', '<div id=app></div><script>draw()</script>', /has no visible text/],
    ['xml', '<posts><row Id="1" Body="tea"/></posts>', /all of its text in attributes/],
    ['xml', '<posts><by>me</by><row Body="the mill by the river"/></posts>', /most of its text in attributes/],
    ['xml', '<mediawiki><text>[[a]]</text></mediawiki>', /WikiExtractor/],
  ]) {
    assert.match((await readWith(reader, source)).warnings, warning);
  }
});

test('an entity in another file is not fetched', async () => {
  const folder = scratch({ other: 'flour' });
  const { text, warnings } = await readWith('xml', `<!DOCTYPE a [<!ENTITY e SYSTEM "${folder}/other">]>\n<a>b&e;c</a>`);
  assert.equal(text, 'b c\n');
  assert.match(warnings, /FILE, line 2: the entity "&e;" is not defined/);
});

test('XML with broken structure is refused with its line', async () => {
  await assertReaderRefuses('xml', '<a>\n<b>\n</a>', /FILE, line 3: the XML is not well-formed/);
  await assertReaderRefuses('xml', '<a>\n<b>cut', /FILE, line 2: .*unclosed tag: b/);
  await assertReaderRefuses('xml', '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', /entities are nested more than/);
});

test('pages in a folder are counted as their text, in the encoding that they declare', () => {
  const cwd = scratch({
    'site/a.html': '<p>caf&eacute; <b>au</b> lait</p><script>var x</script>',
    'site/b': Buffer.from('<html><meta charset="koi8-r"><p>\xde\xc1\xca', 'latin1'),
    'site/c.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?><a>m\xb1ka</a>', 'latin1'),
  });
  assert.equal(output('wordcount site', { cwd }), 'au\t1\ncafé\t1\nlait\t1\nmąka\t1\nчай\t1\n');
});

test('markup past a limit is refused in little memory', () => {
  const doubling = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('');
  const declarations = `<!DOCTYPE a [<!ENTITY e0 "ha">${doubling}]>`;
  const cwd = scratch({
    'deep.xml': '<a>'.repeat(1e6),
    'doubling.xml': `${declarations}<a>&e30;</a>`,
    'repeating.xml': `${declarations}<a>${'&e18;'.repeat(1e4)}</a>`,
    'long.xml': `<a b="${'c'.repeat(35e6)}`,
    'long.html': `<!--${'c'.repeat(35e6)}`,
    'long.trec': `<DOC>${'c '.repeat(35e6)}`,
  });
  for (const [name, message] of Object.entries({
    'deep.xml': /nested more than 10,000 deep/,
    'doubling.xml': /an entity grows past 1.0 MiB/,
    'repeating.xml': /entities make the text|longer than 32.0 MiB/,
    'long.xml': /longer than 32.0 MiB/,
    'long.html': /longer than 32.0 MiB/,
    'long.trec': /line 1: this record is longer than 64.0 MiB/,
  })) {
    const env = { NODE_OPTIONS: '--max-old-space-size=200' };
    assertRefused(shell(`$M wordcount ${name}`, { cwd, env, timeout: 120_000 }), message);
  }
});

test('a page may leave any number of tags open', async () => {
  assert.equal(await textOf('html', `${'<font><div>'.repeat(50_000)}a${'</b>'.repeat(50_000)}`), 'a\n');
});
