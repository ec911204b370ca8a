// Refuses outlines that do not enclose one definite area.
import { orient2d } from 'robust-predicates';
import { evenOddRegion } from '../geometry/clip.js';
import {
  areaWithHoles,
  boundsOf,
  convexHull,
  distance,
  heightOf,
  lengthOf,
  type Point,
  type Ring,
  signedArea,
  withoutRepeats,
} from '../geometry/ring.js';
import { InputError } from './errors.js';
import { indexSegments, segmentsNear } from './segments.js';

const side = (a: Point, b: Point, c: Point): number => Math.sign(orient2d(a[0], a[1], b[0], b[1], c[0], c[1]));
const near = ([x, y]: Point): string => `near (${+x.toPrecision(8)}, ${+y.toPrecision(8)})`;
const nameOf = (ring: number): string => (ring === 0 ? 'the outline' : `hole ${ring}`);

/** Drops each point that is a rounding error from the one before. Such a step goes any way, and may cross the ring. */
export function withoutTwins(ring: Ring): Ring {
  const box = boundsOf(ring);
  const farthest = Math.max(-box.minX, -box.minY, box.maxX, box.maxY);
  const rounding = Math.max(4 * Number.EPSILON * farthest, 1e-12 * Math.max(lengthOf(box), heightOf(box)));
  const kept: Ring = [];
  for (const point of withoutRepeats(ring)) {
    if (kept.length === 0 || distance(point, kept[kept.length - 1]) > rounding) kept.push(point);
  }
  while (kept.length > 1 && distance(kept[0], kept[kept.length - 1]) <= rounding) kept.pop();
  return kept;
}

function checkRing(ring: Ring, name: string): void {
  const box = boundsOf(ring);
  const flat = 1e-12 * Math.max(lengthOf(box), heightOf(box)) ** 2;
  if (ring.length < 3 || (Math.abs(signedArea(ring)) <= flat && signedArea(convexHull(ring)) <= flat)) {
    throw new InputError(`${name} has no area`);
  }
  ring.forEach((b, i) => {
    const a = ring[(i + ring.length - 1) % ring.length];
    const c = ring[(i + 1) % ring.length];
    if ((b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) < 0 && side(a, b, c) === 0) {
      throw new InputError(`${name} doubles back on itself ${near(b)}`);
    }
  });
}

/** Throws where two edges cross. Returns whether some touch, which may hide a crossing at a vertex. */
function checkCrossings(rings: Ring[]): boolean {
  const segments = indexSegments(rings);
  const ringOf = rings.flatMap((ring, k) => ring.map(() => k));
  let touches = false;
  segments.from.forEach((a, i) => {
    const b = segments.to[i];
    for (const j of segmentsNear(segments, a, b, 0)) {
      const c = segments.from[j];
      const d = segments.to[j];
      if (j <= i || c === b || d === a) continue;
      const across = side(a, b, c) * side(a, b, d);
      const back = across > 0 ? 1 : side(c, d, a) * side(c, d, b);
      if (across < 0 && back < 0) {
        const other = ringOf[i] === ringOf[j] ? 'itself' : nameOf(ringOf[i]);
        const t = 1 / (1 - signedArea([c, d, b]) / signedArea([c, d, a]));
        throw new InputError(
          `${nameOf(ringOf[j])} crosses ${other} ${near([a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])])}`,
        );
      }
      if (back <= 0) touches = true;
    }
  });
  return touches;
}

/** Whether the area that the rings enclose is the outline's less the holes'. */
function areasAddUp(rings: Ring[]): boolean {
  const box = boundsOf(rings.flat());
  const scale = 1e7 / Math.max(lengthOf(box), heightOf(box));
  const scaled = rings.map((ring): Ring => ring.map(([x, y]) => [(x - box.minX) * scale, (y - box.minY) * scale]));
  const enclosed = evenOddRegion(scaled).reduce((sum, ring) => sum + signedArea(ring), 0);
  const rounding = scaled.flatMap((ring) => ring.map((p, i) => distance(p, ring[(i + 1) % ring.length])));
  return Math.abs(enclosed - areaWithHoles(scaled[0], scaled.slice(1))) <= rounding.reduce((sum, step) => sum + step);
}

/** The rings must have no repeated points. They may touch, but not cross. */
export function checkOutline(outline: Ring, holes: Ring[] = []): void {
  const rings = [outline, ...holes];
  for (const [k, ring] of rings.entries()) checkRing(ring, nameOf(k));
  const touches = checkCrossings(rings);
  const twisted = touches ? rings.findIndex((ring) => !areasAddUp([ring])) : -1;
  if (twisted >= 0) throw new InputError(`${nameOf(twisted)} crosses itself at a vertex`);
  if (holes.length > 0 && !areasAddUp(rings)) {
    throw new InputError('a hole lies outside the outline or inside another hole');
  }
  if (areaWithHoles(outline, holes) <= 0) throw new InputError('the holes leave no area');
}
