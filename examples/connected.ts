// Labels each place with the least name in its connected component. Each round passes the labels along the roads.
//   millrace run examples/connected.ts data/roads.csv
import { table } from 'millrace';

const roads = table().flatMap(({ from, to }) => [
  { place: from, neighbour: to },
  { place: to, neighbour: from },
]);
const placeOf = ({ place }: { place: string }) => place;

export default roads
  .map(({ place }) => ({ place, label: place }))
  .distinct()
  .iterate((labels) =>
    roads
      .join(labels, placeOf, placeOf)
      .map(([{ neighbour }, { label }]) => ({ place: neighbour, label }))
      .union(labels)
      .groupBy(placeOf, { sortBy: ({ label }) => label })
      .map(([, [least]]) => least),
  );
