import { addCounter, type Counters, type Observer } from './events.ts';

const TAIL_LINES = 20;
const LONGEST_TAIL_LINE = 1000;

/** Reads one task's stderr: counters, status, our programs' messages, and anything else for a failure's report. */
export class TaskLog {
  readonly counters: Counters = new Map();
  readonly tail: string[] = [];
  /** What one of our programs gave as the cause of its failure. */
  error: string | undefined;

  constructor(private readonly observer: Pick<Observer, 'status' | 'warn' | 'note'>) {}

  add(line: string): void {
    const counter = /^reporter:counter:\s*([^,]*,[^,]*),([-+]?\d+),*\s*$/.exec(line);
    const message = /^[\w.-]+-(?:mapper|reducer|worker): (error|warning|note): (.*)/s.exec(line);
    if (counter) addCounter(this.counters, counter[1], Number(counter[2]));
    else if (line.startsWith('reporter:status:')) this.observer.status(line.slice('reporter:status:'.length).trim());
    else if (message?.[1] === 'warning') this.observer.warn(message[2]);
    else if (message?.[1] === 'note') this.observer.note(message[2]);
    else if (line.trim() !== '') {
      this.error = message?.[2] ?? this.error;
      this.tail.push(line.length > LONGEST_TAIL_LINE ? `${line.slice(0, LONGEST_TAIL_LINE)}…` : line);
      if (this.tail.length > TAIL_LINES) this.tail.shift();
    }
  }
}
