import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertFitsAndReads, HOSTILE, PHONES, withPage } from '../support/browser.ts';
import { output, scratch } from '../support/command.ts';
import { serve } from '../support/server.ts';

const escaped = HOSTILE.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const cwd = scratch({
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`d/grain-${index}.txt`, `Sack ${index} of grain.`])),
  'd/harpoons.html': `<title>On Harpoons</title><p>A harpoon is thrown.${'<p>And so on.'.repeat(99)}<p>It hits a whale.`,
  'd/whales.md': '# Whales\n\nThe whale fears the harpoon. It plays no harp.',
  'd/trap.html': `<title>${escaped}${'x'.repeat(300)}</title><p>A trap for a whale.`,
});
const build = (how) => output(`index d -o index --language en --stem ${how}`, { cwd });
build('');
const address = await serve(join(cwd, 'index'));

const shows = (page, text) => page.getByRole('status').getByText(text).waitFor();
const hitsOf = (page) => page.locator('.hit').allTextContents();

test('hits have titles and ids, and are counted', () =>
  withPage(`${address}?q=harpoon+grain`, async (page) => {
    await shows(page, 'Results 1 to 10 of 14');
    assert.deepEqual((await hitsOf(page)).slice(0, 3).sort(), ['On Harpoons', 'Whales', 'grain-0.txt']);
    assert.deepEqual((await page.locator('.id').allTextContents()).sort(), ['harpoons.html', 'whales.md']);
  }));

test('a completion is taken by a key or a click, and typing goes on', () =>
  withPage(address, async (page) => {
    const offer = (name) => page.getByLabel('Completions').getByRole('link', { name });
    await page.keyboard.type('harp');
    await page.waitForURL(/q=harp$/);
    await shows(page, /^1 result$/);
    await offer(/^harpoon$/).waitFor();
    await page.keyboard.press('ArrowRight');
    await shows(page, '2 results');
    await page.keyboard.type(' gra');
    await offer('grain').click();
    await page.keyboard.type('!');
    assert.match(await page.getByLabel('Query').inputValue(), /^harpoons? grain!$/);
  }));

test('a misspelt word is corrected by itself if nothing matches, and otherwise on request', () =>
  withPage(address, async (page) => {
    await page.keyboard.type('grian');
    await page.getByText('Showing results for grain').waitFor();
    await shows(page, 'of 12');
    await page.keyboard.type(' harp');
    await shows(page, '1 result');
    await page.getByText('Did you mean').getByRole('link', { name: 'grain harp' }).click();
    await shows(page, 'of 13');
  }));

test('similar documents are offered beside a hit and in a document', () =>
  withPage(`${address}?q=harp`, async (page) => {
    await page.getByLabel('Documents similar to Whales').click();
    await shows(page, 'Similar to “Whales” · 2 results');
    await page.getByRole('link', { name: 'On Harpoons', exact: true }).click();
    await page.locator('.similar').getByText('Whales').click();
    await page.getByRole('heading', { name: 'Whales' }).waitFor();
    await page.keyboard.press('Escape');
    await shows(page, 'Similar to “Whales”');
  }));

test('a button leads to a match far down a document', () =>
  withPage(`${address}?q=whale&doc=0&doc-id=harpoons.html`, async (page) => {
    await page.getByRole('button', { name: '1 match' }).click();
    const { y } = await page.locator('mark').boundingBox();
    assert.ok(y > 0 && y < page.viewportSize().height);
  }));

test('a hostile title stays text, and fits a narrow screen', async () => {
  for (const [place, part] of [
    ['?q=trap', '.hit'],
    ['?doc=0&doc-id=trap.html', 'h2'],
    ['?doc=0&doc-id=whales.md', '.similar'],
    ['?like=0&like-id=trap.html', '#status'],
  ]) {
    const check = async (page) => {
      await page.locator(part).filter({ hasText: HOSTILE }).waitFor();
      await assertFitsAndReads(page, false);
    };
    await withPage(address + place, check, PHONES[0]);
  }
});

test('after an update, a link still opens its document', () =>
  withPage(`${address}?q=harp`, async (page) => {
    await shows(page, '1 result');
    writeFileSync(join(cwd, 'd/a.txt'), 'This one comes first.');
    build('--update');
    await page.locator('.hit').click();
    await page.getByRole('heading', { name: 'Whales' }).waitFor();
    await page.getByText('16 documents').waitFor();
  }));
