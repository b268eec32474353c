// The centres of three clusters. Each round moves every centre to the mean of the points that are nearest to it.
//   millrace run examples/k-means.ts data/points.csv
import { table } from 'millrace';

type Point = { x: number; y: number };
const points = table<Point>({ types: { x: 'number', y: 'number' } });

function nearest([point, centres]: [Point, readonly Point[]]): number {
  const distances = centres.map(({ x, y }) => Math.hypot(x - point.x, y - point.y));
  return distances.indexOf(Math.min(...distances));
}

export default points
  .top(3, ({ x }) => x)
  .iterate((centres) =>
    points
      .withSide(centres)
      .sumBy(nearest, ([{ x, y }]) => [x, y, 1])
      .map(([, [x, y, count]]) => ({ x: x / count, y: y / count })),
  );
