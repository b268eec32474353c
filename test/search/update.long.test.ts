import assert from 'node:assert/strict';
import { cpSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Holder } from '../../engine/holder.ts';
import { Index } from '../../search/store/reader.ts';
import { assertRefused, millrace, output, ROOT, scratch, succeeded } from '../support/command.ts';
import { contentsOf } from '../support/index-contents.ts';
import { randomSource, randomText } from '../support/random.ts';

const random = randomSource(1);
const FORMAT_1 = join(ROOT, 'test/search/format-1');

/** Builds an index of these files, and gives the means to change both. */
function project(files, build) {
  const cwd = scratch(files);
  const index = (args, options) => millrace(`index ${args}`, { cwd, ...options });
  if (build) succeeded(index(`${build} -o index`));
  return {
    cwd,
    index,
    write: (name, text) => writeFileSync(join(cwd, name), text),
    change: (args, options) => succeeded(index(`${args} -o index`, options)).stderr,
    documents: () => contentsOf(join(cwd, 'index')).documents.map(({ id, text }) => `${id}=${text}`),
    assertAsBuilt(args = build) {
      succeeded(index(`${args} -o fresh --overwrite`));
      assert.deepEqual(contentsOf(join(cwd, 'index')), contentsOf(join(cwd, 'fresh')));
    },
  };
}

const records = (...list) => list.map(([id, text]) => `${JSON.stringify({ id, text })}\n`).join('');

test('after each update the index holds what a build would, and its segments are merged', () => {
  const page = () => `# All ${randomText(random, 2)}\n\nall the ${randomText(random, 20)}`;
  const names = Array.from({ length: 300 }, (_, at) => `in/${at}.md`);
  const files = Object.fromEntries(names.map((name) => [name, page()]));
  const { cwd, write, change, assertAsBuilt } = project(files, 'in --language en --stem');
  const earlier = new Index(join(cwd, 'index'));
  let messages = '';
  for (let round = 0; round < 4; round++) {
    write(names[round * 7], page());
    write(`in/${round}é.md`, page());
    for (const name of names.splice(-(round === 1 ? 20 : 1))) rmSync(join(cwd, name));
    messages += change('in --update');
    if (round % 2) assertAsBuilt();
  }
  assert.equal(messages.match(/read 2 of \d+ files/g).length, 4);
  assert.match(messages, /merging 4 segments/);
  assert.equal(new Index(join(cwd, 'index')).segments.length, 2);
  assert.equal([...earlier.text(0)].join(''), files['in/0.md']);
  const hits = (folder) => output(['search', folder, 'all "all the"', '--top', '500'], { cwd });
  assert.equal(hits('index'), hits('fresh'));
  assert.match(change('in --update --stem'), /index is up to date/);
});

test('a change that keeps the size and the time is seen, and an index inside its input is no input', () => {
  const { cwd, write, change, documents } = project({ a: 'one', b: 'two' });
  utimesSync(join(cwd, 'a'), 1e9, 1e9);
  change('. --update');
  write('a', 'six');
  utimesSync(join(cwd, 'a'), 1e9, 1e9);
  assert.match(change('. --update'), /read 1 of 2 files/);
  assert.deepEqual(documents(), ['a=six', 'b=two']);
  for (const name of ['a', 'b']) rmSync(join(cwd, name));
  change('. --update');
  assert.deepEqual(documents(), []);
});

test('numbered ids and the kind of document follow the input', () => {
  const { change, assertAsBuilt, documents } = project({ b: 'one\n\ntwo', a: 'six' }, 'b --docs lines');
  change('a b --update');
  assertAsBuilt('a b --docs lines');
  const other = project({ b: 'one\n\ntwo', a: 'six' }, 'b');
  other.change('a --add');
  assert.deepEqual(other.documents(), documents());
  other.change('b --update');
  assert.match(other.change('a b --update'), /reading all of the input/);
  assert.deepEqual(other.documents(), ['a=six', 'b=one\n\ntwo']);
});

test('an id in two files is refused or skipped as in a build', () => {
  const files = { 'in/a.jsonl': records(['x', 'one']), 'in/b.jsonl': records(['y', 'two'], ['z', 'six']) };
  const { index, write, change, documents } = project(files, 'in');
  write('in/a.jsonl', records(['y', 'ten']));
  assertRefused(index('in -o index --update'), /b\.jsonl, line 1: the id "y" was already used in an earlier file/);
  assert.deepEqual(documents(), ['x=one', 'y=two', 'z=six']);
  change('in --update --skip-bad-records');
  assert.deepEqual(documents(), ['y=ten', 'z=six']);
  write('in/a.jsonl', records(['w', 'ten']));
  change('in --update');
  assert.deepEqual(documents(), ['w=ten', 'y=two', 'z=six']);
});

test('--add replaces by id and removes nothing', () => {
  const { change, assertAsBuilt, documents } = project(
    {
      'a.jsonl': records(['x', 'one two'], ['y', 'two'], ['z', 'six']),
      'b.csv': 'id,text\ny,ten one\nw,six\n',
      'all.jsonl': records(['x', 'one two'], ['z', 'six'], ['y', 'ten one'], ['w', 'six']),
    },
    'a.jsonl',
  );
  change('b.csv --add');
  assertAsBuilt('all.jsonl');
  change('a.jsonl --update');
  assert.deepEqual(documents(), ['x=one two', 'y=two', 'z=six']);

  const folder = project({ 'in/sub/a': 'one', 'in/z': 'two' }, 'in');
  folder.write('in/sub/a', 'six\nten');
  folder.change('in/sub/a --add');
  assert.deepEqual(folder.documents(), ['sub/a=six\nten', 'z=two']);
});

test('titles come from a field, or from a page', () => {
  const titles = (files, args) =>
    contentsOf(join(project(files, args).cwd, 'index')).documents.map(({ title }) => title);
  const pages = { 'in/a.html': '<title>The Mill</title><p>one', 'in/b.md': '# The *Race*\ntwo', 'in/c.txt': '# six' };
  assert.deepEqual(titles(pages, 'in'), ['The Mill', 'The Race', '']);
  const rows = '{"id":1,"text":"one","head":" A\\nwheel "}\n{"id":2,"text":"two"}\n';
  assert.deepEqual(titles({ 'a.jsonl': rows }, 'a.jsonl --title-field head'), ['A wheel', '']);
  const { index } = project({ 'a.csv': 'id,text\n1,one\n', 'a.txt': 'one', 'a.jsonl': rows });
  assert.match(index('a.jsonl --title-field hed -o other').stderr, /warning: none of the first records has .*"hed"/);
  assertRefused(index('a.csv --title-field head -o index'), /no column is called "head".*--title-field/);
  assertRefused(index('a.txt --title-field head -o index'), /--title-field needs records/);
});

test('--upgrade keeps all of a format 1 index, with its word rules', () => {
  const { cwd, index, write, change, documents } = project({});
  const folder = join(cwd, 'index');
  cpSync(FORMAT_1, folder, { recursive: true });
  succeeded(index('--upgrade index'));
  const withoutPositions = ({ keys, ...rest }) => ({
    ...rest,
    keys: keys.filter(({ key }) => key[0] !== ' ').map(({ occurrences, ...others }) => others),
  });
  assert.deepEqual(withoutPositions(contentsOf(folder)), withoutPositions(contentsOf(FORMAT_1)));
  assert.ok(new Index(folder).hasPositions && !readdirSync(folder).includes('texts'));
  write('new.txt', 'one\ntwo');
  change('new.txt --add');
  assert.equal(documents().at(-1), 'new.txt=one\ntwo');
  assert.deepEqual(new Index(folder).manifest.analyzer, new Index(FORMAT_1).manifest.analyzer);
});

test('other word options, a second update at once, and a folder that is no index are refused', () => {
  const { cwd, index } = project({ 'in/a': 'one', stop: 'one' }, 'in --stem');
  assertRefused(index('in -o index --update --keep-case'), /built with --stem, and without --keep-case.*--overwrite/);
  assertRefused(index('in -o index --add --stopwords stop'), /without these --stopwords/);
  assertRefused(index('in -o index --add --update'), /not both/);
  assertRefused(index('stop -o in --update'), /in is not an index/);
  new Holder(join(cwd, 'index')).claim();
  assertRefused(index('in -o index --update'), /cannot change index: another job, process \d+, is writing it/);
});

test('killed at any step in the folder, an update leaves the old index or the new one, and the next one tidies up', () => {
  const { cwd, index, write, change } = project({ 'in/a': 'one', 'in/b': 'two' }, 'in');
  const folder = join(cwd, 'index');
  cpSync(folder, join(cwd, 'old'), { recursive: true });
  write('in/b', 'six');
  const before = contentsOf(folder);
  change('in --update');
  const [after, names] = [contentsOf(folder), readdirSync(folder)];
  write(
    'kill.cjs',
    `const fs = require('fs');
    let left = Number(process.env.STEP);
    for (const name of ['linkSync', 'writeFileSync', 'renameSync', 'rmSync']) {
      const call = fs[name];
      fs[name] = (...args) => (/(^|\\/)index\\//.test(args.slice(0, 2).join('/')) && left-- === 0 ? process.kill(process.pid, 9) : call(...args));
    }`,
  );
  const seen = [];
  for (const step of [1, 4, 5, 6, 7, 8]) {
    rmSync(folder, { recursive: true });
    cpSync(join(cwd, 'old'), folder, { recursive: true });
    const env = { STEP: step, NODE_OPTIONS: '--require ./kill.cjs', TMPDIR: scratch() };
    assert.equal(index('in -o index --update', { env }).code, null);
    const contents = contentsOf(folder);
    seen.push(contents.documents[1].text);
    assert.deepEqual(contents, seen.at(-1) === 'two' ? before : after);
    if (step % 3 === 0 || step === 8) {
      change('in --update');
      assert.deepEqual([contentsOf(folder), readdirSync(folder)], [after, names]);
    }
  }
  assert.deepEqual(seen, ['two', 'two', 'two', 'two', 'six', 'six']);
});
