// The sessions in a web log, as address, start, end and pages seen. Half an hour of silence ends one.
//   millrace run examples/sessions.ts data/visits.csv
import { table } from 'millrace';

export default table<{ address: string; time: number }>({ types: { time: 'number' } })
  .groupBy((visit) => visit.address, { sortBy: (visit) => visit.time })
  .flatMap(function* ([address, visits]) {
    let [start, end, pages] = [0, 0, 0];
    for (const { time } of visits) {
      if (pages > 0 && time - end > 30 * 60) {
        yield [address, start, end, pages];
        pages = 0;
      }
      if (pages++ === 0) start = time;
      end = time;
    }
    yield [address, start, end, pages];
  });
