// A path taken apart into single lines and curves, and put together again.
import { type Curve, lines } from '../../../geometry/curves.js';
import type { Stroke } from '../../../job/drawing.js';

export interface Stretch {
  /** Two points, if it is straight. */
  curve: Curve;
  /** The one that it came from, whose pen it keeps. */
  stroke: Stroke;
}

export function stretchesOf(strokes: Stroke[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const stroke of strokes) {
    for (const curve of stroke.curves) {
      if (curve.kind !== 'lines') stretches.push({ curve, stroke });
      else {
        const { points } = curve;
        for (let i = 1; i < points.length; i++) stretches.push({ curve: lines(points[i - 1], points[i]), stroke });
      }
    }
  }
  return stretches;
}

export function strokesOf(stretches: Stretch[]): Stroke[] {
  const strokes: Stroke[] = [];
  for (const [i, { curve, stroke }] of stretches.entries()) {
    if (stroke !== stretches[i - 1]?.stroke) strokes.push({ ...stroke, curves: [] });
    const { curves } = strokes[strokes.length - 1];
    const last = curves.at(-1);
    if (curve.kind !== 'lines') curves.push(curve);
    else if (last?.kind === 'lines') last.points.push(curve.points[1]);
    else curves.push(lines(...curve.points));
  }
  return strokes;
}
