// Measures of plain polygons.

export type Point = [x: number, y: number];
/** A closed loop. The last point joins the first and does not repeat it. */
export type Ring = Point[];

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Positive when `a`, `b`, `c` turn left: twice the triangle's signed area. */
export function cross(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

/** Positive for a counter-clockwise ring. Summed about its first point, so far-off rings stay exact. */
export function signedArea(ring: Ring): number {
  let twice = 0;
  for (let i = 2; i < ring.length; i++) twice += cross(ring[0], ring[i - 1], ring[i]);
  return twice / 2;
}

export function areaWithHoles(outline: Ring, holes: Ring[]): number {
  return holes.reduce((area, hole) => area - Math.abs(signedArea(hole)), Math.abs(signedArea(outline)));
}

export function wound(ring: Ring, direction: 'ccw' | 'cw'): Ring {
  return signedArea(ring) > 0 === (direction === 'ccw') ? ring : ring.toReversed();
}

export function boundsOf(points: Point[]): Box {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const [x, y] of points) {
    if (x < box.minX) box.minX = x;
    if (x > box.maxX) box.maxX = x;
    if (y < box.minY) box.minY = y;
    if (y > box.maxY) box.maxY = y;
  }
  return box;
}

export const lengthOf = (box: Box): number => box.maxX - box.minX;
export const heightOf = (box: Box): number => box.maxY - box.minY;

/** By more than `play`, each way. */
export const boxesOverlap = (a: Box, b: Box, play = 0): boolean =>
  a.minX < b.maxX - play && b.minX < a.maxX - play && a.minY < b.maxY - play && b.minY < a.maxY - play;

export function grownBox(box: Box, by: number): Box {
  return { minX: box.minX - by, minY: box.minY - by, maxX: box.maxX + by, maxY: box.maxY + by };
}

export function cornersOf({ minX, minY, maxX, maxY }: Box): Ring {
  return [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ];
}

/** Drops points that repeat their predecessor, the closing point included. */
export function withoutRepeats(ring: Ring): Ring {
  return ring.filter(([x, y], i) => {
    const next = ring[(i + 1) % ring.length];
    return x !== next[0] || y !== next[1];
  });
}

/** Even-odd test. A point on the boundary may go either way. */
export function ringContains(ring: Ring, [x, y]: Point): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const a = ring[j];
    const b = ring[i];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** Counter-clockwise, without collinear points. */
export function convexHull(points: Point[]): Ring {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const chain = (ordered: Point[]): Point[] => {
    const kept: Point[] = [];
    for (const point of ordered) {
      while (kept.length > 1 && cross(kept[kept.length - 2], kept[kept.length - 1], point) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return chain(sorted).concat(chain(sorted.toReversed()));
}
