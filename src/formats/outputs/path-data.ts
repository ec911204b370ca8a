// Curves as the data of an SVG path.
import { bezierSpans, type Curve, endsOf, onArc, onPrincipalAxes, TURN, unweighted } from '../../geometry/curves.js';
import { flatten } from '../../geometry/flatten.js';
import { distance, type Point } from '../../geometry/ring.js';

/** In plain digits, which every cutter's software reads. */
export const decimal = (value: number): string => (Math.abs(value) < 1e-6 ? '0' : String(+value.toFixed(9)));
const pair = ([x, y]: Point): string => `${decimal(x)} ${decimal(y)}`;

function commandsOf(curve: Curve, tolerance: number): string[] {
  if (curve.kind === 'arc') {
    const arc = onPrincipalAxes(curve);
    const shape = `${pair([Math.hypot(...arc.u), Math.hypot(...arc.v)])} ${decimal((Math.atan2(arc.u[1], arc.u[0]) * 360) / TURN)}`;
    // The centre of a half circle is too sensitive to rounding.
    const steps = Math.max(1, Math.ceil((4 * Math.abs(arc.sweep)) / TURN - 1e-6));
    return Array.from({ length: steps }, (_, i) => {
      return `A${shape} 0 ${Number(arc.sweep > 0)} ${pair(onArc(arc, arc.start + ((i + 1) * arc.sweep) / steps))}`;
    });
  }
  if (curve.kind === 'spline' && curve.degree <= 3 && !curve.weights) {
    return bezierSpans(curve).map((span) => ' LQC'[curve.degree] + span.slice(1).map(unweighted).map(pair).join(' '));
  }
  const points = flatten(curve, tolerance);
  return points.slice(points.length > 1 ? 1 : 0).map((point) => `L${pair(point)}`);
}

/** SVG has no rational splines, nor any above the third degree: those become lines within `tolerance`. */
export function pathData(curves: Curve[], tolerance: number): string {
  const [start, end] = [endsOf(curves[0])[0], endsOf(curves[curves.length - 1])[1]];
  const commands = curves.flatMap((curve) => commandsOf(curve, tolerance));
  return `M${pair(start)}${commands.join('')}${commands.length > 1 && distance(start, end) <= tolerance ? 'Z' : ''}`;
}
