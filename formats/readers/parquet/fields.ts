// Puts the leaf columns of a row together again, as nested JSON.
import type { SchemaElement } from 'hyparquet';
import { Span } from '../../../lib/bytes/span.ts';
import { BadText, excerpt } from '../../../lib/errors.ts';
import { appendByte, QUOTE } from '../json/strings.ts';
import { cellWriter } from './cells.ts';
import { Column, checkRowSize, type Levels } from './column.ts';
import { damaged } from './faults.ts';

const DEEPEST_FIELD = 200;
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST, COMMA, COLON] = Buffer.from('{}[],:');

export interface Field {
  name: string;
  columns: Column[];
  /** Writes its next value. */
  write(out: Span): void;
}

/** What a repeated field is to the field above it. */
type Role = 'list' | 'map' | undefined;

export function objectOf(fields: Field[]): Field['write'] {
  const starts = fields.map(({ name }, index) => Span.of(`${index > 0 ? ',' : ''}${JSON.stringify(name)}:`));
  return (out) => {
    appendByte(out, OPEN_OBJECT);
    for (let index = 0; index < fields.length; index++) {
      out.append(starts[index], 0, starts[index].end);
      fields[index].write(out);
    }
    appendByte(out, CLOSE_OBJECT);
  };
}

function entryOf([key, value]: Field[]): Field['write'] {
  return (out) => {
    const start = out.end;
    key.write(out);
    if (out.bytes[start] !== QUOTE) {
      const text = out.bytes.toString('utf8', start, out.end);
      out.end = start;
      out.appendText(JSON.stringify(text));
    }
    appendByte(out, COLON);
    value.write(out);
  };
}

function repeated({ columns, write }: Field, repetition: number, isMap: boolean): Field['write'] {
  return (out) => {
    let separator = isMap ? OPEN_OBJECT : OPEN_LIST;
    do {
      appendByte(out, separator);
      separator = COMMA;
      write(out);
      checkRowSize(out.end);
    } while (columns[0].repetition() === repetition);
    appendByte(out, isMap ? CLOSE_OBJECT : CLOSE_LIST);
  };
}

/** A missing field has one entry in each of its columns. */
function orElse({ columns, write }: Field, definition: number, missing: string): Field['write'] {
  return (out) => {
    if (columns[0].definition() >= definition) return write(out);
    for (const column of columns) column.skip();
    out.appendText(missing);
  };
}

/** The top fields. `schema` lists the tree from its root down. */
export function fieldsOf(schema: SchemaElement[], warn: (problem: string) => void): Field[] {
  let next = 1;
  let leafCount = 0;

  function childrenOf(parent: SchemaElement, path: string[], levels: Levels, role?: Role): Field[] {
    if (path.length > DEEPEST_FIELD)
      throw new BadText(`its fields are nested more than ${DEEPEST_FIELD} deep. Flatten them.`);
    const children: Field[] = [];
    while (children.length < (parent.num_children ?? 0)) children.push(fieldOf(schema[next++], path, levels, role));
    return children;
  }

  function fieldOf(element: SchemaElement, above: string[], outer: Levels, role: Role): Field {
    const { name, repetition_type: presence } = element;
    if (name === undefined) throw damaged('a column has no name');
    const path = [...above, name];
    const isRepeated = presence === 'REPEATED';
    const levels = {
      definition: outer.definition + (isRepeated || presence === 'OPTIONAL' ? 1 : 0),
      repetition: outer.repetition + (isRepeated ? 1 : 0),
    };
    const isMap = role === 'map' && element.num_children === 2;
    let field: Field;
    if (element.num_children) {
      const ownRole = roleOfChild(element, schema[next]);
      const children = childrenOf(element, path, levels, ownRole);
      // In the lists of old writers, the repeated group is itself the item.
      const isItem = name === 'array' || name === `${above.at(-1)}_tuple`;
      const isWrapping = ownRole !== undefined || (role !== undefined && children.length === 1 && !isItem);
      const write = isWrapping ? children[0].write : isMap ? entryOf(children) : objectOf(children);
      field = { name, columns: children.flatMap(({ columns }) => columns), write };
    } else {
      if (!element.type) throw damaged('a column has no type');
      const writeCell = cellWriter(element, (problem) => warn(`the column ${excerpt(path.join('.'))} ${problem}`));
      const column = new Column(leafCount++, element, levels, writeCell);
      field = { name, columns: [column], write: (out) => column.write(out) };
      if (!isRepeated) return field;
    }
    if (isRepeated) field = { ...field, write: repeated(field, levels.repetition, isMap) };
    if (levels.definition === outer.definition) return field;
    return { ...field, write: orElse(field, levels.definition, !isRepeated ? 'null' : isMap ? '{}' : '[]') };
  }

  return childrenOf(schema[0], [], { definition: 0, repetition: 0 });
}

function roleOfChild(parent: SchemaElement, child: SchemaElement): Role {
  if (parent.num_children !== 1 || child.repetition_type !== 'REPEATED') return undefined;
  const kind = parent.logical_type?.type ?? parent.converted_type;
  return kind === 'LIST' ? 'list' : kind?.startsWith('MAP') ? 'map' : undefined;
}
