// The parts that need no drawing.
import { TURN } from '../../geometry/curves.js';
import { cornersOf, type Ring } from '../../geometry/ring.js';
import type { Part } from '../../job/job.js';

export type PlainShape = Pick<Part, 'outline' | 'holes' | 'drawing'>;

const MOST_SIDES = 2048;

export function rectanglePart(length: number, width: number): PlainShape {
  return { outline: cornersOf({ minX: 0, minY: 0, maxX: length, maxY: width }), holes: [] };
}

/** It is cut as a circle, and nested as a polygon round that circle whose box is the circle's own. */
export function discPart(diameter: number, tolerance: number): PlainShape {
  const radius = diameter / 2;
  const needed = Math.PI / Math.acos(radius / (radius + tolerance));
  const sides = Math.min(Math.max(12 * Math.ceil(needed / 12), 24), MOST_SIDES);
  const reach = radius / Math.cos(Math.PI / sides);
  const outline: Ring = Array.from({ length: sides }, (_, i) => {
    const angle = (TURN * (i + 0.5)) / sides;
    return [+(radius + reach * Math.cos(angle)).toFixed(9) + 0, +(radius + reach * Math.sin(angle)).toFixed(9) + 0];
  });
  const drawing: Part['drawing'] = {
    cuts: [
      [{ curves: [{ kind: 'arc', centre: [radius, radius], u: [radius, 0], v: [0, radius], start: 0, sweep: TURN }] }],
    ],
    marks: [],
    texts: [],
  };
  return { outline, holes: [], drawing };
}
