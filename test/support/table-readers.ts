// Runs a format's reader on bytes in memory.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { headOf, recognise } from '../../formats/input/recognise.ts';

export function formatName(content, name = 'input') {
  return recognise(headOf(Buffer.from(content).subarray(0, 65_536), name))?.name;
}

/** `warnings` gathers what the reader says. */
export async function converted(reader, content, { chunkBytes = 65_536, warnings = [], ...rest } = {}) {
  const bytes = Buffer.from(content);
  function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const file = { size: bytes.length, read: (at, length) => Buffer.from(bytes.subarray(at, at + length)) };
  const listener = { warn: (message) => warnings.push(message), count() {} };
  const parts = [];
  for await (const chunk of reader({ path: 'input', chunks: chunks(), stored: async () => file, listener, ...rest })) {
    parts.push(Buffer.from(chunk));
  }
  assert.ok(isUtf8(Buffer.concat(parts)));
  return Buffer.concat(parts).toString();
}

/** The reader's text, or undefined if it refuses the input as it should. */
export function convertedOrRefused(reader, content, options) {
  return converted(reader, content, options).catch((error) => {
    assert.equal(error.exitCode, 2, error.stack);
    assert.match(error.message, /^input\b/);
  });
}

export function refusal(message) {
  return { exitCode: 2, message };
}

export function recordsOf(text) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
