// The polygons that stand for a part's curves in the search.
import { unite } from '../../geometry/clip.js';
import type { Curve } from '../../geometry/curves.js';
import { distanceToSegment, flatten, flattenAll, type Side } from '../../geometry/flatten.js';
import {
  boundsOf,
  convexHull,
  cross,
  distance,
  heightOf,
  lengthOf,
  type Point,
  type Ring,
  signedArea,
  withoutRepeats,
  wound,
} from '../../geometry/ring.js';
import { InputError } from '../../job/errors.js';
import { checkOutline } from '../../job/outline-check.js';
import type { Chain } from './chain.js';
import { pathLength } from './heal.js';
import { Loop } from './nesting.js';
import { curvesOf, DEFAULTS } from './sketch.js';

/** A small loop is flattened to this share of its size, if that is finer than the tolerance. */
const FINEST_SHARE = 1 / 400;
/** A knot in an outline that encloses less than this share of its area is a slip of the pen. */
const SLIP = 0.01;
/** A spike narrower than this at its foot, in millimetres, is a line drawn out and back. */
const HAIR = 0.05;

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

/** Without the tips of hairs that stand out from it. A cusp, whose sides go on as they came, is no hair. */
function withoutHairs(ring: Ring): Ring {
  const hand = Math.sign(signedArea(ring));
  const at = (i: number): Point => ring[(i + ring.length) % ring.length];
  return ring.filter((tip, i) => {
    const step = distance(at(i - 1), tip) < distance(at(i + 1), tip) ? -1 : 1;
    const [foot, beyond, other] = [at(i + step), at(i + 2 * step), at(i - step)];
    const isThin = distance(foot, tip) > 10 * HAIR && distanceToSegment(foot, tip, other) <= HAIR;
    const turnsAway = Math.abs(cross(tip, foot, beyond)) > 0.5 * distance(tip, foot) * distance(foot, beyond);
    return !(isThin && turnsAway && ring.length > 4 && hand * cross(at(i - 1), tip, at(i + 1)) > 0);
  });
}

/** What sticks out of the outline would be cut into the part's neighbour, so it is pulled back. Undefined if nothing does. */
function pulledIn(
  { chain, ring, box }: Loop,
  outline: Ring,
  tolerance: number,
): { chain: Chain; at: Point } | undefined {
  const slack = Math.max(DEFAULTS.tolerance / 2, Math.min(0.3, Math.max(lengthOf(box), heightOf(box)) / 200));
  const points = outline.map(([x, y]): Point => [x + box.minX, y + box.minY]);
  const limit = new Loop({ chain: [{ curves: [{ kind: 'lines', points }] }] }, tolerance, slack);
  const at = ring.find((point) => !limit.covers(point));
  const pulled = (curve: Curve): Curve => {
    const path = flatten(curve, tolerance / 2);
    if (path.every((point) => limit.covers(point))) return curve;
    return { kind: 'lines', points: path.map((point) => (limit.covers(point) ? point : limit.nearestTo(point))) };
  };
  return at && { at, chain: chain.map((stroke) => ({ ...stroke, curves: stroke.curves.map(pulled) })) };
}

function flatRingOf({ chain, ring, box }: Loop, tolerance: number, outside: boolean, [x0, y0]: number[]): Ring {
  const side: Side = signedArea(ring) > 0 === outside ? -1 : 1;
  const fine = Math.min(tolerance, FINEST_SHARE * Math.max(lengthOf(box), heightOf(box)));
  const points = flattenAll(curvesOf(chain), fine, side);
  if (distance(points[0], points[points.length - 1]) <= fine / 10) points.pop();
  const round = (value: number): number => Math.round(value * 1e9) / 1e9 + 0;
  return points.map(([x, y]) => [round(x - x0), round(y - y0)]);
}

const perimeterOf = (ring: Ring): number => pathLength(ring) + distance(ring[ring.length - 1], ring[0]);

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
export function united(rings: Ring[]): Ring[] {
  const box = boundsOf(rings.flat());
  const scale = 10 ** Math.floor(7.5 - Math.log10(Math.max(lengthOf(box), heightOf(box))));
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
  /** One for each of the loop's children, less those that are lost. */
  holes: Map<Loop, Ring>;
  /** Some holes cross each other or the outline, and count as material. */
  holesLost: boolean;
  /** The outline's chain without the spur or the knot at `at`. */
  trimmed?: { chain: Chain; at: Point };
}

/** Where a loop crosses itself, or else where it starts. */
export function crossingOf({ ring }: Loop): Point {
  const [, x, y] = /near \((\S+), (\S+)\)/.exec(faultOf(withoutStraights(ring)) ?? '') ?? [];
  return x ? [Number(x), Number(y)] : ring[0];
}

/** Measured from the corner of the loop's box. They cover a part's material, and lie within a remnant's. */
export function ringsOf(loop: Loop, tolerance: number, stock: boolean): Rings | undefined {
  const origin = [loop.box.minX, loop.box.minY];
  const drawn = flatRingOf(loop, tolerance, !stock, origin);
  const outline = untangled(withoutStraights(withoutHairs(withoutStraights(drawn))));
  if (!outline) return undefined;
  const inner = loop.children.map((hole): [Loop, Ring] => [
    hole,
    withoutStraights(flatRingOf(hole, tolerance, stock, origin)),
  ]);
  if (stock) {
    return {
      outline,
      holes: new Map(inner.map(([hole, ring]) => [hole, untangled(ring) ?? convexHull(ring)])),
      holesLost: false,
    };
  }
  const areSound = (holes: [Loop, Ring][]): boolean =>
    holes.length === 0 ||
    !faultOf(
      outline,
      holes.map(([, ring]) => ring),
    );
  const sound = (): [Loop, Ring][] =>
    inner.flatMap(([hole, tangled]): [Loop, Ring][] => {
      const ring = untangled(tangled);
      return ring ? [[hole, ring]] : [];
    });
  const holes = areSound(inner) ? inner : ([sound()].find(areSound) ?? []);
  return {
    outline,
    holes: new Map(holes),
    holesLost: holes.length < inner.length,
    trimmed: perimeterOf(drawn) - perimeterOf(outline) > 1e-3 ? pulledIn(loop, outline, tolerance) : undefined,
  };
}
