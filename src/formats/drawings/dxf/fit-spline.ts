// The cubic spline through given points, for a DXF spline that states no control points.
import type { Spline } from '../../../geometry/curves.js';
import { distance, type Point } from '../../../geometry/ring.js';

/** The derivative at each point that makes the curvature continuous. A free end has no curvature. */
function slopes(values: number[], chords: number[], first?: number, last?: number): number[] {
  const n = chords.length;
  const rise = (i: number): number => (values[i + 1] - values[i]) / chords[i];
  // Rows of a tridiagonal system: below, on and above the diagonal, and the right side.
  const rows = values.map((_, i) => {
    if (i === 0) return first === undefined ? [0, 2, 1, 3 * rise(0)] : [0, 1, 0, first];
    if (i === n) return last === undefined ? [1, 2, 0, 3 * rise(n - 1)] : [0, 1, 0, last];
    const [before, after] = [chords[i - 1], chords[i]];
    return [after, 2 * (before + after), before, 3 * (after * rise(i - 1) + before * rise(i))];
  });
  for (let i = 1; i <= n; i++) {
    const factor = rows[i][0] / rows[i - 1][1];
    rows[i][1] -= factor * rows[i - 1][2];
    rows[i][3] -= factor * rows[i - 1][3];
  }
  const result = values.map(() => 0);
  for (let i = n; i >= 0; i--) result[i] = (rows[i][3] - rows[i][2] * (result[i + 1] ?? 0)) / rows[i][1];
  return result;
}

/** Knots are spaced by chord length. No point may repeat the one before it. */
export function splineThrough(fit: Point[], startTangent?: Point, endTangent?: Point): Spline {
  const chords = fit.slice(1).map((point, i) => distance(fit[i], point));
  const unit = (vector: Point | undefined, axis: number): number | undefined =>
    vector && Math.hypot(...vector) > 0 ? vector[axis] / Math.hypot(...vector) : undefined;
  const [dx, dy] = [0, 1].map((axis) => {
    const values = fit.map((point) => point[axis]);
    return slopes(values, chords, unit(startTangent, axis), unit(endTangent, axis));
  });
  const handle = (i: number, reach: number): Point => [fit[i][0] + reach * dx[i], fit[i][1] + reach * dy[i]];
  const spline: Spline = { kind: 'spline', degree: 3, points: [fit[0]], knots: [0, 0, 0, 0] };
  let knot = 0;
  chords.forEach((chord, i) => {
    knot += chord;
    spline.points.push(handle(i, chord / 3), handle(i + 1, -chord / 3), fit[i + 1]);
    spline.knots.push(knot, knot, knot);
  });
  spline.knots.push(knot);
  return spline;
}

/** An end's effect dies away within a few points, so going round some more times gives the periodic spline. */
export function closedSplineThrough(fit: Point[]): Spline {
  const laps = Math.ceil(20 / fit.length);
  const { points, knots } = splineThrough([...Array.from({ length: 2 * laps + 1 }, () => fit).flat(), fit[0]]);
  const [from, to] = [3 * laps * fit.length, 3 * (laps + 1) * fit.length];
  const inner = knots.slice(from + 1, to + 4);
  return { kind: 'spline', degree: 3, points: points.slice(from, to + 1), knots: [inner[0], ...inner, knots[to + 3]] };
}
