// What both kinds of users' jobs give their functions: the values of --param, and counters.
import { flag, repeated } from '../../lib/options.ts';
import { type Reporter, USER_COUNTER_GROUP } from '../../lib/task/reporter.ts';

export const paramOption = { param: repeated('NAME=VALUE', "A value for the job's tasks; may be repeated") };

export const jsonOption = { json: flag("Print each of a chain's items as a line of JSON") };

export function paramsOf(settings: string[] = []): Record<string, string> {
  return Object.fromEntries(settings.map((setting) => setting.split(/=(.*)/s)));
}

export function counterOf(reporter: Reporter): (counter: string, amount?: number) => void {
  return (counter, amount = 1) => {
    if (/[,\r\n]/.test(counter) || !Number.isSafeInteger(amount))
      throw new Error('count takes a name without a comma, and a whole number');
    reporter.count(counter, amount, USER_COUNTER_GROUP);
  };
}

export function paramArguments(params: Record<string, unknown> = {}): string[] {
  return Object.entries(params).map(([name, value]) => `--param=${name}=${value}`);
}
