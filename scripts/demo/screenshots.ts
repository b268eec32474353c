// Usage: screenshots.ts FOLDER. Draws both pages for the manual and the samples in data/.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { chromium } from 'playwright-core';

const folder = process.argv[2];
const work = mkdtempSync(join(tmpdir(), 'millrace-screenshots-'));
const millrace = (...args: string[]) => execa(resolve('dist/millrace.cjs'), args, { cwd: work });

await execa('cp', ['-r', 'data', 'docs', work]);
await millrace('index', 'docs', '--language', 'en', '--stem', '-o', 'docs.index');
await millrace('tfidf', 'data/mill', '--language', 'en', '--report', 'report.html');
const server = millrace('serve', 'docs.index', '--port', '0');
const [address] = await once(server.stdout, 'data');

const executablePath = process.env.CHROMIUM ?? (await execa('sh', ['-c', 'command -v chromium'])).stdout;
const browser = await chromium.launch({ executablePath });
for (const [name, url, height, lastPart] of [
  ['search', `${String(address).trim()}?q=sorted+redu`, 528, '.hits'],
  ['report', pathToFileURL(join(work, 'report.html')).href, 1010, '.stages'],
] as const) {
  const page = await browser.newPage({ viewport: { width: 960, height } });
  await page.goto(url);
  await page.locator(lastPart).waitFor();
  await page.screenshot({ path: join(folder, `${name}.png`) });
}
await browser.close();
server.kill();
await server.catch(() => {});
rmSync(work, { recursive: true });
