// The entities of an XML file: those that it declares itself, and HTML's, which DBLP and feeds use. None is fetched.
import { decodeHTMLStrict } from 'entities/decode';
import { BadText } from '../../../lib/errors.ts';
import { formatSize, MIB } from '../../../lib/units.ts';

const MAX_ENTITY_LENGTH = MIB;
const MAX_ENTITY_DEPTH = 32;

const DECLARATION = /<!ENTITY\s+([^\s%"'<]+)\s+(?:"([^"]*)"|'([^']*)')/g;
const REFERENCE = /&([^\s&;]+);/g;

export class Entities {
  private readonly declared = new Map<string, string>();
  private readonly expanded = new Map<string, string>();

  /** Takes the inside of a DOCTYPE. As in XML, the first declaration of a name counts. */
  declare(doctype: string): void {
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      if (!this.declared.has(name)) this.declared.set(name, doubleQuoted ?? singleQuoted);
    }
  }

  /** Undefined if only another file could say. Tags in an entity's value are dropped. */
  textOf(name: string, depth = 0): string | undefined {
    const known = this.expanded.get(name);
    if (known !== undefined) return known;
    const value = this.declared.get(name);
    if (value === undefined) {
      const text = decodeHTMLStrict(`&${name};`);
      return text === `&${name};` || text.length > 2 ? undefined : text;
    }
    if (depth > MAX_ENTITY_DEPTH) throw new BadText(`entities are nested more than ${MAX_ENTITY_DEPTH} deep`);
    let length = value.length;
    const text = value.replace(/<[^<>]*>/g, '').replace(REFERENCE, (_, inner) => {
      const part = this.textOf(inner, depth + 1) ?? ' ';
      length += part.length;
      if (length > MAX_ENTITY_LENGTH) throw new BadText(`an entity grows past ${formatSize(MAX_ENTITY_LENGTH)}`);
      return part;
    });
    this.expanded.set(name, text);
    return text;
  }
}
