// Formats that are only named.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { headOf } from '../../formats/input/recognise.ts';
import { UNREAD_FORMATS } from '../../formats/known/unread.ts';
import { assertRefused, millrace, output, scratch, shell, succeeded } from '../support/command.ts';
import { packed } from '../support/packing.ts';

function formatOf(content, name = 'file') {
  const head = headOf(Buffer.from(content, 'latin1'), name);
  return UNREAD_FORMATS.find((format) => (head.text !== '' || !format.isText) && format.matches(head));
}

const wide = (text) => Buffer.from(text, 'utf16le').toString('latin1');
const oldOffice = (stream) => `\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1${'\0'.repeat(40)}${wide(stream)}`;
const zip = (...members) => members.map((member) => `PK\x03\x04${'\0'.repeat(26)}${member}`).join('');
const HEADERS = 'From: a@example.com\nMIME-Version: 1.0\nContent-Type: text/plain; charset=utf-8\n';
const MAIL = `${HEADERS}Content-Transfer-Encoding: base64\n\n${Buffer.from('café mill').toString('base64')}\n`;
const MAILBOX = `From a@example.com Mon Jan  1 00:00:00 2001\n${MAIL}`;

const STARTS = {
  'UTF-32LE': '\xff\xfe\0\0a\0\0\0',
  'UTF-32BE': '\0\0\0a'.repeat(8),
  'an Office file with a password': oldOffice('EncryptedPackage'),
  'an Outlook message (.msg)': oldOffice('__substg1.0_0037001F'),
  'an old Word document (.doc)': oldOffice('WordDocument'),
  'an old PowerPoint presentation (.ppt)': oldOffice('PowerPoint Document'),
  'an old Excel workbook (.xls)': oldOffice('Workbook'),
  'an old Office file': oldOffice(''),
  'a PowerPoint presentation': zip('[Content_Types].xml', 'ppt/presentation.xml'),
  'a binary Excel workbook (.xlsb)': zip('[Content_Types].xml', 'xl/workbook.bin'),
  'an OpenDocument text': zip('mimetypeapplication/vnd.oasis.opendocument.text'),
  'an OpenDocument spreadsheet': zip('mimetypeapplication/vnd.oasis.opendocument.spreadsheet'),
  'an OpenDocument presentation or drawing': zip('mimetypeapplication/vnd.oasis.opendocument.presentation'),
  'an EPUB book': zip('mimetypeapplication/epub+zip'),
  'an Apple Pages, Numbers or Keynote file': zip('Index/Document.iwa'),
  'a Kindle book': `${'Mill'.padEnd(60, '\0')}BOOKMOBI`,
  'an Outlook mailbox (.pst)': '!BDN\x01\x02\x03\x04SM\x17\0',
  'an Avro file': 'Obj\x01\x04\x16avro.schema',
  'an ORC file': 'ORC\x11\0\0',
  'a Hadoop SequenceFile': 'SEQ\x06\x19org.apache.hadoop.io.Text',
  'an Arrow or Feather file': 'ARROW1\0\0',
  'an Arrow stream': '\xff\xff\xff\xff\x78\0\0\0\x10\0\0\0',
  'an SQLite database': 'SQLite format 3\0',
  'a DuckDB database': '12345678DUCK\x40\0\0\0',
  'an Access database': '\0\x01\0\0Standard ACE DB',
  'an HDF5 file': '\x89HDF\r\n\x1a\n',
  'a MATLAB file': `${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`,
  'a NumPy array': '\x93NUMPY\x01\0',
  'a Python pickle': '\x80\x04\x95',
  'an R object (.rds)': 'X\n\0\0\0\x03',
  'an R workspace (.RData)': 'RDX3\nX\n\0\0\0\x03',
  'an SPSS file': '$FL2@(#) SPSS DATA FILE\x02\0',
  'a Stata file': 'r\x02\x01\0',
  'a SAS data set': `${'\0'.repeat(12)}\xc2\xea\x81\x60`,
  'a SAS transport file': 'HEADER RECORD*******LIBRARY HEADER RECORD',
  'a 7z archive': '7z\xbc\xaf\x27\x1c',
  'a RAR archive': 'Rar!\x1a\x07\x01\0',
  'LZ4 data': '\x04\x22M\x18',
  'the output of compress (.Z)': '\x1f\x9d\x90',
  'LZMA data': '\x5d\0\0\x80\0',
  'lzip data': 'LZIP\x01\x0c\0',
  'framed Snappy data': '\xff\x06\0\0sNaPpY',
  'lzop data': '\x89LZO\0\r\n\x1a\n',
  "Hadoop's Snappy, LZ4 or LZO blocks": '\0\0\0\x04\0\0\0\x06\x04\x0ca\t1\n',
  'an image': 'GIF89a\x01\0',
  'a sound recording': 'ID3\x03\0',
  'a video': '\0\0\0\x18ftypmp42',
  'a compiled program': '\x7fELF\x02',
  'a web archive (WARC) with binary content': `WARC/1.0\r\nWARC-Type: response\r\n\r\n${'\0\x01\x02'.repeat(9)}`,
  'a mailbox (mbox)': MAILBOX,
  'a mail message': MAIL,
  'an RTF document': '{\\rtf1\\ansi mill}',
  PostScript: '%!PS-Adobe-3.0\n',
  'a Jupyter notebook': '{\n "cells": [\n  {\n   "cell_type": "code"',
  'a web archive (WARC)': 'WARC/1.0\r\nWARC-Type: warcinfo\r\n',
  'a Git LFS pointer': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n',
};

test('each is known by its content alone', () => {
  for (const { name } of UNREAD_FORMATS) assert.equal(formatOf(STARTS[name])?.name, name);
  assert.equal(formatOf(oldOffice('WordDocument'), 'holds-a-letter.xls').name, 'an old Excel workbook (.xls)');
});

test('text that starts like one of them stays text', () => {
  const words = ['ORC', 'SEQ', 'Obj', 'MZ', 'BM', 'ID3', 'GIF89a', 'LZIP', 'RIFF', 'ARROW1', 'Rar!', 'OggS', 'X', ']'];
  const texts = [
    ...words.flatMap((word) => [`${word}\n`, `${word}\tand more\n`, `${word}\x01a field of Hive\x01\n`]),
    ...words.map((word) => wide(`${word} in UTF-16\n`)),
    'From the mill at 10:30 we went on.\nIt rained.\n',
    'From: the miller\nSubject: flour\n\nSend more.\n',
    'Note: this is how mail looks.\nIt has a line\nMIME-Version: 1.0\n',
    `id,text\n1,"${MAIL}"\n`,
    '{"cells": [{"cell_type": "muscle"}]}\n',
    'WARC/1.0 is a format.\n',
  ];
  for (const text of texts) assert.equal(formatOf(text)?.name, undefined, JSON.stringify(text));
});

test('a zip is not taken for a file that it holds', () => {
  assert.equal(formatOf(zip('talk.pptx', '[Content_Types].xml', 'ppt/presentation.xml')), undefined);
  assert.equal(formatOf(zip('[Content_Types].xml', 'word/document.xml', 'ppt/presentation.xml')), undefined);
});

test('a binary format is refused by name, and a text format draws a warning', () => {
  const cwd = scratch({ 'a.orc': Buffer.from(STARTS['an ORC file']), mail: MAIL });
  assertRefused(millrace('wordcount a.orc', { cwd }), /a\.orc is not text: it looks like an ORC file\. Convert it/);
  assert.match(succeeded(millrace('wordcount mail', { cwd })).stderr, /warning: mail is a mail message.*Take its body/);
});

test('the remedies that need only common commands work', () => {
  const lzma = packed('xz --format=lzma -0', 'café mill');
  const utf32 = Buffer.from(Uint32Array.from('\ufeffcafé mill', (letter) => letter.codePointAt(0)).buffer);
  for (const content of [MAIL, MAILBOX, lzma, utf32]) {
    const cwd = scratch({ FILE: content });
    const command = formatOf(readFileSync(`${cwd}/FILE`)).remedy.replace(/^.*?: /, '');
    succeeded(shell(command, { cwd, env: { PYTHONUTF8: '1' } }));
    assert.equal(output(['wordcount', command.split(' ').at(-1)], { cwd }), 'café\t1\nmill\t1\n');
  }
});
