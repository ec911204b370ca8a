// Where a piece meets the stripes, by the reference lines of its garment file.
import { flattenAll } from '../../geometry/flatten.js';
import { boundsOf, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import { AXES, type Match } from '../../job/fabric.js';
import type { Part } from '../../job/job.js';
import { LAYER } from '../drawings/garments/piece.js';

/** A reference line that rises by more than this share of its length follows no stripe. */
const SLANT = 0.02;

/** A point on a reference layer is a match point. A line that runs along one axis fixes only the other. */
export function matchOfMarks({ garment, drawing, outline }: Part): Match | undefined {
  const size = lengthOf(boundsOf(outline));
  const references = (garment ? (drawing?.marks ?? []) : [])
    .filter(({ layer }) => layer === LAYER.stripe || layer === LAYER.plaid)
    .map(({ curves }) => boundsOf(flattenAll(curves, size / 1000)))
    .map((box) => ({
      at: [(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2] as Point,
      sides: [lengthOf(box), heightOf(box)],
    }));
  const point = references.find(({ sides }) => Math.max(...sides) === 0);
  if (point) return { at: point.at };
  const [x, y] = [0, 1].map((axis) => references.find(({ sides }) => sides[axis] <= SLANT * sides[1 - axis]));
  if (x && y) return { at: [x.at[0], y.at[1]] };
  const line = x ?? y;
  return line && { at: line.at, along: AXES[x ? 0 : 1] };
}
