// Whether the present result of a case is acceptable.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';

const isObject = (value) => typeof value === 'object' && value !== null;
const show = (value) => inspect(value, { maxStringLength: 300, maxArrayLength: 10, breakLength: Infinity });

function differenceOfLines(found, wanted, place) {
  const [foundLines, wantedLines] = [found, wanted].map((text) => text.split('\n'));
  let index = 0;
  while (foundLines[index] === wantedLines[index]) index++;
  return `${place}, line ${index + 1}: found ${show(foundLines[index])}, wanted ${show(wantedLines[index])}`;
}

/** Names only the first difference, since results run to megabytes. With `mayGrow`, objects may have new fields. */
function firstDifference(found, wanted, mayGrow = false, place = 'result') {
  if (Object.is(found, wanted)) return undefined;
  if (typeof found === 'string' && typeof wanted === 'string') return differenceOfLines(found, wanted, place);
  if (!isObject(found) || !isObject(wanted) || Array.isArray(found) !== Array.isArray(wanted)) {
    return `${place}: found ${show(found)}, wanted ${show(wanted)}`;
  }
  const added = mayGrow && !Array.isArray(wanted) ? [] : Object.keys(found);
  for (const key of new Set([...Object.keys(wanted), ...added])) {
    const difference = firstDifference(found[key], wanted[key], mayGrow, `${place}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

export function assertAcceptable(present, released, { correction, mayGrow } = {}) {
  const change = firstDifference(present, released, mayGrow);
  if (!correction) return assert.ok(!change, `differs from the release, and corrections.ts does not say so: ${change}`);
  assert.ok(change, 'is listed in corrections.ts, but gives what the release gave');
  const { expected } = correction;
  const stated = typeof expected === 'function' ? expected(structuredClone(released)) : expected;
  const mistake = firstDifference(present, stated, mayGrow);
  assert.ok(!mistake, `does not give what corrections.ts states: ${mistake}`);
}
