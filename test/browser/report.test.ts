import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { assertFitsAndReads, HOSTILE, PHONES, withPage } from '../support/browser.ts';
import { millrace, scratch } from '../support/command.ts';

const cwd = scratch({
  'documents.jsonl': [HOSTILE, 'b'].map((id) => JSON.stringify({ id, text: `${id} common` })).join('\n'),
  table: `${HOSTILE}\tb\n${HOSTILE}\tc\nb\t${HOSTILE}\n`,
  skewed: [...Array(300).fill(HOSTILE), 'a', 'b', 'c'].join('\n'),
  'fail.sh': `cat table >&2; exit 3`,
});

function reportOf(name, args, code = 0) {
  const result = millrace([...args, '--report', `${name}.html`], { cwd });
  assert.equal(result.code, code, result.stderr);
  return pathToFileURL(join(cwd, `${name}.html`)).href;
}

const part = (page, heading) =>
  page.locator('section', { has: page.getByRole('heading', { name: heading, exact: true }) });

const REPORTS = {
  wordcount: [['wordcount', 'table', '--tokens', 'whitespace'], 'Top words', '<img'],
  tfidf: [['tfidf', 'documents.jsonl'], 'Top terms by document', HOSTILE],
  pagerank: [['pagerank', 'table', '--plan', 'iterate', '--iterations', '4'], 'Top nodes', 'Convergence'],
  rules: [['rules', 'table', '--min-count', '1'], 'Rules', HOSTILE],
  streaming: [
    ['streaming', '-input', 'skewed', '-mapper', 'cat', '-numReduceTasks', '3', '-output', 'out'],
    'First lines',
    HOSTILE,
  ],
};

for (const [name, [args, heading, text]] of Object.entries(REPORTS)) {
  test(`the report of ${name} shows its result and its run, with hostile text as text`, async () => {
    const url = reportOf(name, args);
    await withPage(url, async (page) => {
      assert.ok((await part(page, heading).textContent()).includes(text));
      assert.match(await part(page, 'Stages').innerText(), /map\s+\d+ tasks?.*\d+ records.*reduce/s);
      assert.ok((await part(page, 'Timeline').locator('.span.map').first().boundingBox()).width > 0);
      assert.match(await part(page, 'Partitions').innerText(), /Heaviest keys/);
      assert.equal(await page.locator('script').count(), 0);
      if (name !== 'streaming') return;
      assert.equal(await page.locator('.key').first().textContent(), HOSTILE);
      assert.match(await page.locator('.skewed').innerText(), /largest is [23]\.\d+× the mean/);
      assert.match(await part(page, 'Counters').innerText(), /Map input records\s+303/);
    });
    for (const phone of PHONES)
      await withPage(url, (page) => assertFitsAndReads(page, phone.colorScheme === 'dark'), phone);
  });
}

test("a failed job's report has the cause and each attempt", () =>
  withPage(
    reportOf('failed', ['streaming', '-input', 'table', '-mapper', 'sh fail.sh', '-output', 'never'], 1),
    async (page) => {
      assert.match(await page.title(), /failed/);
      const cause = await part(page, 'Cause').textContent();
      assert.ok(cause.includes('exited with code 3') && cause.includes(HOSTILE));
      assert.equal(await page.locator('.span.failed').count(), 4);
    },
  ));
