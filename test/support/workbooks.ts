// Builds workbooks from their XML.
import { crc32, deflateRawSync } from 'node:zlib';

function numbers(width, ...values) {
  const bytes = Buffer.alloc(width * values.length);
  for (const [index, value] of values.entries()) bytes.writeUIntLE(value, width * index, width);
  return bytes;
}

export function zipOf(parts, level = 1) {
  const members = [];
  const directory = [];
  for (const [name, content] of Object.entries(parts)) {
    const [bytes, label] = [Buffer.from(content), Buffer.from(name)];
    const packed = deflateRawSync(bytes, { level });
    const facts = [
      numbers(2, 20, 0, 8, 0, 0),
      numbers(4, crc32(bytes), packed.length, bytes.length),
      numbers(2, label.length, 0),
    ];
    directory.push(
      numbers(4, 0x02014b50),
      numbers(2, 20),
      ...facts,
      Buffer.alloc(10),
      numbers(4, Buffer.concat(members).length),
      label,
    );
    members.push(numbers(4, 0x04034b50), ...facts, label, packed);
  }
  const [body, list] = [members, directory].map((pieces) => Buffer.concat(pieces));
  const count = Object.keys(parts).length;
  return Buffer.concat([
    body,
    list,
    numbers(4, 0x06054b50, 0),
    numbers(2, count, count),
    numbers(4, list.length, body.length),
    numbers(2, 0),
  ]);
}

/** `sheets` has the rows of each by its name. A name that starts with a dot is hidden. */
export function workbookParts(sheets, { strings = '', settings = '' } = {}) {
  const names = Object.keys(sheets);
  const entries = names.map(
    (name, id) => `<sheet name="${name}" state="${name[0] === '.' ? 'hidden' : 'visible'}" r:id="r${id}"/>`,
  );
  const links = names.map(
    (_, id) => `<Relationship Id="r${id}" Type="x/worksheet" Target="${id % 2 ? '/xl/' : ''}s${id}.xml"/>`,
  );
  const codes = ['yyyy\\-mm\\-dd hh:mm', '0.0 &quot;days&quot;;[Red]0', '00000'];
  const formats = codes.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`).join('');
  const styles = [0, 14, 164, 165, 166, 21, 46].map((id) => `<xf numFmtId="${id}"/>`).join('');
  return {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook><workbookPr ${settings}/><sheets>${entries.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.xml': `<s><numFmts>${formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles}</cellXfs></s>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(
      names.map((name, id) => [`xl/s${id}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
  };
}

export const SAMPLE_PARTS = workbookParts(
  {
    Data: `<row r="2"><c r="A2" t="s"><v>0</v></c><c r="B2" t="inlineStr"><is><t>text</t></is></c><c r="C2" t="str"><v>more</v></c></row>
      <row><c><v>1.0E+3</v></c><c t="s"><v>1</v></c><c t="b"><v>1</v></c></row>
      <row r="4"><c r="A4" s="1"/></row>
      <row r="5"><c r="A5" s="1"><f>A3+1</f><v>45351</v></c><c r="B5" t="s"><v>2</v></c></row>
      <row r="7"><c r="C7" t="e"><v>#N/A</v></c></row>`,
  },
  {
    strings: `<si><t>id</t></si><si><r><rPr><b/></rPr><t>mill</t></r> <r><t>race 水車</t></r><rPh><t>スイシャ</t></rPh></si>
      <si><t>a,_x000D_\n"b" _x005F_x0041_</t></si>`,
  },
);
