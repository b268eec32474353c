// How many roads it takes from Millbrook to each place that can be reached.
//   millrace run examples/breadth-first.ts data/roads.csv
import { from, table } from 'millrace';

const roads = table<{ from: string; to: string }>();

export default from([{ place: 'Millbrook', steps: 0 }]).iterate((reached) =>
  roads
    .join(
      reached,
      (road) => road.from,
      ({ place }) => place,
    )
    .map(([road, { steps }]) => ({ place: road.to, steps: steps + 1 }))
    .union(reached)
    .groupBy(({ place }) => place, { sortBy: ({ steps }) => steps })
    .map(([, [shortest]]) => shortest),
);
