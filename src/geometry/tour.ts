// A short way through some points: always on to the nearest, and then crossings undone.
import Flatbush from 'flatbush';
import { distance, type Point } from './ring.js';

const NEIGHBOURS = 8;
const MOST_ROUNDS = 10;

function indexOf(points: Point[]): Flatbush {
  const index = new Flatbush(points.length);
  for (const [x, y] of points) index.add(x, y, x, y);
  index.finish();
  return index;
}

function nearestFirst(points: Point[]): number[] {
  const order = [0];
  let left = [...points.keys()].slice(1);
  // A new index for each half keeps the search from wading through visited points.
  while (left.length > 0) {
    const index = indexOf(left.map((i) => points[i]));
    const visited = new Uint8Array(left.length);
    for (let count = Math.max(left.length >> 1, Math.min(left.length, 16)); count > 0; count--) {
      const [next] = index.neighbors(...points[order[order.length - 1]], 1, Infinity, (k) => !visited[k]);
      visited[next] = 1;
      order.push(left[next]);
    }
    left = left.filter((_, k) => !visited[k]);
  }
  return order;
}

/** 2-opt on a path whose first point is fixed and whose end is free. */
function untangle(order: number[], points: Point[]): void {
  const index = indexOf(points);
  const neighbours = points.map((point) => index.neighbors(...point, NEIGHBOURS + 1));
  const place = new Int32Array(order.length);
  for (const [i, point] of order.entries()) place[point] = i;
  const gap = (i: number, j: number): number => (j < order.length ? distance(points[order[i]], points[order[j]]) : 0);
  /** Reverses what lies after `i`, up to `j`, if that is shorter. */
  const tryReversing = (i: number, j: number): boolean => {
    if (i < 0 || j - i < 2 || gap(i, j) + gap(i + 1, j + 1) >= 0.999999 * (gap(i, i + 1) + gap(j, j + 1))) return false;
    for (let [a, b] = [i + 1, j]; a < b; a++, b--) {
      [order[a], order[b]] = [order[b], order[a]];
      [place[order[a]], place[order[b]]] = [a, b];
    }
    return true;
  };
  for (let round = 0, improved = true; improved && round < MOST_ROUNDS; round++) {
    improved = false;
    for (const [a, near] of neighbours.entries()) {
      for (const b of near) {
        const [i, j] = [Math.min(place[a], place[b]), Math.max(place[a], place[b])];
        if (tryReversing(i, j) || tryReversing(i - 1, j - 1)) improved = true;
      }
      if (tryReversing(place[a], order.length - 1)) improved = true;
    }
  }
}

/** The items in an order that keeps the way from `start` short. */
export function toured<T>(items: T[], pointOf: (item: T) => Point, start: Point): T[] {
  if (items.length < 2) return items;
  const points = [start, ...items.map(pointOf)];
  const order = nearestFirst(points);
  untangle(order, points);
  return order.slice(1).map((i) => items[i - 1]);
}
