import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Allowance } from '../../formats/input/archive.ts';
import { located, python } from '../support/archives.ts';
import { assertRefused, MILLRACE, millrace, output, run, scratch, shell, succeeded } from '../support/command.ts';

const LONG = `${'deep/'.repeat(25)}${'n'.repeat(110)}.txt`;
const cwd = scratch({
  't/a.txt': 'river a\n'.repeat(20_000),
  't/b.txt': 'river b\n'.repeat(200_000),
  't/b/été 日本.txt': 'mill',
  't/empty': '',
  't/_draft.txt': 'draft',
  't/_SUCCESS': '',
  [`t/${LONG}`]: 'far',
});
const sh = (script, folder = cwd) => succeeded(shell(script, { cwd: folder }));
sh('tar czf t.tar.gz t; zip -qr t.zip t');
const textsOf = async (...args) => (await located(...args)).texts;
const refuses = (folder, name, message) => assert.rejects(located(folder, [name]), { exitCode: 2, message });

const WRITERS = {
  'gnu.tar': 'tar cf gnu.tar --format=gnu t',
  'pax.tgz': 'tar czf pax.tgz --format=pax ./t',
  'inside.tar': 'tar cf inside.tar -C t .',
  'no suffix': 'tar czf "no suffix" t',
  'wide.zip': 'zip -qr -fz wide.zip t',
  'streamed.zip': 'zip -qr - t | cat > streamed.zip',
  'stored.dat': 'zip -qr0 stored.dat t',
  'zip.gz': 'gzip < t.zip > zip.gz',
};

for (const [name, command] of Object.entries(WRITERS)) {
  test(`${command} equals the folder`, async () => {
    sh(command);
    for (const readsHidden of [false, true])
      assert.deepEqual(await textsOf(cwd, [name], readsHidden), await textsOf(cwd, ['t'], readsHidden));
  });
}

test('jobs give for an archive what they give for the folder, from standard input too', () => {
  assert.equal(output('wordcount t.tar.gz', { cwd }), 'a\t20000\nb\t200000\nfar\t1\nmill\t1\nriver\t220000\n');
  assert.equal(output('tf -', { input: readFileSync(join(cwd, 't.zip')) }), output('tf t', { cwd }));
  assert.equal(output('sort t.zip --split-size 500K', { cwd }), output('sort t', { cwd }));
});

test('among other inputs, in a folder and in another archive, an archive is a folder of its name', async () => {
  const folder = scratch({ 'in/x.zip.txt': 'beside', 'in/not.zip': 'plain' });
  python(folder, `zipped('in/x.zip', [('t/b', 'b'), ('t/a', 'a')])`);
  sh('tar cf outer.tar in', folder);
  const expected = [
    ['not.zip', 'plain'],
    ['x.zip.txt', 'beside'],
    ['x.zip/t/a', 'a'],
    ['x.zip/t/b', 'b'],
  ];
  for (const names of [['in'], ['in/*'], ['in/x.zip', 'in/not.zip', 'in/x.zip.txt'], ['outer.tar']])
    assert.deepEqual(await textsOf(folder, names), expected);
});

test('names: old encodings, backslashes, ways out, repeats and what macOS adds', async () => {
  const folder = scratch();
  python(
    folder,
    String.raw`
members = [('../../out', b'1'), ('/abs', b'2'), ('twice', b'old'), ('twice', b'new'), ('__MACOSX/._abs', b''), ('.DS_Store', b'')]
zipped('x.zip', members + [('d\\cafX', b'3')])
patch('x.zip', b'cafX', b'caf\x82')
tarred('x.tar', members + [('d/café', b'3')], format=tarfile.USTAR_FORMAT, encoding='latin1')
tarred('prefix.tar', [('p' * 120 + '/q' * 30, b'4'), ('z', b'5')], format=tarfile.USTAR_FORMAT)
tarred('posts.tar', [('_posts/a', b'6')])
zipped('empty.zip', [])
tarred('empty.tar', [])`,
  );
  for (const name of ['x.zip', 'x.tar']) {
    assert.deepEqual(await located(folder, [name]), {
      texts: Object.entries({ abs: '2', 'd/café': '3', out: '1', twice: 'new' }),
      warnings: [`${name} holds twice more than once, and only the last was read`],
      note: undefined,
    });
  }
  assert.equal((await textsOf(folder, ['prefix.tar']))[0][0], 'p'.repeat(120) + '/q'.repeat(30));
  assert.deepEqual(await textsOf(folder, ['posts.tar', 'empty.zip', 'empty.tar']), [['posts.tar/_posts/a', '6']]);
  sh('cat posts.tar prefix.tar > joined.tar', folder);
  assert.equal((await textsOf(folder, ['joined.tar'], true)).length, 3);
});

test('a link inside the archive is its file, and one that leads elsewhere is not followed', async () => {
  const folder = scratch({ 't/a': 'text', secret: 'outside' });
  sh(
    'cd t; mkdir d; ln a hard; ln -s ../chain d/soft; ln -s a chain; ln -s "$PWD/../secret" out; ln -s loop loop',
    folder,
  );
  sh('tar cf x.tar t; zip -qry x.zip t', folder);
  for (const name of ['x.tar', 'x.zip']) {
    const { texts, warnings } = await located(folder, [name]);
    assert.deepEqual(texts, Object.entries({ a: 'text', chain: 'text', 'd/soft': 'text', hard: 'text' }));
    assert.deepEqual(warnings.map((warning) => warning.split(' links to no file')[0]).sort(), [
      `${name}/t/loop`,
      `${name}/t/out`,
    ]);
  }
});

test('what is damaged, cut short or unreadable is refused by name', async () => {
  const folder = scratch({ a: 'some words\n'.repeat(200), b: 'more' });
  sh('zip -q -P word locked.zip a; zip -q0 flipped.zip a; tar cf x.tar a b; gzip -k x.tar', folder);
  sh('head -c 3072 x.tar > between.tar; head -c 2000 x.tar > within.tar; head -c 900 flipped.zip > cut.zip', folder);
  sh('head -c $(($(wc -c < x.tar.gz) - 4)) x.tar.gz > cut.tgz; cat locked.zip flipped.zip > joined.zip', folder);
  python(
    folder,
    String.raw`
patch('flipped.zip', b'words', b'wordz')
open('first.tar', 'wb').write(b'z' + open('x.tar', 'rb').read()[1:])
patch('x.tar', b'b\0\0', b'c\0\0')
zipped('lzma.zip', [('a', 'text')], zipfile.ZIP_LZMA)`,
  );
  await refuses(folder, 'locked.zip', /locked\.zip is encrypted/);
  await refuses(folder, 'lzma.zip', /holds a packed with LZMA/);
  await refuses(folder, 'flipped.zip', /a fails its checksum/);
  for (const name of ['first.tar', 'x.tar']) await refuses(folder, name, /header cannot be read/);
  await refuses(folder, 'joined.zip', /is damaged/);
  for (const name of ['between.tar', 'within.tar', 'cut.zip', 'cut.tgz']) await refuses(folder, name, /cut short/);
});

test('archives may be four deep', async () => {
  const folder = scratch({ '0.zip': 'core' });
  sh('for n in 1 2 3 4 5; do zip -q $n.zip $((n - 1)).zip; done', folder);
  assert.deepEqual(await textsOf(folder, ['4.zip']), [['3.zip/2.zip/1.zip/0.zip', 'core']]);
  await refuses(folder, '5.zip', /5\.zip\/4\.zip\/3\.zip\/2\.zip\/1\.zip lies inside 4 other archives/);
});

test('bombs are refused in little memory, and leave nothing behind', () => {
  const folder = scratch();
  python(
    folder,
    `
info = tarfile.TarInfo('zeros')
info.size = 2 ** 40
open('large.tar', 'wb').write(info.tobuf(tarfile.GNU_FORMAT) + bytes(1024))
for name in 'large', 'lying', 'overlapping':
    with zipfile.ZipFile(name + '.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
        archive.writestr('zeros', bytes(5_000_000))
        if name == 'overlapping': archive.filelist *= 100
        else: archive.filelist[0].file_size = 2 ** 40 if name == 'large' else 10`,
  );
  const cases = {
    'large.tar': /unpacks to more than 1 GiB, and to more than 200 times its size/,
    'large.zip': /unpacks to more than 1 GiB/,
    'lying.zip': /zeros cannot be unpacked/,
    'overlapping.zip': /its members overlap/,
  };
  for (const [name, message] of Object.entries(cases)) {
    const args = ['--max-old-space-size=64', MILLRACE, 'sort', name, '--tmp-dir', 'temp'];
    assertRefused(run(process.execPath, args, { cwd: folder, timeout: 60_000 }), message);
  }
  assert.deepEqual(readdirSync(join(folder, 'temp')), []);
});

test('members and their names are limited', () => {
  const filled = (count, name) => () => {
    const allowance = new Allowance('x.tar', 0);
    for (let added = 0; added < count; added++) allowance.addMember(name);
  };
  filled(1_000_000, 'n'.repeat(100))();
  assert.throws(filled(1_000_001, 'n'), /more than a million members/);
  assert.throws(filled(200, 'n'.repeat(2 ** 20)), /more than 128 MiB of names/);
});

test('the printed script unpacks the archive itself, and notices when it holds other files', () => {
  sh('cp t.tar.gz changing.tgz');
  const job = 'tf changing.tgz t.zip --hidden';
  const script = output(`${job} --explain shell`, { cwd });
  assert.equal(succeeded(shell(script)).stdout, output(job, { cwd }));
  sh('tar czf changing.tgz t/a.txt');
  assertRefused(shell(script), /changing\.tgz holds other files than when this script was printed/);
});

test('-o does not replace the folder that holds the archive', () => {
  sh('mkdir out; cp t.zip out/part-00000');
  assertRefused(millrace('tf out/part-00000 -o out --overwrite', { cwd }), /would remove the input out\/part-00000/);
});

test('a job on an archive is resumed', () => {
  const folder = scratch({
    'job.ts': `import { existsSync } from 'node:fs';
      import { defineMapper, definePipeline } from 'millrace';
      const mapper = defineMapper((line, { emit }) => emit(line));
      const failing = defineMapper((line, { emit }) => {
        if (!existsSync(process.env.MENDED)) process.exit(3);
        emit(line);
      });
      export default definePipeline({ steps: [{ name: 'first', mapper }, { name: 'second', mapper: failing }] });`,
    a: 'mill\n',
  });
  sh('zip -q x.zip a', folder);
  const options = { cwd: folder, env: { MENDED: join(folder, 'mended') } };
  const job = () => millrace('run job.ts x.zip -o out --resume --attempts 1', options);
  assert.match(job().stderr, /--resume goes on from there/);
  writeFileSync(options.env.MENDED, '');
  assert.match(succeeded(job()).stderr, /resuming after 1 finished stage/);
  assert.equal(readFileSync(join(folder, 'out/part-00000'), 'utf8'), 'mill\n');
});
