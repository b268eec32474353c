// Streams XML as tags and text, within limits.
import { SaxesParser } from 'saxes';
import type { AsyncChunks } from '../../../lib/bytes/files.ts';
import { BadText, excerpt, InputError } from '../../../lib/errors.ts';
import { formatCount, formatSize } from '../../../lib/units.ts';
import { MAX_TOKEN_LENGTH, stringsOf } from '../markup/strings.ts';
import { Entities } from './entities.ts';

const MAX_NESTING = 10_000;
/** Beyond a first `MAX_TOKEN_LENGTH`, entities may add this many times the length of the file. */
const MAX_ENTITY_GROWTH = 10;

/** Faults that leave no doubt about what the file says. Files that were joined with `cat` have several. */
const HARMLESS =
  /^(documents may contain only one root|(an|the) XML declaration must|expected (one of|the name)|did not expect any more|inappropriately located doctype|disallowed character\.|malformed comment|the string "]]>")/;

const BARE_AMPERSAND = /&(?![^\s&;<>"'=]{1,100};)/g;
const UNFINISHED_REFERENCE = /&[^\s&;<>"'=]{0,100}$/;
/** The parser would take all up to the next semicolon as an entity's name, so it sees this noncharacter instead. */
const AMPERSAND_STAND_IN = '\ufdd0';

export interface XmlHandlers {
  /** Neither `name` nor those of the attributes have a namespace prefix. An empty element is opened and closed. */
  open(name: string, attributes: Record<string, string>, line: number): void;
  close(name: string): void;
  /** Text or CDATA. The text of one element may come in several calls. */
  text(text: string): void;
  /** With this, an entity that only another file could define is read as a space. Without it, it is refused. */
  unknownEntity?(name: string, line: number): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Where `id` and `r:id` meet, `id` is the one with no prefix. The full names stay as well. */
function withLocalNames(attributes: Record<string, string>): Record<string, string> {
  for (const name in attributes) {
    if (name.includes(':') && !name.startsWith('xmlns:')) attributes[localName(name)] ??= attributes[name];
  }
  return attributes;
}

/** Takes UTF-8. Yields after each chunk and at the end, so that the caller can pass on what its handlers have made. */
export async function* xmlEvents(chunks: AsyncChunks, path: string, handlers: XmlHandlers): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const entities = new Entities();
  let depth = 0;
  let hasStandIns = false;
  let tokenLength = 0;
  let entityAllowance = MAX_TOKEN_LENGTH;

  function refuse(problem: string): never {
    throw new InputError(`${path}, line ${parser.line}: ${problem}. Repair the file, or export it again.`);
  }
  function lengthenToken(length: number): void {
    tokenLength += length;
    if (tokenLength > MAX_TOKEN_LENGTH) refuse(`one tag or text is longer than ${formatSize(MAX_TOKEN_LENGTH)}`);
  }
  function entityText(name: string): string {
    let text: string | undefined;
    try {
      text = entities.textOf(name);
    } catch (error) {
      if (!(error instanceof BadText)) throw error;
      refuse(error.message);
    }
    if (text === undefined) {
      if (!handlers.unknownEntity) refuse(`the entity ${excerpt(`&${name};`)} is not defined in this file`);
      handlers.unknownEntity(name, parser.line);
      return ' ';
    }
    entityAllowance -= text.length;
    if (entityAllowance < 0) refuse(`entities make the text more than ${MAX_ENTITY_GROWTH} times as long`);
    lengthenToken(text.length);
    return text;
  }
  function write(text: string): void {
    const parsable = text.replace(BARE_AMPERSAND, AMPERSAND_STAND_IN);
    hasStandIns ||= parsable !== text;
    parser.write(parsable);
  }
  function restored(text: string): string {
    return hasStandIns ? text.replaceAll(AMPERSAND_STAND_IN, '&') : text;
  }
  function onText(text: string): void {
    tokenLength = 0;
    handlers.text(restored(text));
  }

  const others = new Proxy({}, { get: (_, name) => entityText(name as string) });
  parser.ENTITIES = Object.setPrototypeOf({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }, others);
  parser.on('doctype', (doctype) => entities.declare(restored(doctype)));
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('opentag', ({ name, attributes }) => {
    tokenLength = 0;
    if (++depth > MAX_NESTING) refuse(`elements are nested more than ${formatCount(MAX_NESTING)} deep`);
    if (hasStandIns) for (const key in attributes) attributes[key] = restored(attributes[key]);
    handlers.open(localName(name), withLocalNames(attributes), parser.line);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handlers.close(localName(name));
  });
  parser.on('error', ({ message }) => {
    if (!HARMLESS.test(message)) refuse(`the XML is not well-formed (${message.slice(0, 80).replace(/\.$/, '')})`);
  });

  let unfinished = '';
  for await (const piece of stringsOf(chunks)) {
    entityAllowance += MAX_ENTITY_GROWTH * piece.length;
    lengthenToken(piece.length);
    const text = unfinished + piece;
    unfinished = UNFINISHED_REFERENCE.exec(text.slice(-101))?.[0] ?? '';
    write(text.slice(0, text.length - unfinished.length));
    yield;
  }
  write(unfinished);
  parser.close();
  yield;
}
