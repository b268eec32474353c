// Where the records are in a file that is one object.
import { BadText, excerpt } from '../../../lib/errors.ts';
import { KIB } from '../../../lib/units.ts';
import { OPEN_LIST, OPEN_OBJECT } from './cursor.ts';
import { MOST_LISTED_ITEMS, type Outline } from './outline.ts';
import { QUOTE } from './strings.ts';

export type Shape =
  | { kind: 'record' }
  /** `columns` names the cells of records that are lists. */
  | { kind: 'wrapper'; path: string[]; columns?: string[] }
  /** Each member is a record or a text, and its name goes into the field `idName`. */
  | { kind: 'map'; idName: string }
  | { kind: 'columns' };

export const ID_NAME = /^_?id$/i;
const TEXT_NAME = /^(text|body|contents?|full_?text|article|abstract)$/i;
const FIELD_NAME =
  /^(_?id|.*_id|text|body|contents?|title|name|url|description|summary|message|review|label|date|type|version|author|question|answer|source|target|src|dst|from|to|weight|item)$/i;
/** Beside a list of such a name, other lists are only notes. */
export const RECORDS_NAME = /^(data|records|rows|items|results|documents|docs|hits|value|features|messages)$/i;
const NULL = 'n'.charCodeAt(0);
const DEEPEST_WRAPPER = 4;
/** More members than this are taken for rows. */
const MOST_COLUMNS = 100;

function isRecordList({ kind, items }: Outline): boolean {
  return kind === OPEN_LIST && items.length > 0 && items[0].isNested;
}

export function severalLists(paths: string[][]): BadText {
  const shown = paths.slice(0, 5).map((path) => excerpt(path.join('.')));
  const filter = paths[paths.length - 1].map((name) => `[${JSON.stringify(name)}]`).join('');
  const isGraph = paths.some((path) => /^(links|edges)$/.test(path[path.length - 1]));
  const direction = isGraph ? ' (and pass --undirected if its edges have no direction)' : '';
  return new BadText(
    `the JSON holds several lists of records: ${shown.join(', ')}. Take out the one that you mean, as with: jq '.${filter}' FILE > records.json${direction}`,
  );
}

function areIds(names: string[]): boolean {
  if (names.some((name) => FIELD_NAME.test(name))) return names.length === MOST_LISTED_ITEMS;
  return names.length > MOST_COLUMNS || (names.length > 0 && names.every((name) => /\d|[./]/.test(name)));
}

function listsIn(object: Outline, path: string[] = []): { list: Outline; path: string[] }[] {
  return object.items.flatMap((member) => {
    if (member.kind === OPEN_LIST) return { list: member, path: [...path, member.name] };
    return member.kind === OPEN_OBJECT && path.length + 1 < DEEPEST_WRAPPER
      ? listsIn(member, [...path, member.name])
      : [];
  });
}

/** `fields` are those that the job looks for. */
export function shapeOf(object: Outline, fields: string[] = []): Shape {
  const { items: members, names } = object;
  const wanted = fields.filter((field) => !ID_NAME.test(field)).map((field) => field.toLowerCase());
  const isWanted = (name: string) => wanted.some((field) => `${field}.`.startsWith(`${name.toLowerCase()}.`));
  const isField = (name: string) => FIELD_NAME.test(name) || isWanted(name);
  const areAll = (kind: number) =>
    members.length > 0 && members.every((member) => member.kind === kind || member.kind === NULL);

  if (names.length < MOST_LISTED_ITEMS && members.some(({ name, kind }) => kind === QUOTE && TEXT_NAME.test(name)))
    return { kind: 'record' };
  if (areAll(QUOTE)) {
    const isMap = names.length === MOST_LISTED_ITEMS || (!names.some(isField) && (names.length > 1 || areIds(names)));
    return isMap ? { kind: 'map', idName: 'id' } : { kind: 'record' };
  }
  const table = areAll(OPEN_OBJECT) ? shapeOfObjects(object, isField) : undefined;
  if (table) return table;

  const columns = members.find(({ name, kind }) => name === 'columns' && kind === OPEN_LIST);
  const data = members.find(({ name }) => name === 'data' || name === 'rows');
  if (columns?.isWhole && !columns.items.some((item) => item.isNested)) {
    // The index that pandas writes before its rows may fill the window.
    if (data ? data.items[0]?.kind === OPEN_LIST : !object.isWhole)
      return { kind: 'wrapper', path: [data?.name ?? 'data'], columns: (columns.parse() as unknown[]).map(String) };
  }
  if (areAll(OPEN_LIST) && (members.length > 1 || !object.isWhole) && !members.some(isRecordList)) {
    const isEven = members.every(({ items, isWhole }) => !isWhole || items.length === members[0].items.length);
    if (isEven && names.some(isField) && names.length < MOST_LISTED_ITEMS) return { kind: 'columns' };
    if (members.length > 1) throw listsByName();
  }
  return wrapperShape(object, isWanted) ?? { kind: 'record' };
}

/** An object of objects has its rows outside and its columns inside, or the other way round. */
function shapeOfObjects({ items: members, names }: Outline, isField: (name: string) => boolean): Shape | undefined {
  const inner = members[0].names;
  const map: Shape = { kind: 'map', idName: inner.some((name) => ID_NAME.test(name)) ? 'key' : 'id' };
  const isEven = members.every((member) => !member.isWhole || String(member.names) === String(inner));
  const areNumbers = (all: string[]) => all.length > 0 && all.every((name) => /^\d+$/.test(name));
  const hasRowNumbers = areNumbers(inner) && inner[0] === '0' && !areNumbers(names) && names.length <= MOST_COLUMNS;
  if (isEven && (hasRowNumbers || (areIds(inner) && !areIds(names)))) return { kind: 'columns' };
  if (areIds(names) && !areIds(inner)) return map;
  if (members.length === 1) return undefined;
  if (isEven && names.some(isField) && !inner.some(isField)) return { kind: 'columns' };
  const sharedField = inner.find((name) => isField(name) && members.every((member) => member.names.includes(name)));
  if (sharedField !== undefined && !names.some(isField)) return map;
  if (!isEven && !areIds(names)) return undefined;
  throw new BadText(
    "the JSON is an object of objects, which may be its rows or its columns. If they are rows, convert it with: jq '[to_entries[] | {id: .key} + .value]' FILE > records.json. If they are columns, save it from pandas with to_json(orient='records').",
  );
}

function listsByName(): BadText {
  return new BadText(
    `the JSON is an object of lists. If they are columns, convert it with pandas: read_json(FILE).to_json('records.json', orient='records'). If each belongs to its name, make a row of each pair: jq '[to_entries[] | {id: .key, item: .value[]}]' FILE > records.json`,
  );
}

function wrapperShape(object: Outline, isWanted: (name: string) => boolean): Shape | undefined {
  const all = listsIn(object);
  const ofRecords = all.filter(({ list }) => isRecordList(list));
  const hasId = object.names.some((name) => ID_NAME.test(name));
  const lists = ofRecords.length > 0 || hasId ? ofRecords : all.filter(({ list }) => list.items[0]?.kind === QUOTE);
  const inLists = new Set(lists.flatMap(({ list }) => list.items[0].names));
  if (object.items.some(({ name, kind }) => kind !== OPEN_LIST && isWanted(name) && !inLists.has(name)))
    return undefined;

  const named = (lists.length > 0 ? lists : all.filter(({ list }) => list.items.length === 0 && !hasId)).filter(
    ({ list }) => RECORDS_NAME.test(list.name),
  );
  const listBytes = lists.reduce((total, { list }) => total + list.size, 0);
  const outermost = named.filter(({ path }) => path.length === Math.min(...named.map(({ path }) => path.length)));
  // Its name alone does not make a short list the heart of a long object.
  const isMain = outermost.length === 1 && object.size - outermost[0].list.size < Math.max(KIB, 0.8 * object.size);
  if (isMain) return { kind: 'wrapper', path: outermost[0].path };
  if (listBytes < object.size / 2 && lists.length < object.items.length) return undefined;
  if (lists.length > 1) throw severalLists(lists.map(({ path }) => path));
  return lists.length === 1 ? { kind: 'wrapper', path: lists[0].path } : undefined;
}
