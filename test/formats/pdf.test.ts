import assert from 'node:assert/strict';
import { test } from 'node:test';
import { constants, deflateRawSync } from 'node:zlib';
import { assertRefused, scratch, shell, succeeded } from '../support/command.ts';
import { assertReaderRefuses, pdf, pdfLines, readWith, textOf } from '../support/document-readers.ts';

test('the library leaves no globals behind', async () => {
  const before = Object.getOwnPropertyNames(globalThis);
  assert.equal(await textOf('pdf', pdf([pdfLines('mill')])), 'mill\n');
  assert.deepEqual(Object.getOwnPropertyNames(globalThis), before);
});

test('lines, paragraphs and pages are kept', async () => {
  const file = pdf([pdfLines('a b', 'c', '', 'd'), pdfLines('e')], { isPacked: true });
  assert.equal(await textOf('pdf', file), 'a b\nc\n\nd\n\ne\n');
});

test('kerning, ligatures and accents stay within a word, and gaps divide words', async () => {
  const line = '[(W) 80 (heel) -300 (\\001nal) -300 (M) -28 (\\002) 361 (uhle) -9000 (rye)] TJ';
  for (const place of ['1 0 0 1 50 700', '0 1 -1 0 300 100']) {
    assert.equal(await textOf('pdf', pdf([`BT /F 10 Tf ${place} Tm ${line} ET`])), 'Wheel final Mühle rye\n');
  }
});

test('words broken at the end of a line are rejoined, and compounds keep their hyphen', async () => {
  const first = [
    'infor-',
    'mation is well-',
    'known, by-product or by-',
    'product, Anglo-',
    'Saxon pre-',
    'and post ri-',
  ];
  assert.equal(
    await textOf('pdf', pdf([pdfLines(...first), pdfLines('ver')])),
    'information\nis well-known,\nby-product or by-product,\nAnglo-\nSaxon pre-\nand post river\n',
  );
});

test('a scan, and fonts that cannot be mapped, draw warnings', async () => {
  assert.match((await readWith('pdf', pdf(['0 0 9 9 re f']))).warnings, /FILE has no text.*ocrmypdf/);
  const descendant = `<</Type/Font/Subtype/CIDFontType2/BaseFont/Own/FontDescriptor<</FontName/Own/Flags 4>>
    /CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>`;
  const withEncoding = (name) =>
    pdf([pdfLines('\\000D\\000E')], {
      font: `/Subtype/Type0/BaseFont/Own/Encoding/${name}/DescendantFonts[${descendant}]`,
    });
  const { text, warnings } = await readWith('pdf', withEncoding('Identity-H'));
  assert.equal(text, '');
  assert.match(warnings, /do not map their glyphs to Unicode/);
  assert.match(
    (await readWith('pdf', withEncoding('UniJIS-UCS2-H'))).warnings,
    /may have lost text on 1 of its 1 page/,
  );
});

test('encrypted and damaged files are refused by name', async () => {
  const key = `<${'ab'.repeat(32)}>`;
  const trailer = `/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O${key}/U${key}>>`;
  await assertReaderRefuses('pdf', pdf([pdfLines('a')], { trailer }), /FILE is an encrypted PDF/);
  const whole = pdf([pdfLines('a'), pdfLines('b')]);
  await assertReaderRefuses('pdf', whole.subarray(0, whole.indexOf('(b)')), /FILE is a damaged PDF/);
  await assertReaderRefuses('pdf', pdf([pdfLines('a'), Buffer.from('not packed')]), /page 2 cannot be read/);
  await assertReaderRefuses('pdf', '%PDF-1.4\n', /FILE is a damaged PDF/);
});

test('a damaged file in a folder draws a warning, and one that is named ends the job', () => {
  const cwd = scratch({ 'd/good.pdf': pdf([pdfLines('mill')]), 'd/bad.pdf': '%PDF-1.4\n' });
  const { stdout, stderr } = succeeded(shell('$M tfidf d --scheme sklearn', { cwd }));
  assert.equal(stdout, 'mill\tgood.pdf\t1\n');
  assert.match(stderr, /bad\.pdf is a damaged PDF.*skipped.*damaged documents 1\b/s);
  assertRefused(shell('$M wordcount d/bad.pdf', { cwd }), /damaged PDF/);
});

test('a job reads a PDF in limited address space, and the library prints nothing', () => {
  const cwd = scratch({ paper: pdf([pdfLines('mill mill')]) });
  const { stdout, stderr } = succeeded(shell('ulimit -v 4000000; $M wordcount -q paper', { cwd }));
  assert.deepEqual([stdout, stderr], ['mill\t2\n', '']);
});

test('a page that unpacks past the limit is refused', () => {
  const spaces = deflateRawSync(Buffer.alloc(2 ** 20, ' '), { finishFlush: constants.Z_FULL_FLUSH });
  const cwd = scratch({ 'big.pdf': pdf([Buffer.concat([Buffer.of(0x78, 0x9c), ...Array(5000).fill(spaces)])]) });
  assertRefused(shell('ulimit -v 4000000; $M wordcount big.pdf', { cwd, timeout: 120_000 }), /unpacks to over/);
});
