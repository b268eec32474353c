// GML is nested lists of keys and values. Only the graph's own values, and those of its nodes and edges, are kept.
import { StringDecoder } from 'node:string_decoder';
import { decodeHTMLStrict } from 'entities/decode';
import { excerpt } from '../../../lib/errors.ts';
import { formatSize, MIB } from '../../../lib/units.ts';
import type { StoredFile } from '../../input/format.ts';
import { chunksOf, faultAt, MOST_ATTRIBUTES } from './records.ts';

export const LONGEST_VALUE = 16 * MIB;

export interface Item {
  /** The graph comes last, when its list ends. */
  kind: 'node' | 'edge' | 'graph';
  line: number;
  values: Map<string, string>;
}

/** White space, a comment, a string, a bracket or a word. At the end of the text, any of them may be unfinished. */
const TOKEN = /\s+|#[^\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/y;

function* tokens(file: StoredFile, path: string): Generator<[token: string, line: number]> {
  const decoder = new StringDecoder();
  let text = '';
  let unfinished = 0;
  let line = 1;
  let unread = file.size;
  for (const chunk of chunksOf(file)) {
    text += decoder.write(chunk);
    unread -= chunk.length;
    // A long value is looked at each time that it has doubled.
    if (unread > 0 && text.length < Math.min(2 * unfinished, LONGEST_VALUE)) continue;
    let at = 0;
    while (at < text.length) {
      TOKEN.lastIndex = at;
      const [token] = TOKEN.exec(text) as RegExpExecArray;
      const isBlank = token[0].trim() === '';
      if (at + token.length === text.length && unread > 0 && !isBlank) break;
      at += token.length;
      if (!isBlank && token[0] !== '#') yield [token, line];
      for (let end = token.indexOf('\n'); end >= 0; end = token.indexOf('\n', end + 1)) line++;
    }
    text = text.slice(at);
    unfinished = text.length;
    if (text.length > LONGEST_VALUE)
      throw faultAt(path, line, `a value is longer than ${formatSize(LONGEST_VALUE)}. Is its closing quote missing?`);
  }
}

export function* gmlItems(file: StoredFile, path: string): Generator<Item> {
  let graph: Item | undefined;
  let item: Item | undefined;
  let isInGraph = false;
  let key: string | undefined;
  let depth = 0;
  let lastLine = 1;
  for (const [token, line] of tokens(file, path)) {
    lastLine = line;
    if (key === undefined && token === ']' && depth > 0) {
      depth--;
      const ended = depth === 1 ? item : depth === 0 && isInGraph ? graph : undefined;
      if (ended) yield ended;
      if (depth === 1) item = undefined;
      if (depth === 0) isInGraph = false;
    } else if (key === undefined ? !/^[\p{L}_]/u.test(token) : token === ']') {
      const wanted = key === undefined ? 'a key' : `the value of ${excerpt(key)}`;
      throw faultAt(
        path,
        line,
        `${excerpt(token)} stands where ${wanted} should. Repair the file, or export it again.`,
      );
    } else if (key === undefined) key = token;
    else {
      if (token === '[') {
        if (depth === 0 && key === 'graph') {
          if (graph) throw faultAt(path, line, 'a second graph starts here. Save each in a file of its own.');
          graph = { kind: key, line, values: new Map() };
          isInGraph = true;
        }
        if (depth === 1 && isInGraph && (key === 'node' || key === 'edge'))
          item = { kind: key, line, values: new Map() };
        depth++;
      } else {
        const values = (depth === 2 ? item : depth === 1 && isInGraph ? graph : undefined)?.values;
        const isKept = values && (values.size < MOST_ATTRIBUTES || /^(id|label|source|target|directed)$/.test(key));
        if (isKept) values.set(key, token[0] === '"' ? decodeHTMLStrict(token.slice(1, -1)) : token);
      }
      key = undefined;
    }
  }
  if (depth > 0 || key !== undefined || !graph)
    throw faultAt(path, lastLine, 'the graph does not end, so the file is cut short. Copy it again.');
}
