// The step that gives a result one order for any splits and reducers, unless the job has put it in order itself.
import { copyBytes, findByte, LF, Span, TAB } from '../../lib/bytes/span.ts';
import { KIB } from '../../lib/units.ts';
import type { Gathering, Step, Writer } from './graph.ts';
import { appendPlainList, END_BYTE, naturalOrderOf } from './keys.ts';
import { IN_RANGES } from './order.ts';
import { lineWriter, resultLine } from './writers.ts';

/** A line ends in one of these, since Hadoop drops a last TAB. A list of plain strings is printed from its key. */
const [AS_GIVEN, FROM_KEY] = ['.', '='.charCodeAt(0)];
const GATHERED_BYTES = 32 * KIB;

function resultWriter(step: Step): Writer {
  const general = lineWriter(step, (item, running) => {
    const line = resultLine(item, running);
    return `${naturalOrderOf(item)}\t${line}${AS_GIVEN}`;
  });
  return (running) => {
    const others = general(running);
    if (running.printsJson) return others;
    const lines = new Span(2 * GATHERED_BYTES);
    let lineCount = 0;
    function end(): void {
      if (lineCount > 0) running.out.verbatim(lines.content(), lineCount);
      lines.clear();
      lineCount = 0;
    }
    return {
      push(item) {
        if (!appendPlainList(item, lines)) return others.push(item);
        lines.reserve(3);
        lines.bytes[lines.end++] = TAB;
        lines.bytes[lines.end++] = FROM_KEY;
        lines.bytes[lines.end++] = LF;
        lineCount++;
        if (lines.end > GATHERED_BYTES) end();
      },
      end,
    };
  };
}

/** Replaces the content of `printed`, and returns its count of lines. */
function print(sorted: Span, printed: Span): number {
  printed.clear();
  printed.reserve(sorted.length);
  const { bytes } = sorted;
  const target = printed.bytes;
  let written = 0;
  let lineCount = 0;
  for (let start = sorted.start; start < sorted.end; lineCount++) {
    const keyEnd = findByte(sorted, TAB, start, sorted.end);
    const isFromKey = bytes[keyEnd + 1] === FROM_KEY && bytes[keyEnd + 2] === LF;
    const end = isFromKey ? keyEnd + 2 : findByte(sorted, LF, keyEnd, sorted.end);
    if (isFromKey) {
      // The list, and each string in it, has a byte before it and a byte after it.
      for (let at = start + 2; at < keyEnd - 2; at++) {
        const byte = bytes[at];
        target[written++] = byte === END_BYTE ? TAB : byte;
        if (byte === END_BYTE) at++;
      }
    } else written = copyBytes(sorted, keyEnd + 1, end - 1, printed, written);
    target[written++] = LF;
    start = end + 1;
  }
  printed.end = written;
  return lineCount;
}

export function orderingResult(step: Step): Gathering {
  return {
    writers: [resultWriter(step)],
    shuffle: IN_RANGES,
    isOrdered: true,
    read(_, { out }) {
      const printed = new Span();
      function take(sorted: Span): boolean {
        const lineCount = print(sorted, printed);
        out.verbatim(printed.content(), lineCount);
        return true;
      }
      return (records) => {
        for (let sorted = records.nextLines(); sorted; sorted = records.nextLines()) take(sorted);
        records.offerWholeKeys(take);
      };
    },
  };
}
