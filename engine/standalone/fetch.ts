// Reads files from inside a task, for what Hadoop's own input formats cannot deliver with a file's name.
import { readFile } from '../../lib/bytes/files.ts';
import { causeOf } from '../../lib/errors.ts';
import { literalPath, smallJvm, splitUri } from '../../lib/hadoop-words.ts';

/** Keeps a command line well under the system's limit. */
const MOST_FILES_IN_CALL = 1000;

/** The bytes of these files, one after another. */
export async function* fetchFiles(uris: string[]): AsyncGenerator<Buffer> {
  const isLocal = (uri: string) => splitUri(uri).scheme === 'file';
  for (let from = 0, to = 1; from < uris.length; from = to++) {
    if (isLocal(uris[from])) yield* readFile(splitUri(uris[from]).path);
    else {
      while (to < uris.length && to - from < MOST_FILES_IN_CALL && !isLocal(uris[to])) to++;
      yield* cat(uris.slice(from, to));
    }
  }
}

/** A container has Hadoop's jars and settings on its class path, but often no `hadoop` command. */
function fsCommand(): string[] {
  const { JAVA_HOME, CLASSPATH } = process.env;
  if (!CLASSPATH) return ['hadoop', 'fs'];
  const java = JAVA_HOME ? `${JAVA_HOME}/bin/java` : 'java';
  return [java, ...smallJvm(96), '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', 'org.apache.hadoop.fs.FsShell'];
}

async function* cat(uris: string[]): AsyncGenerator<Buffer> {
  const { spawn } = await import('node:child_process');
  const [file, ...args] = fsCommand();
  // Without Kerberos, containers run as YARN's own user, who may not read the job's files.
  const env = { HADOOP_USER_NAME: process.env.mapreduce_job_user_name, ...process.env, LC_ALL: 'C.UTF-8' };
  const child = spawn(file, [...args, '-cat', ...uris.map(literalPath)], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const failure = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(`cannot start ${file}: ${causeOf(error)}`));
    child.on('exit', (code, signal) => resolve(code === 0 ? undefined : `it ended with ${signal ?? `code ${code}`}`));
  });
  try {
    yield* child.stdout.iterator({ destroyOnReturn: false });
    if (await failure) throw new Error(`cannot read ${uris[0]} with Hadoop's file system client: ${await failure}`);
  } finally {
    child.kill('SIGKILL');
    child.stdout.destroy();
  }
}
