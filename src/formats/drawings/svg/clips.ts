// Clip paths. One that shows a shape whole or not at all is applied; one that cuts through a shape is not.
import { type Curve, type Matrix, mappedCurve, product } from '../../../geometry/curves.js';
import { flattenAll } from '../../../geometry/flatten.js';
import { boundsOf, cornersOf, grownBox, type Point, type Ring } from '../../../geometry/ring.js';
import type { XmlElement } from '../../text/xml.js';
import { Loop, samplesOf } from '../nesting.js';
import { transformOf } from './lengths.js';
import { curvesOfShape, SHAPES } from './shapes.js';

const [TOLERANCE, SLACK] = [0.05, 0.2];

/** The loop of a clip path that is one plain shape. Undefined for any other, and for a mask. */
export type Clip = Loop | undefined;

export function clipOf(path: XmlElement | undefined, { matrix, viewport }: { matrix: Matrix; viewport: Point }): Clip {
  const [shape, second] = path?.children ?? [];
  if (!shape || second || !SHAPES.has(shape.name) || path?.attributes.clipPathUnits === 'objectBoundingBox') {
    return undefined;
  }
  const frame = product(matrix, transformOf(path?.attributes.transform), transformOf(shape.attributes.transform));
  const subpaths = curvesOfShape(shape, viewport);
  if (subpaths.length !== 1) return undefined;
  return new Loop({ chain: [{ curves: subpaths[0].map((curve) => mappedCurve(frame, curve)) }] }, TOLERANCE, SLACK);
}

const liesApart = (a: Ring, b: Ring): boolean =>
  [0, 1].some((axis) => a[2][axis] < b[0][axis] || b[2][axis] < a[0][axis]);

export function shareShown(curves: Curve[], clips: Clip[]): 'all' | 'some' | 'none' {
  if (clips.length === 0) return 'all';
  const points = samplesOf(flattenAll(curves, TOLERANCE));
  const corners = cornersOf(grownBox(boundsOf(points), SLACK));
  if (clips.some((clip) => clip && liesApart(corners, cornersOf(clip.box)))) return 'none';
  return clips.every((clip) => clip && points.every((point) => clip.covers(point))) ? 'all' : 'some';
}
