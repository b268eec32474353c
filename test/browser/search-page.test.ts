import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertFitsAndReads, HOSTILE, PHONES, withPage } from '../support/browser.ts';
import { output, scratch } from '../support/command.ts';
import { serve } from '../support/server.ts';

const documents = [
  ...Array.from({ length: 14 }, (_, index) => ({
    id: `mill ${index}`,
    text: `First things. The ${'wheel '.repeat(index + 1)}turns.`,
  })),
  { id: HOSTILE, text: `A trap ${HOSTILE} lies here. ${'x'.repeat(900)}` },
  { id: 'javascript:window.hacked=1', text: 'Another trap, with sluice and sluice.' },
];
const index = join(scratch(), 'index');
output(['index', '-', '--docs', 'jsonl', '-o', index], {
  input: documents.map((one) => JSON.stringify(one)).join('\n'),
});
const address = await serve(index);

const shows = (page, text) => page.getByRole('status').getByText(text).waitFor();
const focused = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);

test('results come while typing, with the best sentence marked, and the query lives in the URL', () =>
  withPage(address, async (page) => {
    await page.getByText('16 documents').waitFor();
    await page.keyboard.type('whe');
    await shows(page, 'completed to “wheel”');
    await page.keyboard.type('el');
    await page.waitForURL(/\?q=wheel$/);
    await page.reload();
    await shows(page, 'Results 1 to 10');
    assert.equal(await page.getByLabel('Query').inputValue(), 'wheel');
    assert.match(await page.locator('.sentence').first().innerText(), /^The wheel/);
    assert.deepEqual(new Set(await page.locator('mark').allInnerTexts()), new Set(['wheel']));
  }));

test('the model and the page can be chosen, and the back button undoes a step', () =>
  withPage(`${address}?q=wheel`, async (page) => {
    await shows(page, 'Results 1 to 10');
    await page.getByLabel('Ranking model').selectOption('query-cosine');
    await page.getByText('1.000').first().waitFor();
    await page.getByText('Next').click();
    await shows(page, 'Results 11 to 14');
    assert.match(page.url(), /q=wheel&model=query-cosine&page=2$/);
    assert.equal(await page.getByText('Next').count(), 0);
    await page.goBack();
    await shows(page, 'Results 1 to 10');
  }));

test('the keyboard reaches a document and its terms, and comes back', () =>
  withPage(`${address}?q=sluice+trap`, async (page) => {
    await shows(page, '2 results');
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
    await page.getByRole('heading', { name: 'javascript:' }).waitFor();
    assert.equal(await page.locator('aside a').first().innerText(), 'sluice');
    await page.keyboard.press('Escape');
    await shows(page, '2 results');
    assert.equal(await focused(page), 'javascript:window.hacked=1');
    await page.keyboard.press('/');
    assert.equal(await focused(page), 'query');
    await page.goBack();
    await page.locator('aside a').first().press('Enter');
    await shows(page, '1 result');
  }));

test('hostile text, ids and queries stay text', () =>
  withPage(`${address}?q=${encodeURIComponent(`trap ${HOSTILE.replaceAll('"', '')}`)}`, async (page) => {
    await shows(page, '2 results');
    assert.equal(await page.locator('.hit').first().textContent(), HOSTILE);
    await page.locator('.hit').first().click();
    assert.equal(await page.locator('.text').textContent(), documents[14].text);
    await page.goto(`${address}?doc=${encodeURIComponent(HOSTILE)}`);
    await shows(page, /whole number.*<img src=x/);
  }));

test('a slow answer does not replace a later one, and a lost server is reported', () =>
  withPage(address, async (page) => {
    await page.getByText('16 documents').waitFor();
    const held = [];
    await page.route(/api\/search\?q=wheel&/, (route) => held.push(route));
    await Promise.all([page.waitForRequest(/q=wheel&/), page.getByLabel('Query').fill('wheel')]);
    await page.getByLabel('Query').fill('sluice');
    await shows(page, '1 result');
    await held[0].continue();
    await page.waitForTimeout(200);
    assert.equal(await page.locator('.hit').count(), 1);
    await page.route(/api/, (route) => route.abort());
    await page.getByLabel('Query').fill('trap');
    await shows(page, 'the server does not answer');
  }));

for (const phone of PHONES) {
  test(`every view fits a narrow screen, in ${phone.colorScheme}`, async () => {
    for (const [place, part] of [
      ['', '.tips'],
      ['?q=trap', '.hits'],
      ['?doc=14', '.text'],
    ]) {
      const check = async (page) => {
        await page.locator(part).waitFor();
        await assertFitsAndReads(page, phone.colorScheme === 'dark');
      };
      await withPage(address + place, check, phone);
    }
  });
}
