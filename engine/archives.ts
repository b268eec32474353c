// Puts the files that an archive holds in the archive's place among the inputs.
import type { Piece } from '../lib/task/piece.ts';
import type { HiddenFiles } from './hidden-files.ts';
import type { Inputs, SourceFile } from './inputs.ts';
import type { Workspace } from './workspace.ts';

export interface Unpacking {
  workspace: Workspace;
  hidden: HiddenFiles;
  open(file: SourceFile): Piece | undefined;
  warn(message: string): void;
}

export async function expandArchives(inputs: Inputs, _unpacking: Unpacking): Promise<Inputs> {
  return inputs;
}
