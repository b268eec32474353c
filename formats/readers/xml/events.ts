// Streams XML as tags and text, within limits.
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import type { AsyncChunks } from '../../../lib/bytes/files.ts';
import { BadText, excerpt, InputError } from '../../../lib/errors.ts';
import { formatCount, formatSize, MIB } from '../../../lib/units.ts';
import { Entities } from './entities.ts';

export const MAX_NESTING = 10_000;
export const MAX_TOKEN_LENGTH = 32 * MIB;
/** Beyond a first `MAX_TOKEN_LENGTH`, entities may add this many times the length of the file. */
const MAX_ENTITY_GROWTH = 10;

/** Faults that leave no doubt about what the file says. Files that were joined with `cat` have several. */
const HARMLESS =
  /^(documents may contain only one root|(an|the) XML declaration must|inappropriately located doctype|disallowed character\.|malformed comment|the string "]]>")/;

export interface XmlHandlers {
  /** Neither `name` nor those of the attributes have a namespace prefix. An empty element is opened and closed. */
  open(name: string, attributes: Record<string, string>, line: number): void;
  close(name: string): void;
  /** Text or CDATA. The text of one element may come in several calls. */
  text(text: string): void;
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
    if (text === undefined) refuse(`the entity ${excerpt(`&${name};`)} is not defined in this file`);
    entityAllowance -= text.length;
    if (entityAllowance < 0) refuse(`entities make the text more than ${MAX_ENTITY_GROWTH} times as long`);
    lengthenToken(text.length);
    return text;
  }
  function onText(text: string): void {
    tokenLength = 0;
    handlers.text(text);
  }

  const others = new Proxy({}, { get: (_, name) => entityText(name as string) });
  parser.ENTITIES = Object.setPrototypeOf({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }, others);
  parser.on('doctype', (doctype) => entities.declare(doctype));
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('opentag', ({ name, attributes }) => {
    tokenLength = 0;
    if (++depth > MAX_NESTING) refuse(`elements are nested more than ${formatCount(MAX_NESTING)} deep`);
    handlers.open(localName(name), withLocalNames(attributes), parser.line);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handlers.close(localName(name));
  });
  parser.on('error', ({ message }) => {
    if (!HARMLESS.test(message)) refuse(`the XML is not well-formed (${message.slice(0, 80).replace(/\.$/, '')})`);
  });

  const decoder = new StringDecoder();
  for await (const chunk of chunks) {
    entityAllowance += MAX_ENTITY_GROWTH * chunk.length;
    lengthenToken(chunk.length);
    parser.write(decoder.write(chunk));
    yield;
  }
  parser.write(decoder.end()).close();
  yield;
}
