// Formats that are only named, each with the way to something that can be read.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the signatures are bytes
import type { Format, Head } from '../input/format.ts';

type Test = (head: Head) => boolean;
type Row = [name: string, test: RegExp | Test, remedy: string];

const convert = (command: string) => `Convert it first: ${command}`;
const unpack = (command: string) => `Unpack it first: ${command}`;
const python = (code: string) => `python3 -c "${code}"`;
const toCsv = (module: string, table: string) =>
  convert(python(`import ${module}; ${table}.to_csv('NEW.csv', index=False)`));
const pandas = (reader: string, more = '') => toCsv('pandas', `pandas.read_${reader}('FILE'${more})`);
const office = (suffix: string) => `Save it as .${suffix}, or convert it: soffice --convert-to ${suffix} FILE`;
const pandoc = (kind: string) => convert(`pandoc -f ${kind} -t plain --wrap=none FILE -o NEW.txt`);

let seen: { head?: Head; start: string } = { start: '' };

/** The first bytes, one character each. Empty if none is a control byte, so that plain text meets no signature. */
function binaryStart(head: Head): string {
  if (seen.head !== head) {
    const start = head.bytes.toString('latin1', 0, 128);
    seen = { head, start: /[\0-\x08\x0e-\x1f]/.test(start) ? start : '' };
  }
  return seen.start;
}

const isOldOffice: Test = (head) => binaryStart(head).startsWith('\xd0\xcf\x11\xe0');

/** The list of a file's streams may lie past the head, and may name those of a document inside it. */
function oldOffice(stream: string, suffix?: string): Test {
  return (head) =>
    isOldOffice(head) &&
    (/^(doc|xls|ppt|msg)$/.test(head.suffix) ? head.suffix === suffix : head.bytes.includes(stream, 0, 'utf16le'));
}

/** The folder of an Office file's first part. A zip that merely holds such a file starts with another name. */
function officeFolder(head: Head): string | undefined {
  if (!/^PK\x03\x04.{26}(\[Content_Types\]|_rels\/|docProps\/|ppt\/|xl\/)/s.test(binaryStart(head))) return undefined;
  return /PK\x03\x04.{26}(word|xl|ppt)\//s.exec(head.bytes.toString('latin1'))?.[1];
}

const isXlsb: Test = (head) =>
  officeFolder(head) === 'xl' && (head.suffix === 'xlsb' || head.bytes.includes('/workbook.bin'));

/** They have no signature. A block starts with its size, at most 256 KiB, and then the size of its first packed part. */
const isHadoopBlocks: Test = (head) => {
  const { bytes } = head;
  if (bytes.length < 10 || bytes[0] !== 0 || bytes[4] !== 0) return false;
  const [size, packedBytes] = [bytes.readUInt32BE(0), bytes.readUInt32BE(4)];
  const isPlausible = size > 0 && size <= 0x40000 && packedBytes > size / 256 && packedBytes <= 1.2 * size + 32;
  return isPlausible && bytes[8] !== 0 && !bytes[8 + packedBytes];
};

/** A signature that could be a word must be followed by a zero. */
// biome-ignore format: a row for each format
const BINARY: Row[] = [
  ['UTF-32LE', /^(\xff\xfe\0\0|([\t-~]\0\0\0){8})/, convert('iconv -f UTF-32LE -t UTF-8 FILE > NEW')],
  ['UTF-32BE', /^(\0\0\xfe\xff|(\0\0\0[\t-~]){8})/, convert('iconv -f UTF-32BE -t UTF-8 FILE > NEW')],

  ['an Office file with a password', oldOffice('EncryptedPackage'), 'Open it, and save a copy without the password.'],
  ['an Outlook message (.msg)', oldOffice('__substg1.0_', 'msg'), 'Open it in Outlook, and save it as text.'],
  ['an old Word document (.doc)', oldOffice('WordDocument', 'doc'), office('docx')],
  ['an old PowerPoint presentation (.ppt)', oldOffice('PowerPoint Document', 'ppt'), office('pdf')],
  ['an old Excel workbook (.xls)', oldOffice('Workbook', 'xls'), office('xlsx')],
  ['an old Office file', isOldOffice, 'Open it, and save it as .docx, .xlsx or .pdf.'],
  ['a PowerPoint presentation', (head) => officeFolder(head) === 'ppt', office('pdf')],
  ['a binary Excel workbook (.xlsb)', isXlsb, office('xlsx')],
  ['an OpenDocument text', /^PK\x03\x04.{26}mimetype.*opendocument\.text/s, office('docx')],
  ['an OpenDocument spreadsheet', /^PK\x03\x04.{26}mimetype.*opendocument\.spreadsheet/s, office('xlsx')],
  ['an OpenDocument presentation or drawing', /^PK\x03\x04.{26}mimetype.*opendocument\./s, office('pdf')],
  ['an EPUB book', /^PK\x03\x04.{26}mimetype.*epub\+zip/s, pandoc('epub')],
  ['an Apple Pages, Numbers or Keynote file', /^PK\x03\x04.{26}Index\/\w+\.iwa/s, 'Export it as .docx, .xlsx or .pdf.'],
  ['a Kindle book', /^.{60}BOOKMOBI/s, convert('ebook-convert FILE NEW.txt')],
  ['an Outlook mailbox (.pst)', /^!BDN/, unpack('readpst -e FILE')],

  ['an Avro file', (head) => binaryStart(head).startsWith('Obj\x01') && head.bytes.includes('avro.schema'), convert('fastavro FILE > NEW.jsonl')],
  ['an ORC file', /^ORC.*\0/s, pandas('orc')],
  ['a Hadoop SequenceFile', /^SEQ[\x04-\x06]/, convert('hadoop fs -text FILE > NEW.txt')],
  ['an Arrow or Feather file', /^(ARROW1|FEA1)\0\0/, pandas('feather')],
  ['an Arrow stream', /^\xff{4}...\0\x10\0\0\0/s, toCsv('pyarrow', "pyarrow.ipc.open_stream('FILE').read_pandas()")],
  ['an SQLite database', /^SQLite format 3\0/, "Export a table: sqlite3 -csv -header FILE 'select * from TABLE' > NEW.csv"],
  ['a DuckDB database', /^.{8}DUCK..\0\0/s, `Export a table: duckdb FILE "copy TABLE to 'NEW.csv'"`],
  ['an Access database', /^\0\x01\0\0Standard (Jet|ACE)/, 'Export a table: mdb-export FILE TABLE > NEW.csv'],
  ['an HDF5 file', /^\x89HDF\r\n/, `Export a table as CSV with the program that wrote it. If that was pandas: ${python("import pandas; pandas.read_hdf('FILE').to_csv('NEW.csv', index=False)")}`],
  ['a MATLAB file', /^MATLAB \d\.\d MAT-file/, 'Load it in MATLAB, and save it as CSV with writetable or writematrix.'],
  ['a NumPy array', /^\x93NUMPY/, toCsv('numpy, pandas', "pandas.DataFrame(numpy.load('FILE'))")],
  ['a Python pickle', /^\x80[\x02-\x05]/, `Loading it runs its code. If you trust it, and it holds a table: ${python("import pandas; pandas.DataFrame(pandas.read_pickle('FILE')).to_csv('NEW.csv', index=False)")}`],
  ['an R object (.rds)', /^X\n\0\0\0[\x02\x03]/, convert(`Rscript -e "write.csv(readRDS('FILE'), 'NEW.csv', row.names=FALSE)"`)],
  ['an R workspace (.RData)', /^RDX[23]\nX\n\0/, convert(`Rscript -e "for (n in load('FILE')) write.csv(get(n), paste0(n, '.csv'), row.names=FALSE)"`)],
  ['an SPSS file', /^\$FL[23]@\(#\)/, pandas('spss')],
  ['a Stata file', /^(<stata_dta>|[n-s][\x01\x02]\x01\0)/, pandas('stata')],
  ['a SAS data set', /^\0{12}\xc2\xea\x81\x60/, pandas('sas', ", format='sas7bdat', encoding='infer'")],
  ['a SAS transport file', ({ bytes }) => bytes[13] === 0x2a && bytes.toString('latin1', 0, 23) === 'HEADER RECORD*******LIB', toCsv('pyreadstat', "pyreadstat.read_xport('FILE')[0]")],

  ['a 7z archive', /^7z\xbc\xaf\x27\x1c/, unpack('7z x FILE')],
  ['a RAR archive', /^Rar!\x1a\x07/, unpack('unrar x FILE')],
  ['LZ4 data', /^(\x04\x22|\x02\x21)[LM]\x18/, unpack('lz4 -d < FILE > NEW')],
  ['the output of compress (.Z)', /^\x1f\x9d/, unpack('gzip -d < FILE > NEW')],
  ['LZMA data', /^\x5d\0\0/, unpack('xz -d --format=lzma < FILE > NEW')],
  ['lzip data', /^LZIP\x01[\x0c-\xff]\0/, unpack('lzip -d < FILE > NEW')],
  ['framed Snappy data', /^\xff\x06\0\0sNaPpY/, unpack(python("import snappy; snappy.stream_decompress(open('FILE', 'rb'), open('NEW', 'wb'))"))],
  ['lzop data', /^\x89LZO\0/, unpack('lzop -d < FILE > NEW')],
  ["Hadoop's Snappy, LZ4 or LZO blocks", isHadoopBlocks, 'Add --runner hadoop, or unpack it first: hadoop fs -text FILE > NEW'],

  ['an image', /^(\x89PNG|\xff\xd8\xff|GIF8[79]a.*\0|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|8BPS\0|\0...ftyp(hei[cx]|avif|mif1))/s, 'If it shows text, read that first: tesseract FILE NEW'],
  ['a sound recording', /^(ID3[\x02-\x04]\0|fLaC[\0\x80]|OggS\0|MThd\0|RIFF.{4}WAVE|FORM.{4}AIF|\0...ftypM4A|\xff[\xf1\xf3\xfb].*\0)/s, 'Give a transcript of it instead.'],
  ['a video', /^(\0...ftyp|\x1a\x45\xdf\xa3|RIFF.{4}AVI |\0\0\x01[\xb3\xba]|FLV\x01.\0)/s, 'Give its subtitles or a transcript instead.'],
  ['a compiled program', /^(\x7fELF|MZ.{1,30}\0\0|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe|\0asm)/s, 'Leave it out of the input.'],
  ['a web archive (WARC) with binary content', ({ bytes, text }) => text === '' && bytes.toString('latin1', 0, 5) === 'WARC/', warcRemedy()],
];

function warcRemedy(): string {
  const pages = "enumerate(warcio.ArchiveIterator(open('FILE', 'rb'))) if r.rec_type in ('response', 'conversion')";
  const code = `import warcio; [open(f'page-{n}', 'wb').write(r.content_stream().read()) for n, r in ${pages}]`;
  return `Unpack its pages into an empty folder: ${python(code)}`;
}

/** Prose may start with From: and Subject:, so a header that only a mail program writes is wanted too. */
const isMail: Test = ({ text, suffix }) => {
  if (!/^[A-Za-z][\w-]{1,60}: /.test(text)) return false;
  const headers = text.split(/\n\r?\n/, 1)[0];
  const lines = headers.split('\n').slice(0, -1);
  if (!lines.every((line) => /^([\w.-]+:|[ \t])/.test(line))) return false;
  return suffix === 'eml' || /^(Received: (from|by) |Message-ID:\s+<|MIME-Version: 1)/im.test(headers);
};

const isNotebook: Test = ({ text, suffix }) =>
  text[0] === '{' &&
  (suffix === 'ipynb' || /^\{\r?\n\s*"(nbformat": ?\d|cells": ?\[\s*\{\s*"(cell_type|attachments)")/.test(text));

const MAIL_BODY =
  "email.message_from_binary_file(open('FILE', 'rb'), policy=email.policy.default).get_body(('plain', 'html'))";
const PART_TEXT = "p.get_payload(decode=True).decode(p.get_content_charset('utf-8'), 'replace')";
const PLAIN_PARTS = "for m in mailbox.mbox('FILE') for p in m.walk() if p.get_content_type() == 'text/plain'";

// biome-ignore format: a row for each format
const TEXT: Row[] = [
  ['a mailbox (mbox)', /^From [^\n]{1,200} \d\d:\d\d[^\n]{0,40}\n[\w-]+: /, `Take its plain-text parts first: ${python(`import json, mailbox; [print(json.dumps({'text': ${PART_TEXT}})) ${PLAIN_PARTS}]`)} > NEW.jsonl`],
  ['a mail message', isMail, `Take its body first: ${python(`import email.policy; print(${MAIL_BODY}.get_content())`)} > NEW`],
  ['an RTF document', /^\{\\rtf\d/, pandoc('rtf')],
  ['PostScript', /^%!PS/, convert('ps2pdf FILE NEW.pdf')],
  ['a Jupyter notebook', isNotebook, convert('jupyter nbconvert --to markdown FILE')],
  ['a web archive (WARC)', /^WARC\/\d\.\d+\r?\n[\w-]+: /, warcRemedy()],
  ['a Git LFS pointer', /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n/, 'Fetch the file that it stands for: git lfs pull'],
];

function formatsOf(rows: Row[], isText: boolean): Format[] {
  const startOf = isText ? (head: Head) => head.text : binaryStart;
  return rows.map(([name, test, remedy]) => {
    const matches: Test = test instanceof RegExp ? (head) => startOf(head) !== '' && test.test(startOf(head)) : test;
    return { name, holds: 'other', isText, matches, remedy };
  });
}

export const UNREAD_FORMATS: Format[] = [...formatsOf(BINARY, false), ...formatsOf(TEXT, true)];
