// The tables of kernels/text/stem.ts. With the library's stemmer, a word count took twice as long as without stems.
// The library still takes every word that is not plain ASCII, and the tests hold the kernel to it.

/** Words that the rules would get wrong. The library stems them. */
export const IRREGULAR_WORDS = [
  ...'skis skies sky dying lying tying idly gently ugly early only singly news howe atlas cosmos bias andes'.split(' '),
  ...'inning outing canning herring earring proceed exceed succeed'.split(' ').flatMap((word) => [word, `${word}s`]),
];

const PLACES = ['anywhere', 'first region', 'second region', 'after a vowel', 'well after a vowel'] as const;

/** `suffixes` are `old>new`, or just `old` to remove it. Each may need one of some letters, or a count of any, before it. */
type Rules = [place: (typeof PLACES)[number], suffixes: string, before?: string | number];

const STEPS: Rules[][] = [
  [
    ['anywhere', 'ied>i ies>i', 2],
    ['anywhere', 'ied>ie ies>ie sses>ss us>us ss>ss'],
    ['well after a vowel', 's'],
  ],
  [
    ['first region', 'eed>ee eedly>ee'],
    ['after a vowel', 'ed edly ing ingly'],
  ],
  [['anywhere', 'at>ate bl>ble iz>ize bb>b dd>d ff>f gg>g mm>m nn>n pp>p rr>r tt>t']],
  [
    ['first region', 'tional>tion enci>ence anci>ance abli>able entli>ent izer>ize ization>ize ational>ate ation>ate'],
    ['first region', 'ator>ate alism>al aliti>al alli>al fulness>ful ousli>ous ousness>ous iveness>ive iviti>ive'],
    ['first region', 'biliti>ble bli>ble fulli>ful lessli>less'],
    ['first region', 'ogi>og', 'l'],
    ['first region', 'li', 'cdeghkmnrt'],
  ],
  [
    ['first region', 'tional>tion ational>ate alize>al icate>ic iciti>ic ical>ic ful ness'],
    ['second region', 'ative'],
  ],
  [
    ['second region', 'al ance ence er ic able ible ant ement ment ent ism ate iti ous ive ize'],
    ['second region', 'ion', 'st'],
  ],
  [['second region', 'l', 'l']],
  // The first region starts after these, when they start a word.
  [['anywhere', 'gener arsen']],
  [['anywhere', 'commun']],
];

const HEAD_BYTES = 64;
const RULE_BYTES = 32;

/**
 * The suffix at the end of 8 bytes, a mask for it, and its replacement in 8; a bit for each letter that may come before
 * it in 4; and a byte each for the two lengths, the place and the least length of the word.
 */
function encodeRule([place, , before]: Rules, change: string): Buffer {
  const [suffix, replacement = ''] = change.split('>');
  const rule = Buffer.alloc(RULE_BYTES).fill(0xff, 16 - suffix.length, 16);
  rule.write(suffix, 8 - suffix.length);
  rule.write(replacement, 16);
  for (const letter of typeof before === 'string' ? Buffer.from(before) : []) {
    rule.writeInt32LE(rule.readInt32LE(24) | (1 << (letter - 0x61)), 24);
  }
  rule.set([suffix.length, replacement.length, PLACES.indexOf(place), suffix.length + (Number(before) || 0)], 28);
  return rule;
}

/** Where each step's rules start, in four bytes, and then the rules, the longest suffix first. */
export function encodeSuffixRules(): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  const rules: Buffer[] = [];
  for (const [index, step] of [...STEPS, []].entries()) {
    head.writeUInt32LE(HEAD_BYTES + RULE_BYTES * rules.length, 4 * index);
    const own = step.flatMap((group) => group[1].split(' ').map((change) => encodeRule(group, change)));
    rules.push(...own.sort((a, b) => b[28] - a[28]));
  }
  return Buffer.concat([head, ...rules]);
}

export const STEMMING_REGIONS = { stemmed: 96, suffixRules: HEAD_BYTES + 128 * RULE_BYTES };
