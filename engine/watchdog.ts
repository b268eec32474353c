import { execa } from 'execa';

/** Each line names the groups that are alive. When its input ends, so has the runner, however that came about. */
const SCRIPT = 'while read -r line; do groups=$line; done; for group in $groups; do kill -9 "-$group"; done';

/** Ends process groups if the runner is killed, when the runner itself can do nothing. */
export class Watchdog {
  private readonly groups = new Set<number>();
  private shell: ReturnType<typeof start> | undefined;

  watch(group: number | undefined): void {
    if (group === undefined) return;
    this.groups.add(group);
    this.tell();
  }

  forget(group: number | undefined): void {
    if (group !== undefined && this.groups.delete(group)) this.tell();
  }

  private tell(): void {
    this.shell ??= start(SCRIPT);
    this.shell.stdin.write(`${[...this.groups].join(' ')}\n`);
    if (this.groups.size > 0) return;
    this.shell.stdin.end();
    this.shell = undefined;
  }
}

function start(script: string, args: string[] = []) {
  return execa('/bin/sh', ['-c', script, ...args], {
    detached: true,
    stdout: 'ignore',
    stderr: 'ignore',
    reject: false,
    env: { groups: '' },
  });
}

/** Runs a command if the runner is killed before it has called the function that this returns. */
export function uponDeath(words: string[]): () => void {
  const shell = start('read -r line || exec "$@"', ['millrace', ...words]);
  return () => shell.stdin.end('\n');
}
