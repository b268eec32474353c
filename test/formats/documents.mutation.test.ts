import { test } from 'node:test';
import AdmZip from 'adm-zip';
import { assertSurvivesDamage, pdf, pdfLines, wordPart } from '../support/document-readers.ts';

const SAMPLES = {
  html: `<!DOCTYPE html><title>T</title><style>a{}</style><p class="a" hidden>x<p>caf&eacute;<br/><!-- c --><pre> a\n</pre>
    <script>a<b</script><svg><desc>d</desc></svg><![CDATA[é]]><li style='display:none'>&#x41;`,
  xml: `<?xml version="1.0"?><!DOCTYPE rss [<!ENTITY a "b&#65;"><!ENTITY c "&a;&a;">]><rss x:y="1 &amp; 2"><p>the mill by the
    river &c; <i>é</i> &uuml; and all that it ground</p><description><![CDATA[<p>a&amp;b]]></description></rss>`,
  'doc-records': `<doc id="1" url="u" title="t">\na &lt; <b>é</b>\n</doc>\n<DOC><DOCNO>2</DOCNO><HEAD>h</HEAD><TEXT><!-- c -->
    a&hyph;b</TEXT></DOC>\n<DOC>\n<DOCNO>3</DOCNO><DOCHDR>u\n</DOCHDR><html><title>t</title>a</DOC>`,
  pdf: pdf([pdfLines('infor-', 'mation \\001nal'), 'BT /F 9 Tf 0 1 -1 0 99 99 Tm [(a) -400 (b)] TJ ET']),
};

for (const [seed, [reader, sample]] of Object.entries(SAMPLES).entries()) {
  test(`damaged input to the ${reader} reader is read or refused`, () => assertSurvivesDamage(reader, sample, seed));
}

test('a damaged Word document is read or refused', () => {
  const box = '<w:txbxContent><w:p><w:r><w:t>the mill by the river</w:t></w:r></w:p></w:txbxContent>';
  const sample = wordPart(`<w:p><w:r><w:fldChar w:fldCharType="begin"/><w:vanish w:val="0"/><w:t>a</w:t><w:tab/>
    <mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:r></w:p>`);
  return assertSurvivesDamage('docx', sample, 9, (bytes) => {
    const zip = new AdmZip();
    zip.addFile('word/document.xml', bytes);
    return zip.toBuffer();
  });
});
