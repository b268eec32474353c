import { excerpt } from '../../lib/errors.ts';
import { Refusal, type Warn } from '../errors.ts';
import type { KeySpec } from '../plan.ts';

const WHOLE_KEY: KeySpec = {
  startField: 1,
  startByte: 1,
  endField: 0,
  endByte: 0,
  isNumeric: false,
  isReversed: false,
};

/** Reads options such as `-k1,1 -k2.3,2nr`. */
export function parseKeySpecs(options: string, warn: Warn): KeySpec[] {
  const specs: KeySpec[] = [];
  let common = '';
  for (const word of options.replace(/-k\s+/g, '-k').split(/\s+/).filter(Boolean)) {
    if (word.startsWith('-k')) specs.push(parseSpec(word));
    else if (/^-(n|r|nr)$/.test(word)) common += word;
    else warn(`Hadoop ignores ${excerpt(word)} in ${excerpt(options)}; it knows -k, -n, -r and -nr`);
  }
  if (specs.length === 0 && common !== '') specs.push(WHOLE_KEY);
  return specs.map((spec) => (spec.isNumeric || spec.isReversed ? spec : { ...spec, ...flagsOf(common) }));
}

function flagsOf(letters: string): Pick<KeySpec, 'isNumeric' | 'isReversed'> {
  return { isNumeric: letters.includes('n'), isReversed: letters.includes('r') };
}

function parseSpec(word: string): KeySpec {
  const match = /^-k(0*[1-9]\d*)(?:\.(0*[1-9]\d*))?[nr]*(?:,(\d+)(?:\.(\d+))?[nr]*)?$/.exec(word);
  if (!match)
    throw new Refusal(`${excerpt(word)} is no key specification. Write -kF[.C][nr][,F[.C][nr]], counting from 1.`);
  const [, startField, startByte = 1, endField = 0, endByte = 0] = match;
  return { startField: +startField, startByte: +startByte, endField: +endField, endByte: +endByte, ...flagsOf(word) };
}
