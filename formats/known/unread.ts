// Formats that are only named, each with the way to something that can be read.
import type { Format } from '../input/format.ts';

const SIGNATURES: [start: string, name: string][] = [
  ['\xd0\xcf\x11\xe0', 'an office document'],
  ['\x89PNG', 'an image'],
  ['\xff\xd8\xff', 'an image'],
  ['\xff\xfe\0\0', 'UTF-32'],
  ['\0\0\xfe\xff', 'UTF-32'],
];

export const UNREAD_FORMATS: Format[] = SIGNATURES.map(([start, name]) => ({
  name,
  holds: 'other',
  matches: ({ bytes }) => bytes.toString('latin1', 0, start.length) === start,
  remedy: 'Convert it to text, or pass --encoding if it is text.',
}));
