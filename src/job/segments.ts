// The edges of some rings under a spatial index, for the checks of outlines and layouts.
import Flatbush from 'flatbush';
import type { Point, Ring } from '../geometry/ring.js';

export interface Segments {
  from: Point[];
  to: Point[];
  index: Flatbush;
}

export function indexSegments(rings: Ring[]): Segments {
  const from = rings.flat();
  const to = rings.flatMap((ring) => ring.map((_, i) => ring[(i + 1) % ring.length]));
  const index = new Flatbush(from.length);
  from.forEach(([x, y], i) => {
    index.add(Math.min(x, to[i][0]), Math.min(y, to[i][1]), Math.max(x, to[i][0]), Math.max(y, to[i][1]));
  });
  index.finish();
  return { from, to, index };
}

/** The segments whose boxes come within `reach` of the box of `a`–`b`. */
export function segmentsNear({ index }: Segments, a: Point, b: Point, reach: number): number[] {
  return index.search(
    Math.min(a[0], b[0]) - reach,
    Math.min(a[1], b[1]) - reach,
    Math.max(a[0], b[0]) + reach,
    Math.max(a[1], b[1]) + reach,
  );
}
