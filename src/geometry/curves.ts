// Lines, arcs and splines, in forms that every affine map keeps exact.
import { cosSin, type Pose } from './pose.js';
import type { Point } from './ring.js';

/** Straight lines through the points. A single point is a dot, such as a drill mark. */
export interface Lines {
  kind: 'lines';
  points: Point[];
}

/** centre + u·cos t + v·sin t, for t from `start` to `start + sweep`, in radians. */
export interface Arc {
  kind: 'arc';
  centre: Point;
  u: Point;
  v: Point;
  start: number;
  sweep: number;
}

export interface Spline {
  kind: 'spline';
  degree: number;
  points: Point[];
  knots: number[];
  weights?: number[];
}

export type Curve = Lines | Arc | Spline;
/** As in SVG: (x, y) goes to (ax + cy + e, bx + dy + f). */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];
/** A control point times its weight, and the weight. */
export type Weighted = [x: number, y: number, weight: number];

export const TURN = 2 * Math.PI;
export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y = x): Matrix => [x, 0, 0, y, 0, 0];
export const lines = (...points: Point[]): Lines => ({ kind: 'lines', points });

export function matrixOf({ x = 0, y = 0, rotation = 0, mirrored = false }: Partial<Pose>): Matrix {
  const [cos, sin] = cosSin(rotation);
  return mirrored ? [-cos, -sin, -sin, cos, x, y] : [cos, sin, -sin, cos, x, y];
}

export const mapped = (m: Matrix, [x, y]: Point): Point => [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
export const mappedVector = (m: Matrix, [x, y]: Point): Point => [m[0] * x + m[2] * y, m[1] * x + m[3] * y];

/** The last matrix acts first. */
export function product(...matrices: Matrix[]): Matrix {
  return matrices.reduce((m, n) => [
    ...mappedVector(m, [n[0], n[1]]),
    ...mappedVector(m, [n[2], n[3]]),
    ...mapped(m, [n[4], n[5]]),
  ]);
}

export function mappedCurve(m: Matrix, curve: Curve): Curve {
  if (curve.kind !== 'arc') return { ...curve, points: curve.points.map((point) => mapped(m, point)) };
  return { ...curve, centre: mapped(m, curve.centre), u: mappedVector(m, curve.u), v: mappedVector(m, curve.v) };
}

export function ellipse(centre: Point, rx: number, ry = rx, start = 0, sweep = TURN): Arc {
  return { kind: 'arc', centre, u: [rx, 0], v: [0, ry], start, sweep };
}

export function bezier(...points: Point[]): Spline {
  return { kind: 'spline', degree: points.length - 1, points, knots: [0, 1].flatMap((end) => points.map(() => end)) };
}

export function onArc({ centre, u, v }: Arc, t: number, reach = 1): Point {
  const [cos, sin] = [reach * Math.cos(t), reach * Math.sin(t)];
  return [centre[0] + u[0] * cos + v[0] * sin, centre[1] + u[1] * cos + v[1] * sin];
}

export const isWhole = ({ sweep }: Arc): boolean => Math.abs(sweep) >= TURN - 1e-9;

export function isCircular({ u, v }: Arc): boolean {
  const [uu, vv] = [u[0] ** 2 + u[1] ** 2, v[0] ** 2 + v[1] ** 2];
  return Math.abs(uu - vv) + Math.abs(u[0] * v[0] + u[1] * v[1]) <= 1e-9 * uu;
}

/** The same arc, with `u` the major axis and `v` a quarter turn counter-clockwise from it. */
export function onPrincipalAxes(arc: Arc): Arc {
  const { u, v } = arc;
  const excess = u[0] ** 2 + u[1] ** 2 - v[0] ** 2 - v[1] ** 2;
  const shift = isCircular(arc) ? 0 : Math.atan2(2 * (u[0] * v[0] + u[1] * v[1]), excess) / 2;
  const hand = u[0] * v[1] - u[1] * v[0] < 0 ? -1 : 1;
  const axis = (t: number): Point => onArc({ ...arc, centre: [0, 0] }, t);
  const [start, sweep] = [hand * (arc.start - shift), hand * arc.sweep];
  return { ...arc, u: axis(shift), v: axis(shift + (hand * TURN) / 4), start, sweep };
}

export const unweighted = ([x, y, weight]: Weighted): Point => [x / weight, y / weight];

export function blend(a: Weighted, b: Weighted, t: number): Weighted {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];
}

/** The control points of each knot span as a Bézier curve, by de Boor's scheme on the span's two ends. */
export function bezierSpans({ degree, points, knots, weights }: Spline): Weighted[][] {
  const control = points.map(([x, y], i): Weighted => {
    const weight = weights?.[i] ?? 1;
    return [x * weight, y * weight, weight];
  });
  const spans: Weighted[][] = [];
  for (let span = degree; span < points.length; span++) {
    if (knots[span] === knots[span + 1]) continue;
    const local = control.slice(span - degree, span + 1);
    const blossom = (ends: number): Weighted => {
      const row = [...local];
      for (let level = 1; level <= degree; level++) {
        const t = knots[level <= ends ? span + 1 : span];
        for (let j = degree; j >= level; j--) {
          const low = knots[span - degree + j];
          row[j] = blend(row[j - 1], row[j], (t - low) / (knots[span + 1 + j - level] - low));
        }
      }
      return row[degree];
    };
    spans.push(local.map((_, ends) => blossom(ends)));
  }
  return spans;
}

export function isSoundSpline({ degree, points, knots, weights }: Spline): boolean {
  return (
    points.length > degree &&
    knots.length === points.length + degree + 1 &&
    knots.every((knot, i) => i === 0 || knot >= knots[i - 1]) &&
    knots[degree] < knots[points.length] &&
    (!weights || (weights.length === points.length && weights.every((weight) => weight > 0)))
  );
}

export function endsOf(curve: Curve): [Point, Point] {
  if (curve.kind === 'arc') return [onArc(curve, curve.start), onArc(curve, curve.start + curve.sweep)];
  if (curve.kind === 'lines') return [curve.points[0], curve.points[curve.points.length - 1]];
  const spans = bezierSpans(curve);
  return [unweighted(spans[0][0]), unweighted(spans[spans.length - 1][curve.degree])];
}

export function reversed(curve: Curve): Curve {
  if (curve.kind === 'arc') return { ...curve, start: curve.start + curve.sweep, sweep: -curve.sweep };
  const points = curve.points.toReversed();
  if (curve.kind === 'lines') return { ...curve, points };
  const span = curve.knots[0] + curve.knots[curve.knots.length - 1];
  const knots = curve.knots.map((knot) => span - knot).reverse();
  return { ...curve, points, knots, ...(curve.weights && { weights: curve.weights.toReversed() }) };
}
