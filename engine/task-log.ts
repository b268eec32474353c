import { excerpt } from '../lib/errors.ts';
import { PERCENT_STATUS } from '../lib/task/reporter.ts';
import { addCounter, type Counters, type Observer } from './events.ts';

/** After `reporter:`, and before the number of the record on which a user's function failed or hung. */
export const RECORD_REPORT = 'millrace-record:';

const PERCENT_REPORT = `status:${PERCENT_STATUS}`;

const TAIL_LINES = 20;
const LONGEST_TAIL_LINE = 1000;

/** Reads one task's stderr: counters, status, our programs' messages, and anything else for a failure's report. */
export class TaskLog {
  readonly counters: Counters = new Map();
  readonly tail: string[] = [];
  /** What one of our programs gave as the cause of its failure. */
  error: string | undefined;
  /** Which of the task's records that was about. */
  record: string | undefined;
  /** How much of its work the task has done, if it says so itself. */
  share: number | undefined;
  onShare = (): void => {};

  constructor(
    private readonly observer: Pick<Observer, 'status' | 'warn' | 'note'>,
    /** For other people's programs: what starts a `reporter:` line, and who wants their other lines. */
    private readonly foreign: { prefix?: string; onText?(line: string): void } = {},
  ) {}

  add(line: string): void {
    const { prefix = 'reporter:', onText } = this.foreign;
    const message = /^(?:[\w.-]+-(?:mapper|reducer|worker)|job): (error|warning|note): (.*)/s.exec(line);
    if (line.startsWith(prefix)) this.report(line.slice(prefix.length));
    else if (message?.[1] === 'warning') this.observer.warn(message[2]);
    else if (message?.[1] === 'note') this.observer.note(message[2]);
    else if (line.trim() !== '') {
      this.error = message?.[2] ?? this.error;
      if (!message) onText?.(line);
      this.tail.push(line.length > LONGEST_TAIL_LINE ? `${line.slice(0, LONGEST_TAIL_LINE)}…` : line);
      if (this.tail.length > TAIL_LINES) this.tail.shift();
    }
  }

  private report(text: string): void {
    const counter = /^counter:\s*([^,]*),([^,]*),([-+]?\d{1,19}),*\s*$/.exec(text);
    if (counter) addCounter(this.counters, `${cut(counter[1], 128)},${cut(counter[2], 64)}`, Number(counter[3]));
    else if (text.startsWith(RECORD_REPORT)) this.record = text.slice(RECORD_REPORT.length);
    else if (text.startsWith(PERCENT_REPORT)) {
      this.share = Number(text.slice(PERCENT_REPORT.length)) / 100 || 0;
      this.onShare();
    } else if (text.startsWith('status:')) this.observer.status(text.slice('status:'.length).trim().slice(0, 512));
    else
      this.observer.warn(
        `a task reported ${excerpt(text)}, which is neither counter:GROUP,NAME,AMOUNT nor status:TEXT`,
      );
  }
}

/** As Hadoop shortens the names of counters. */
function cut(name: string, longest: number): string {
  return name.length > longest ? name.slice(0, longest - 1) : name;
}
