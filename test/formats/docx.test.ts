import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { headOf, recognise } from '../../formats/input/recognise.ts';
import { output, scratch, shell, succeeded } from '../support/command.ts';
import { assertReaderRefuses, docx, readWith, textOf, wordPart } from '../support/document-readers.ts';

const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
const paragraph = (...content) => `<w:p>${content.join('')}</w:p>`;
const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;

test('runs join; tabs, breaks, cells and paragraphs separate; footnotes follow', async () => {
  const cell = (text) => `<w:tc>${paragraph(run(text))}</w:tc>`;
  const body = [
    paragraph(
      run('mill'),
      run('race'),
      '<w:r><w:tab/><w:t>a</w:t><w:br/><w:t>b</w:t><w:noBreakHyphen/></w:r>',
      run('c'),
    ),
    paragraph(),
    `<w:tbl><w:tr>${cell('d')}${cell('e')}</w:tr></w:tbl>`,
  ];
  const file = docx(body.join('\n'), { 'word/footnotes.xml': wordPart(paragraph(run('note'))) });
  assert.equal(await textOf('docx', file), 'millrace a b-c\n\nd\n\ne\n\nnote\n');
});

test('deleted, moved and hidden text and the codes of fields are left out', async () => {
  const inner = `${mark('begin')}${mark('separate')}${run('x')}${mark('end')}`;
  const body = paragraph(
    `<w:del><w:r><w:delText>x</w:delText></w:r></w:del><w:ins>${run('a ')}</w:ins><w:moveFrom>${run('x')}</w:moveFrom>`,
    '<w:r><w:rPr><w:vanish/></w:rPr><w:t>x</w:t></w:r>',
    `${mark('begin')}<w:r><w:instrText>IF</w:instrText></w:r>${inner}${mark('separate')}${run('b')}${mark('end')}`,
  );
  assert.equal(await textOf('docx', docx(body)), 'a b\n');
});

test('a text box is read once, after the paragraph that anchors it', async () => {
  const box = `<w:txbxContent>${paragraph(run('box'))}</w:txbxContent>`;
  const both = `<mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>`;
  assert.equal(await textOf('docx', docx(paragraph(run('mi'), `<w:r>${both}</w:r>`, run('ll')))), 'mill\n\nbox\n');
});

test('an empty document draws a warning, and a damaged one is refused', async () => {
  assert.match((await readWith('docx', docx(paragraph()))).warnings, /FILE has no text/);
  await assertReaderRefuses('docx', docx('<w:p>'), /FILE: word\/document.xml, line 2/);
  await assertReaderRefuses('docx', docx('').subarray(0, 200), /FILE/);
});

test('a document is known without its suffix, and a zip that holds one is an archive', () => {
  const cwd = scratch({ letter: docx(paragraph(run('rye'))), 'b.txt': 'oat' });
  assert.equal(output('wordcount letter', { cwd }), 'rye\t1\n');
  succeeded(shell('zip -q0 all.zip letter b.txt', { cwd }));
  assert.equal(recognise(headOf(readFileSync(join(cwd, 'all.zip')), 'all')).holds, 'files');
});
