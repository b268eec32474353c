import assert from 'node:assert/strict';
import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { shell } from './command.ts';

const executablePath =
  process.env.CHROMIUM ?? shell('command -v chromium || command -v chromium-browser').stdout.trim();
assert.ok(executablePath, 'these tests need Chromium on PATH, or CHROMIUM=path');
const browser = await chromium.launch({ executablePath });
after(() => browser.close());

export const HOSTILE = `<img src=x onerror="window.hacked=1"></script></pre>'"><script>window.hacked=1</script>&amp;`;

/** Opens a page, and afterwards checks that it had no error and asked for nothing from elsewhere. */
export async function withPage(url, use, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const problems = [];
  const home = url.startsWith('file:') ? url : new URL(url).origin;
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security') && problems.push(message.text()));
  page.on('request', (sent) => sent.url().startsWith(home) || problems.push(sent.url()));
  page.setDefaultTimeout(10_000);
  await page.goto(url);
  await use(page);
  assert.deepEqual(problems, []);
  assert.deepEqual(await page.evaluate(() => [window.hacked, document.images.length]), [undefined, 0]);
  await context.close();
}

export async function assertFitsAndReads(page, isDark) {
  const [overflow, ...colors] = await page.evaluate(() => {
    const { backgroundColor, color } = getComputedStyle(document.body);
    return [document.documentElement.scrollWidth - innerWidth, backgroundColor, color];
  });
  const [background, ink] = colors.map((color) => color.match(/\d+/g).reduce((sum, part) => sum + part / 765, 0));
  assert.ok(overflow <= 0, `the page is ${overflow} pixels too wide`);
  assert.ok((isDark ? ink - background : background - ink) > 0.7);
}

export const PHONES = ['light', 'dark'].map((colorScheme) => ({ colorScheme, viewport: { width: 340, height: 640 } }));
