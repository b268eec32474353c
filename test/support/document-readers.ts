// Runs the built readers of documents in this process, and makes small files for them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { loadReader, READER_FOLDER } from '../../formats/input/load-reader.ts';
import { DIST, scratch, shell, succeeded } from './command.ts';
import { mutations } from './mutate.ts';

process.env[READER_FOLDER] = DIST;

export async function readWith(reader, content, { chunkBytes = 2 ** 20, fields = undefined } = {}) {
  const bytes = Buffer.from(content);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) chunks.push(bytes.subarray(at, at + chunkBytes));
  const read = (position, length) => Buffer.from(new Uint8Array(bytes.subarray(position, position + length)).buffer);
  const warnings = [];
  const listener = { warn: (message) => warnings.push(message), count() {} };
  const input = { path: 'FILE', chunks, stored: async () => ({ size: bytes.length, read }), listener, fields };
  const output = [];
  for await (const chunk of loadReader(reader, 'FILE')(input)) output.push(chunk);
  return { text: Buffer.concat(output).toString(), warnings: warnings.join('\n') };
}

/** The text of a file that must draw no warning. */
export async function textOf(reader, content, options) {
  const { text, warnings } = await readWith(reader, content, options);
  assert.equal(warnings, '');
  return text;
}

export function assertReaderRefuses(reader, content, message) {
  return assert.rejects(readWith(reader, content), { exitCode: 2, message });
}

/** `pack` makes a file of the damaged bytes. */
export async function assertSurvivesDamage(reader, sample, seed, pack = (bytes) => bytes) {
  let results = 0;
  for (const bytes of mutations(sample, seed)) {
    try {
      await readWith(reader, pack(bytes), { chunkBytes: 61 });
      results++;
    } catch (error) {
      assert.equal(error.exitCode, 2, error.stack);
      assert.match(error.message, /FILE/);
      assert.doesNotMatch(error.message, /is read by reader-/);
    }
  }
  assert.ok(results > 0);
}

export function wordPart(content) {
  return `<?xml version="1.0"?>\n<w:document xmlns:w="w" xmlns:mc="mc"><w:body>${content}</w:body></w:document>`;
}

export function docx(body, otherParts = {}) {
  const parts = { '[Content_Types].xml': '<Types/>', 'word/document.xml': wordPart(body), ...otherParts };
  const cwd = scratch(parts);
  succeeded(shell('zip -qrX out *.xml word', { cwd }));
  return readFileSync(join(cwd, 'out.zip'));
}

const HELVETICA = '/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/fi/dieresis]>>';

/** Each page is given as its operators, or as those already packed. Its font is /F. */
export function pdf(pages, { font = HELVETICA, trailer = '', isPacked = false } = {}) {
  const kids = pages.map((_, index) => `${4 + 2 * index} 0 R`).join(' ');
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages.length}/Kids[${kids}]/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>>>`,
    `<</Type/Font${font}>>`,
    ...pages.flatMap((page, index) => {
      const packed = Buffer.isBuffer(page) ? page : isPacked && deflateSync(page);
      const stream = packed ? packed.toString('latin1') : page;
      return [
        `<</Type/Page/Parent 2 0 R/Contents ${5 + 2 * index} 0 R>>`,
        `<</Length ${stream.length}${packed ? '/Filter/FlateDecode' : ''}>>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, 'latin1');
}

/** The operators for a page of these lines. */
export function pdfLines(...lines) {
  return `BT /F 10 Tf 12 TL 50 700 Td ${lines.map((line) => `(${line}) '`).join(' ')} ET`;
}
