import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.ts';

/** By the name of each example that shows its command: what follows `millrace run` there. */
export const COOKBOOK = Object.fromEntries(
  readdirSync(join(ROOT, 'examples'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file.slice(0, -3), readFileSync(join(ROOT, 'examples', file), 'utf8')])
    .map(([name, source]) => [name, /^\/\/ +millrace run (.*)/m.exec(source)?.[1]])
    .filter(([, args]) => args),
);
