// Bridges between loose ends: over a gap, over a holding tab, or where two lines overshoot their corner.
import Flatbush from 'flatbush';
import { reversed } from '../../geometry/curves.js';
import { distanceToSegment } from '../../geometry/flatten.js';
import { boundsOf, cross, distance, heightOf, lengthOf, type Point, signedArea } from '../../geometry/ring.js';
import { type Edge, type Graph, type Mend, straight } from './graph.js';

/** The most that is mended: as a share of the loop's diagonal, and in millimetres. */
const MOST = { gap: [0.025, 3], tab: [0.06, 6], overshoot: [0.1, 25] };
/** A loop that lacks more than this share of its length is a dashed line. */
const MOST_MISSING = 0.15;
/** The cosine of the widest angle between a tab and the lines on either side of it. */
const IN_LINE = 0.9;
const [NEIGHBOURS, TAIL_POINTS] = [4, 60];

export const pathLength = (points: Point[]): number =>
  points.reduce((sum, point, i) => sum + (i > 0 ? distance(points[i - 1], point) : 0), 0);

export function diagonalOf(points: Point[]): number {
  const box = boundsOf(points);
  return Math.hypot(lengthOf(box), heightOf(box));
}

/** The points from a loose end inward, as far as an overshoot may reach. */
function tailOf(graph: Graph, end: number, onward: (half: number) => number | undefined): Point[] {
  const tail: Point[] = [];
  let length = 0;
  for (let half: number | undefined = end; half !== undefined; half = onward(half)) {
    const { points } = graph.edges[half >> 1];
    for (let i = tail.length > 0 ? 1 : 0; i < points.length; i++) {
      const point = points[half & 1 ? points.length - 1 - i : i];
      length += distance(tail.at(-1) ?? point, point);
      if (tail.push(point) >= TAIL_POINTS || length > MOST.overshoot[1]) return tail;
    }
  }
  return tail;
}

/** Where the lines through two segments meet, as a share of each. */
function meeting(a: Point, b: Point, c: Point, d: Point): [number, number] {
  const [atA, atC] = [cross(c, d, a), cross(a, b, c)];
  return [atA / (atA - cross(c, d, b)), atC / (atC - cross(a, b, d))];
}

const between = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];

/** Where two tails cross, or the end of one lies on the other, nearest to their ends. */
function overshoot(one: Point[], other: Point[], slack: number): Mend | undefined {
  let best: Mend | undefined;
  const offer = (meet: Point, size: number): void => {
    if (size <= MOST.overshoot[1] && size < (best?.size ?? Infinity)) best = { kind: 'overshoot', size, meet };
  };
  for (let i = 1, before = 0; i < one.length; before += distance(one[i - 1], one[i]), i++) {
    for (let k = 1, passed = 0; k < other.length; passed += distance(other[k - 1], other[k]), k++) {
      const [a, b, c, d] = [one[i - 1], one[i], other[k - 1], other[k]];
      // The tails of one short run are the same line.
      if (a === d || b === d || b === c) return best;
      if (i === 1 && distanceToSegment(a, c, d) <= slack) offer(a, passed + distance(c, a));
      if (k === 1 && distanceToSegment(c, a, b) <= slack) offer(c, before + distance(a, c));
      if (cross(a, b, c) * cross(a, b, d) >= 0 || cross(c, d, a) * cross(c, d, b) >= 0) continue;
      const meet = between(a, b, meeting(a, b, c, d)[0]);
      offer(meet, Math.max(before + distance(a, meet), passed + distance(c, meet)));
    }
  }
  return best;
}

function gapBetween([a, b]: Point[], [c, d]: Point[], bothStraight: boolean): Mend | undefined {
  const size = distance(a, c);
  const pointsAt = (inner: Point, end: Point, target: Point): boolean =>
    (end[0] - inner[0]) * (target[0] - end[0]) + (end[1] - inner[1]) * (target[1] - end[1]) >=
    IN_LINE * size * distance(inner, end);
  const kind = pointsAt(b, a, c) && pointsAt(d, c, a) ? 'tab' : 'gap';
  if (size > MOST[kind][1]) return undefined;
  if (!bothStraight) return { kind, size };
  // Straight lines that fall short of their corner go on to it.
  const [s, t] = meeting(a, b, c, d);
  const meet = between(a, b, s);
  return s < 1 && t < 1 && Math.max(distance(meet, a), distance(meet, c)) <= 3 * size
    ? { kind, size, meet }
    : { kind, size };
}

export interface Bridge {
  edge: Edge;
  nodes: [number, number];
}

/** Pairs the loose ends, the closest first. Without `gaps`, only overshoots are bridged. */
export function bridgesOf(
  graph: Graph,
  ends: number[],
  onward: (half: number) => number | undefined,
  { slack, gaps }: { slack: number; gaps: boolean },
): Bridge[] {
  if (ends.length < 2) return [];
  const tails = ends.map((end) => tailOf(graph, end, onward));
  const index = new Flatbush(ends.length);
  for (const [[x, y]] of tails) index.add(x, y, x, y);
  index.finish();
  const isStraight = (i: number): boolean => graph.edges[ends[i] >> 1].curve.kind === 'lines';
  const offers: { pair: [number, number]; mend: Mend }[] = [];
  tails.forEach((tail, i) => {
    const isOther = (k: number): boolean => k !== i && !(isStraight(i) && ends[k] === (ends[i] ^ 1));
    for (const k of index.neighbors(...tail[0], NEIGHBOURS, 2 * MOST.overshoot[1], isOther)) {
      const gap = gaps ? gapBetween(tail, tails[k], isStraight(i) && isStraight(k)) : undefined;
      const crossing = overshoot(tail, tails[k], slack);
      const mend = crossing && (!gap || crossing.size <= 10 * gap.size) ? crossing : gap;
      if (mend) offers.push({ pair: [i, k], mend });
    }
  });
  const taken = new Uint8Array(ends.length);
  const bridges: Bridge[] = [];
  for (const { pair, mend } of offers.sort((a, b) => a.mend.size - b.mend.size)) {
    const [i, k] = pair;
    if (taken[i] || taken[k]) continue;
    taken[i] = taken[k] = 1;
    const edge = { ...straight(tails[i][0], tails[k][0], graph.edges[ends[i] >> 1].source), mend };
    bridges.push({ edge, nodes: [graph.nodeAt[ends[i]], graph.nodeAt[ends[k]]] });
  }
  return bridges;
}

/** The mends that are out of proportion to the loop that these edges make. */
export function tooLarge(edges: Edge[]): Mend[] {
  const mends = edges.flatMap(({ mend }) => mend ?? []);
  if (mends.length === 0) return mends;
  const ring = edges.flatMap(({ points }) => points);
  const [diagonal, length] = [diagonalOf(ring), pathLength(ring)];
  const halfWidth = Math.abs(signedArea(ring)) / length;
  const large = mends.filter(
    ({ kind, size }) => size > MOST[kind][0] * diagonal || (kind !== 'overshoot' && size > halfWidth),
  );
  const missing = mends.reduce((sum, { kind, size }) => sum + (kind === 'overshoot' ? 0 : size), 0);
  return large.length === 0 && missing > MOST_MISSING * length ? mends : large;
}

export const flipped = (edge: Edge): Edge => ({
  ...edge,
  curve: reversed(edge.curve),
  points: edge.points.toReversed(),
});

/** An edge up to a point on the segment that ends at `points[last]`. A spline becomes lines. */
function cutShort(edge: Edge, last: number, meet: Point): Edge[] {
  const { curve, source } = edge;
  const points = [...edge.points.slice(0, last), meet];
  if (curve.kind !== 'arc') return points.slice(1).map((point, i) => straight(points[i], point, source));
  const steps = last - 1 + distance(points[last - 1], meet) / distance(edge.points[last - 1], edge.points[last]);
  return [
    { curve: { ...curve, sweep: (curve.sweep * steps) / (edge.points.length - 1) }, points, source, twice: false },
  ];
}

function endingAt(run: Edge[], { meet, size }: Mend): Edge[] {
  if (!meet || run.length === 0) return run;
  let best = { away: Infinity, e: 0, last: 1 };
  let walked = 0;
  for (let e = run.length - 1; e >= 0 && walked <= size; e--) {
    const { points } = run[e];
    for (let last = points.length - 1; last > 0 && walked <= size; last--) {
      const away = distanceToSegment(meet, points[last - 1], points[last]);
      if (away < best.away) best = { away, e, last };
      walked += distance(points[last - 1], points[last]);
    }
  }
  return run.slice(0, best.e).concat(cutShort(run[best.e], best.last, meet));
}

/** The edges of a loop, with the lines on either side of each bridge brought to their meeting point. */
export function mended(edges: Edge[]): Edge[] {
  const first = edges.findIndex(({ mend }) => mend?.meet);
  const backwards = (run: Edge[]): Edge[] => run.map(flipped).reverse();
  let before = edges[first]?.mend;
  if (!before) return edges;
  const runs: Edge[][] = [];
  let run: Edge[] = [];
  for (const edge of [...edges.slice(first + 1), ...edges.slice(0, first + 1)]) {
    if (!edge.mend?.meet) run.push(edge);
    else {
      runs.push(endingAt(backwards(endingAt(backwards(run), before)), edge.mend));
      [run, before] = [[], edge.mend];
    }
  }
  return runs.flat();
}
