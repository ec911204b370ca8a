// The polygons that stand for a part's curves in the search.
import { unite } from '../../geometry/clip.js';
import { flattenAll, type Side } from '../../geometry/flatten.js';
import {
  boundsOf,
  convexHull,
  cross,
  distance,
  heightOf,
  lengthOf,
  type Ring,
  signedArea,
  withoutRepeats,
  wound,
} from '../../geometry/ring.js';
import { InputError } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { checkOutline } from '../../job/outline-check.js';
import { refuseBeyond } from '../../job/parse-job.js';
import type { Loop } from './nesting.js';
import { curvesOf } from './sketch.js';

/** A small loop is flattened to this share of its size, if that is finer than the tolerance. */
const FINEST_SHARE = 1 / 400;
/** A knot in an outline that encloses less than this share of its area is a slip of the pen. */
const SLIP = 1e-3;

/** Without the points that lie on a straight line, which includes the tips of spikes of no width. */
function withoutStraights(ring: Ring): Ring {
  const straight = (...[a, b, c]: Ring): boolean => Math.abs(cross(a, b, c)) <= 1e-7 * distance(a, c);
  const kept: Ring = [];
  for (const point of withoutRepeats(ring)) {
    while (kept.length > 1 && straight(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
    kept.push(point);
  }
  while (kept.length > 3 && straight(kept[kept.length - 2], kept[kept.length - 1], kept[0])) kept.pop();
  while (kept.length > 3 && straight(kept[kept.length - 1], kept[0], kept[1])) kept.shift();
  return withoutRepeats(kept);
}

function ringOf({ chain, ring, box }: Loop, tolerance: number, outside: boolean, [x0, y0]: number[]): Ring {
  const side: Side = signedArea(ring) > 0 === outside ? -1 : 1;
  const fine = Math.min(tolerance, FINEST_SHARE * Math.max(lengthOf(box), heightOf(box)));
  const points = flattenAll(curvesOf(chain), fine, side);
  if (distance(points[0], points[points.length - 1]) <= fine / 10) points.pop();
  const round = (value: number): number => Math.round(value * 1e9) / 1e9 + 0;
  return withoutStraights(points.map(([x, y]) => [round(x - x0), round(y - y0)]));
}

function faultOf(outline: Ring, holes: Ring[] = []): string | undefined {
  try {
    checkOutline(outline, holes);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The outer rings of what the rings enclose, the largest first. */
function united(rings: Ring[]): Ring[] {
  const box = boundsOf(rings.flat());
  const scale = 1e7 / Math.max(lengthOf(box), heightOf(box));
  const times = (ring: Ring, factor: number): Ring => ring.map(([x, y]) => [x * factor, y * factor]);
  return unite(rings.map((ring) => times(wound(ring, 'ccw'), scale)))
    .map((ring) => withoutStraights(times(ring, 1 / scale)))
    .filter((ring) => signedArea(ring) > 0)
    .sort((a, b) => signedArea(b) - signedArea(a));
}

function untangled(ring: Ring): Ring | undefined {
  if (!faultOf(ring)) return ring;
  if (ring.length < 3) return undefined;
  const [largest] = united([ring]);
  const area = Math.abs(signedArea(ring));
  return largest && Math.abs(signedArea(largest) - area) <= SLIP * area && !faultOf(largest) ? largest : undefined;
}

export interface Rings {
  outline: Ring;
  holes: Ring[];
  /** Some holes cross each other or the outline, and count as material. */
  holesLost: boolean;
}

/** Measured from the corner of the loop's box. They cover a part's material, and lie within a remnant's. */
export function ringsOf(loop: Loop, tolerance: number, stock: boolean): Rings | undefined {
  const origin = [loop.box.minX, loop.box.minY];
  const drawn = ringOf(loop, tolerance, !stock, origin);
  const inner = loop.children.map((hole) => ringOf(hole, tolerance, stock, origin));
  refuseBeyond(drawn.length + inner.flat().length, LIMITS.verticesPerPart, 'vertices in one part');
  const outline = untangled(drawn);
  if (!outline) return undefined;
  if (stock) return { outline, holes: inner.map((ring) => untangled(ring) ?? convexHull(ring)), holesLost: false };
  if (inner.length === 0 || !faultOf(outline, inner)) return { outline, holes: inner, holesLost: false };
  const sound = inner.map(untangled).filter((ring) => ring !== undefined);
  if (!faultOf(outline, sound)) return { outline, holes: sound, holesLost: sound.length < inner.length };
  return { outline, holes: [], holesLost: true };
}
