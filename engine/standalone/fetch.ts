// Reads files from inside a task, for what Hadoop's own input formats cannot deliver with a file's name.
import { HEAD_BYTES } from '../../formats/input/sniff.ts';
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
      yield* print('-cat', uris.slice(from, to));
    }
  }
}

/** What one of Hadoop's own codecs makes of a file. `path` is its name in messages. */
export async function* fetchUnpacked(uri: string, path: string): AsyncGenerator<Buffer> {
  try {
    yield* print('-text', [uri]);
  } catch (error) {
    const advice = 'If Hadoop did not write it, unpack it with the tool that did.';
    throw new Error(`Hadoop cannot unpack ${path}. ${advice} (${causeOf(error)})`);
  }
}

/** A file whose head is at hand. That is all that is usually wanted, so the file is fetched only for more. */
export async function* withHead(head: Buffer, fetch: () => AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield head;
  if (head.length < HEAD_BYTES) return;
  let unwanted = head.length;
  for await (const chunk of fetch()) {
    if (chunk.length > unwanted) yield chunk.subarray(unwanted);
    unwanted = Math.max(0, unwanted - chunk.length);
  }
}

/** A container has Hadoop's jars and settings on its class path, but often no `hadoop` command. */
function fsCommand(): string[] {
  const { JAVA_HOME, CLASSPATH } = process.env;
  if (!CLASSPATH) return ['hadoop', 'fs'];
  const java = JAVA_HOME ? `${JAVA_HOME}/bin/java` : 'java';
  return [java, ...smallJvm(96), '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', 'org.apache.hadoop.fs.FsShell'];
}

async function* print(how: '-cat' | '-text', uris: string[]): AsyncGenerator<Buffer> {
  const { spawn } = await import('node:child_process');
  const [file, ...args] = fsCommand();
  // Without Kerberos, containers run as YARN's own user, who may not read the job's files.
  const env = { HADOOP_USER_NAME: process.env.mapreduce_job_user_name, ...process.env, LC_ALL: 'C.UTF-8' };
  const child = spawn(file, [...args, how, ...uris.map(literalPath)], { env, stdio: ['ignore', 'pipe', 'inherit'] });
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
