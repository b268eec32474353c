export const EXIT_FAILED = 1;
export const EXIT_BAD_INPUT = 2;
/** Only from a worker to its runner. */
export const EXIT_DISK_FULL = 74;

/** Bad usage or bad input. The message gives the place, the cause and the remedy. */
export class InputError extends Error {
  readonly exitCode = EXIT_BAD_INPUT;
}

/** A fault in text whose file the thrower does not know. The reader of that file adds its name. */
export class BadText extends InputError {}

/** Reads a property, not the class, because every bundle has its own copy of the error classes. */
export function exitCodeOf(error: unknown): number {
  return (error as { exitCode?: number } | undefined)?.exitCode ?? EXIT_FAILED;
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '');
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full; free some space, or point --tmp-dir and -o at a larger disk',
  EFBIG: 'a file has reached the largest size allowed; raise ulimit -f, or point --tmp-dir and -o at another disk',
  EDQUOT: 'the disk quota is used up; free some space, or point --tmp-dir and -o at a larger disk',
};

/** The cause alone, for a message that already names the path. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

export function messageOf(error: unknown): string {
  const path = (error as NodeJS.ErrnoException | undefined)?.path;
  return path === undefined ? causeOf(error) : `${path}: ${causeOf(error)}`;
}

export function unreadable(path: string, error: unknown): InputError {
  return new InputError(`cannot read ${path}: ${causeOf(error)}`, { cause: error });
}

/** Users' text as it may appear in a message: short, quoted, and with no raw control characters. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
