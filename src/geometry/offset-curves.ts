// The loop at a distance from a loop of curves, with circular arcs still arcs.
// The offset is taken of a fine polygon, where it is robust, and the circles that it must lie on are found again.
import { boxFinder } from './box-finder.js';
import { roundOffset } from './clip.js';
import { type Arc, type Curve, ellipse, isCircular, isWhole, lines, onPrincipalAxes, TURN } from './curves.js';
import { flatten, flattenAll } from './flatten.js';
import { type Box, boundsOf, cross, distance, grownBox, type Point, type Ring, signedArea, wound } from './ring.js';

/** Of a loop of lines and arcs. */
export interface Vertex {
  point: Point;
  /** Of the arc to the next vertex, in radians. 0 for a line. */
  sweep: number;
  /** Where the lines before and after meet, if the arc only rounds a corner between them. */
  tip?: Point;
}

export interface OffsetLoop {
  shape: Vertex[] | Arc;
  /** It closes off a pocket of a loop that grew. */
  pocket: boolean;
}

interface Circle {
  centre: Point;
  radius: number;
  box: Box;
  isCorner: boolean;
}

const GRID_STEPS = 20;
/** In tolerances: flattening and rounding each take one. */
const ON_CIRCLE = 3;

function circlesOf(curves: Curve[], ring: Ring, reach: number, tolerance: number): Circle[] {
  const around = (points: Point[]): Box => grownBox(boundsOf(points), reach + ON_CIRCLE * tolerance);
  const ofArcs = curves.flatMap((curve) => {
    if (curve.kind !== 'arc' || !isCircular(curve)) return [];
    const radii = [reach, -reach].map((by) => Math.hypot(...curve.u) + by).filter((radius) => radius > tolerance);
    const box = around(flatten(curve, tolerance));
    return radii.map((radius) => ({ centre: curve.centre, radius, box, isCorner: false }));
  });
  return ofArcs.concat(ring.map((centre) => ({ centre, radius: reach, box: around([centre]), isCorner: true })));
}

function sweepAbout(centre: Point, a: Point, b: Point): number {
  const dot = (a[0] - centre[0]) * (b[0] - centre[0]) + (a[1] - centre[1]) * (b[1] - centre[1]);
  return Math.atan2(cross(centre, a, b), dot);
}

/** Where the line through `a` and `b` meets that through `c` and `d`. */
function meeting(a: Point, b: Point, c: Point, d: Point): Point {
  const share = cross(c, d, a) / (cross(c, d, a) - cross(c, d, b));
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

function withArcs(ring: Ring, circleOf: (a: Point, b: Point) => Circle | undefined, tolerance: number): Vertex[] | Arc {
  const edges = ring.map((point, i) => {
    const next = ring[(i + 1) % ring.length];
    const circle = circleOf(point, next);
    return { point, circle, sweep: circle ? sweepAbout(circle.centre, point, next) : 0 };
  });
  const same = (a?: Circle, b?: Circle): boolean =>
    !!a && !!b && distance(a.centre, b.centre) + Math.abs(a.radius - b.radius) < tolerance / GRID_STEPS;
  const first = edges.findIndex(({ circle }, i) => !same(circle, edges.at(i - 1)?.circle));
  if (first < 0) {
    const { centre, radius } = edges[0].circle as Circle;
    return ellipse(centre, radius, radius, 0, Math.sign(edges[0].sweep) * TURN);
  }
  const runs: typeof edges = [];
  for (const edge of [...edges.slice(first), ...edges.slice(0, first)]) {
    const run = runs.at(-1);
    // Past a half turn, the ends of an arc no longer fix it well.
    if (run && same(run.circle, edge.circle) && Math.abs(run.sweep) < 0.55 * TURN) run.sweep += edge.sweep;
    else runs.push(edge);
  }
  return runs.map(({ point, circle, sweep }, i) => {
    const [before, after, beyond] = [-1, 1, 2].map((step) => runs[(i + step + runs.length) % runs.length]);
    if (!circle?.isCorner || before.circle || after.circle || Math.abs(sweep) > 0.26 * TURN) return { point, sweep };
    const tip = meeting(before.point, point, after.point, beyond.point);
    // Where a neighbour cut the arc short, the lines are not its tangents.
    const isTangent = Math.abs(distance(tip, circle.centre) * Math.cos(sweep / 2) - circle.radius) < 10 * tolerance;
    return isTangent ? { point, sweep, tip } : { point, sweep };
  });
}

/** Grown by `by`, or shrunk if that is negative, and run the same way round. It may fall apart, or vanish. */
export function offsetLoop(curves: Curve[], by: number, tolerance: number): OffsetLoop[] {
  const [only] = curves;
  if (curves.length === 1 && only.kind === 'arc' && isCircular(only) && isWhole(only)) {
    const radius = Math.hypot(...only.u) + by;
    const shape = ellipse(only.centre, radius, radius, 0, onPrincipalAxes(only).sweep);
    return radius > tolerance ? [{ shape, pocket: false }] : [];
  }
  const ring = flattenAll(curves, tolerance);
  const [[x0, y0], scale] = [ring[0], GRID_STEPS / tolerance];
  const onGrid = wound(ring, 'ccw').map(([x, y]): Point => [(x - x0) * scale, (y - y0) * scale]);
  const circles = circlesOf(curves, ring, Math.abs(by), tolerance);
  const near = boxFinder(circles.map(({ box }) => box));
  const circleOf = (a: Point, b: Point): Circle | undefined => {
    const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    let best: { circle?: Circle; rank: number } = { rank: Infinity };
    for (const circle of near(boundsOf([middle])).map((i) => circles[i])) {
      const off = (point: Point): number => Math.abs(distance(point, circle.centre) - circle.radius) / tolerance;
      const error = Math.max(off(a), off(b), off(middle));
      const rank = error + (circle.isCorner ? ON_CIRCLE : 0);
      if (error <= ON_CIRCLE && rank < best.rank) best = { circle, rank };
    }
    return best.circle;
  };
  const clockwise = signedArea(ring) < 0;
  return roundOffset([onGrid], by * scale, GRID_STEPS)
    .filter((found) => Math.abs(signedArea(found)) > (ON_CIRCLE * GRID_STEPS) ** 2)
    .map((found) => {
      const points = found.map(([x, y]): Point => [x / scale + x0, y / scale + y0]);
      const shape = withArcs(clockwise ? points.reverse() : points, circleOf, tolerance);
      return { shape, pocket: signedArea(found) < 0 };
    });
}

/** The loop with the tips that `isWanted` allows in place of their arcs. It gets each arc's ends and tip. */
export function sharpened(vertices: Vertex[], isWanted: (from: Point, tip: Point, to: Point) => boolean): Vertex[] {
  const sharp = vertices.map(
    ({ point, tip }, i) => tip && isWanted(point, tip, vertices[(i + 1) % vertices.length].point),
  );
  return vertices.flatMap((vertex, i) => {
    if (sharp[i] && vertex.tip) return [{ point: vertex.tip, sweep: 0 }];
    return sharp.at(i - 1) ? [] : [vertex];
  });
}

export function curvesThrough(vertices: Vertex[]): Curve[] {
  const curves: Curve[] = [];
  for (const [i, { point, sweep }] of vertices.entries()) {
    const [next, last] = [vertices[(i + 1) % vertices.length].point, curves.at(-1)];
    if (Math.abs(sweep) > 1e-4) {
      const [dx, dy, lean] = [next[0] - point[0], next[1] - point[1], 1 / Math.tan(sweep / 2)];
      const centre: Point = [point[0] + (dx - lean * dy) / 2, point[1] + (dy + lean * dx) / 2];
      const radius = distance(centre, point);
      curves.push(ellipse(centre, radius, radius, Math.atan2(point[1] - centre[1], point[0] - centre[0]), sweep));
    } else if (last?.kind === 'lines') last.points.push(next);
    else curves.push(lines(point, next));
  }
  return curves;
}
