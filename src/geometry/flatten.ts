// Curves as straight lines: through the curve, or wholly to one side of it.
import {
  type Arc,
  bezierSpans,
  blend,
  type Curve,
  onArc,
  onPrincipalAxes,
  TURN,
  unweighted,
  type Weighted,
} from './curves.js';
import { cross, distance, type Point } from './ring.js';

/** The side of the curve that the lines keep to: 1 its left, −1 its right, 0 neither. */
export type Side = -1 | 0 | 1;

const MOST_ARC_STEPS = 8192;
const MOST_HALVINGS = 12;

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.min(Math.max(along, 0), 1);
  return Math.hypot(a[0] + t * dx - point[0], a[1] + t * dy - point[1]);
}

function flattenArc(given: Arc, tolerance: number, side: Side): Point[] {
  const arc = onPrincipalAxes(given);
  const widest = Math.min(2 * Math.acos(1 / (1 + tolerance / Math.hypot(...arc.u))), TURN / 8);
  // A whole number of steps to a quarter turn keeps a circle's bounding box exact.
  const perTurn = Math.min(4 * Math.ceil(TURN / 4 / widest), MOST_ARC_STEPS);
  const steps = Math.max(1, Math.ceil((Math.abs(arc.sweep) / TURN) * perTurn - 1e-4));
  const step = arc.sweep / steps;
  const points = [onArc(arc, arc.start)];
  // An arc that turns left bulges to the right of its chords. On that side, follow its tangents.
  if (side * arc.sweep < 0) {
    for (let i = 0.5; i < steps; i++) points.push(onArc(arc, arc.start + i * step, 1 / Math.cos(step / 2)));
  } else for (let i = 1; i < steps; i++) points.push(onArc(arc, arc.start + i * step));
  points.push(onArc(arc, arc.start + arc.sweep));
  return points;
}

/** A Bézier curve lies in the hull of its control points, so one side of that hull clears it. */
function hullSide(control: Point[], side: Side): Point[] {
  const hull = [control[0]];
  for (const point of control.slice(1)) {
    while (hull.length > 1 && side * cross(hull[hull.length - 2], hull[hull.length - 1], point) >= 0) hull.pop();
    hull.push(point);
  }
  return hull.slice(1);
}

function flattenBezier(control: Weighted[], tolerance: number, side: Side, points: Point[], depth = 0): void {
  const plain = control.map(unweighted);
  const [first, last] = [plain[0], plain[plain.length - 1]];
  if (depth === MOST_HALVINGS || !plain.some((point) => distanceToSegment(point, first, last) > tolerance)) {
    points.push(...hullSide(plain, side));
    return;
  }
  const halves: Weighted[][] = [[], []];
  for (let row = control; row.length > 0; row = row.slice(1).map((point, i) => blend(row[i], point, 0.5))) {
    halves[0].push(row[0]);
    halves[1].unshift(row[row.length - 1]);
  }
  for (const half of halves) flattenBezier(half, tolerance, side, points, depth + 1);
}

/** Points from one end of the curve to the other. The lines between them stay within `tolerance` of it. */
export function flatten(curve: Curve, tolerance: number, side: Side = 0): Point[] {
  if (curve.kind === 'lines') return curve.points;
  if (curve.kind === 'arc') return flattenArc(curve, tolerance, side);
  const spans = bezierSpans(curve);
  const points = [unweighted(spans[0][0])];
  for (const span of spans) flattenBezier(span, tolerance, side, points);
  return points;
}

/** Curves that follow one another, without repeating the points where they meet. */
export function flattenAll(curves: Curve[], tolerance: number, side: Side = 0): Point[] {
  const points: Point[] = [];
  for (const curve of curves) {
    for (const point of flatten(curve, tolerance, side)) {
      if (points.length === 0 || distance(point, points[points.length - 1]) > 1e-4 * tolerance) points.push(point);
    }
  }
  return points;
}
