import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expandArchives } from '../../engine/archives.ts';
import { HiddenFiles } from '../../engine/hidden-files.ts';
import { findInputs } from '../../engine/inputs.ts';
import { Workspace } from '../../engine/workspace.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { DIST, run, scratch, succeeded } from './command.ts';

process.env.millrace_reader_folder = DIST;

const temp = scratch();

/** What a job would be given for these inputs: each file's id and text, and what the user is told. */
export async function located(cwd, names, readsHidden = false) {
  const workspace = new Workspace(temp);
  const hidden = new HiddenFiles(readsHidden);
  const warnings = [];
  const warn = (message) => warnings.push(message.replaceAll(`${cwd}/`, ''));
  try {
    const words = names.map((name) => join(cwd, name));
    const found = await findInputs(words, warn, undefined, hidden);
    const { files } = await expandArchives(found, { workspace, hidden, warn, open: (file) => localPiece({ file }) });
    const texts = files.map(({ id, path, location }) => [id, readFileSync(location ?? path, 'utf8')]);
    return { texts, warnings, note: hidden.note?.replaceAll(`${cwd}/`, '') };
  } finally {
    await workspace.close();
  }
}

/** Runs Python with `zipped(name, members)` and `tarred(name, members)`. A member is a name and its content. */
export function python(cwd, script) {
  const prelude = `
import io, struct, tarfile, zipfile, zlib
def zipped(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, 'w', method) as archive:
        for name, content in members: archive.writestr(name, content)
def tarred(path, members, **options):
    with tarfile.open(path, 'w', **options) as archive:
        for name, content in members:
            info = tarfile.TarInfo(name)
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
def patch(path, old, new):
    content = open(path, 'rb').read()
    assert old in content
    open(path, 'wb').write(content.replace(old, new))
`;
  succeeded(run('python3', ['-W', 'ignore', '-c', prelude + script], { cwd }));
}
