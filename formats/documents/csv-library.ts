// Loaded on first use, so that other forms of input start without it.
export { pipeline } from 'node:stream/promises';
export { parse } from 'csv-parse';
export { parse as parseWhole } from 'csv-parse/sync';
