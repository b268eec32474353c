// A printed script unpacks archives anew, as the command's own copies of their members are gone by then.
import { basename, resolve } from 'node:path';
import type { SourceFile } from '../inputs.ts';
import { bundlePath } from '../invocations.ts';
import { inWork } from './parts.ts';
import { quote } from './quote.ts';

/** Where a member lies in the script's own folder. Undefined for any other file. */
export function unpackedName({ archive, location }: SourceFile): string | undefined {
  return archive && `${archive.folderName}/${basename(location as string)}`;
}

/** `fetch` gives a command that prints a remote file. */
export function unpackLines(files: SourceFile[], programFolder: string, fetch?: (uri: string) => string): string[] {
  const archives = new Set(files.flatMap(({ archive }) => archive ?? []));
  const unpacker = quote(bundlePath('archive-unpacker', programFolder));
  return [...archives].flatMap(({ file: { path, isRemote }, folderName, readsHidden, digest }) => {
    const source = isRemote ? inWork(`${folderName}-${basename(path).slice(-40)}`) : quote(resolve(path));
    return [
      ...(isRemote && fetch ? [`${fetch(path)} > ${source}`] : []),
      `${unpacker} ${readsHidden ? '--hidden ' : ''}--digest ${digest} ${source} ${inWork(folderName)}`,
    ];
  });
}
