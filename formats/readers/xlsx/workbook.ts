// The parts of a workbook, and where each lies in its zip.
import { posix } from 'node:path';
import { BadText } from '../../../lib/errors.ts';
import { formatSize, MIB } from '../../../lib/units.ts';
import { type XmlHandlers, xmlEvents } from '../xml/events.ts';
import type { ZipMember } from '../zip/members.ts';

/** Of the parts that are held whole: the list of sheets, the links and the styles. */
const LARGEST_LIST_BYTES = 128 * MIB;

export interface Part {
  size: number;
  /** Yields after each chunk. */
  events(handlers: XmlHandlers): AsyncGenerator<void>;
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  part: Part;
}

export interface Workbook {
  sheets: Sheet[];
  strings?: Part;
  styles?: Part;
  countsFrom1904: boolean;
}

export function damaged(cause: string): BadText {
  return new BadText(`the workbook is damaged: ${cause}. Open it in a spreadsheet program, and save it again.`);
}

export function tooLarge(problem: string): BadText {
  return new BadText(`${problem}. Save the sheet as CSV.`);
}

export async function readList(part: Part | undefined, open: XmlHandlers['open']): Promise<void> {
  if (!part) return;
  if (part.size > LARGEST_LIST_BYTES)
    throw tooLarge(`the workbook's list of sheets or styles is larger than ${formatSize(LARGEST_LIST_BYTES)}`);
  for await (const _ of part.events({ open, close() {}, text() {} }));
}

export async function openWorkbook(members: ZipMember[], path: string): Promise<Workbook> {
  const keyOf = (name: string) => posix.join('/', name.replaceAll('\\', '/')).toLowerCase();
  const byName = new Map(members.map((member) => [keyOf(member.name), member]));
  function partAt(name: string | undefined): Part | undefined {
    const member = name === undefined ? undefined : byName.get(keyOf(name));
    return (
      member && {
        size: member.size,
        events: (handlers) => xmlEvents(member.chunks(), `${path}: ${member.name}`, handlers),
      }
    );
  }
  /** The parts that a part refers to, by the link's id and by its kind. */
  async function linksOf(name: string) {
    const { dir, base } = posix.parse(name);
    const byId = new Map<string, { target: string; kind: string }>();
    const byKind = new Map<string, string>();
    await readList(partAt(`${dir}/_rels/${base}.rels`), (_, { Id, Type = '', Target }) => {
      if (Target === undefined) return;
      const link = { target: posix.resolve('/', dir, Target.replaceAll('\\', '/')), kind: posix.basename(Type) };
      byId.set(Id, link);
      byKind.set(link.kind, link.target);
    });
    return { byId, byKind };
  }

  const main = (await linksOf('')).byKind.get('officeDocument') ?? '/xl/workbook.xml';
  if (main.endsWith('.bin')) throw new BadText('this is a binary workbook (xlsb). Save it as xlsx or CSV.');
  const links = await linksOf(main);
  const [strings, styles] = ['sharedStrings', 'styles'].map((kind) =>
    partAt(links.byKind.get(kind) ?? `xl/${kind}.xml`),
  );
  const workbook: Workbook = { sheets: [], strings, styles, countsFrom1904: false };
  await readList(partAt(main), (element, { name = '', state = 'visible', id, date1904 }) => {
    if (element === 'workbookPr') workbook.countsFrom1904 ||= date1904 === '1' || date1904 === 'true';
    const link = links.byId.get(id);
    // Charts and macros have sheets of other kinds.
    if (element !== 'sheet' || !id || (link && link.kind !== 'worksheet')) return;
    const part = partAt(link?.target);
    if (!part) throw damaged('a sheet is missing');
    workbook.sheets.push({ name, isHidden: state !== 'visible', part });
  });
  if (workbook.sheets.length === 0) throw damaged('it has no sheet');
  return workbook;
}
