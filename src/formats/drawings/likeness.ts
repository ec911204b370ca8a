// What a loop looks like.
import { convexHull, distance, heightOf, lengthOf, type Point, signedArea } from '../../geometry/ring.js';
import { pathLength } from './heal.js';
import type { Loop } from './nesting.js';

const SAMPLES = 48;
/** In millimetres. */
const WIDEST_COUNTERBORE = 60;

export const sizeOf = ({ box }: Loop): number => Math.max(lengthOf(box), heightOf(box));
export const centreOf = ({ box }: Loop): Point => [(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2];
export const isRectangle = ({ box, area }: Loop): boolean => area >= 0.9999 * lengthOf(box) * heightOf(box);
export const isConvex = ({ ring, area }: Loop): boolean => area >= 0.99 * signedArea(convexHull(ring));
export const isOutline = ({ depth }: Loop): boolean => depth % 2 === 0;
/** Drawn as a fill, with no line round it. */
export const isFilled = ({ source }: Loop): boolean => Boolean(source.fill?.only);
export const isWhite = ({ fill }: Loop): boolean => /^#(f[\da-f]){3}$/.test(fill?.colour ?? '');
export const isConcentric = (outer: Loop, inner: Loop): boolean =>
  distance(centreOf(outer), centreOf(inner)) <= 0.02 * sizeOf(outer);
/** The mean width of its hull. */
export const widthOf = ({ ring }: Loop): number => (2 * signedArea(convexHull(ring))) / pathLength(ring);

export function isRound(loop: Loop): boolean {
  const [centre, radius] = [centreOf(loop), sizeOf(loop) / 2];
  return (
    loop.ring.length > 8 && loop.ring.every((point) => Math.abs(distance(point, centre) - radius) <= 0.04 * radius)
  );
}

/** A wider step round a hole: a circle, a nut's hexagon or a slot. */
export function isCounterbore(loop: Loop): boolean {
  const [inner, second] = loop.children;
  if (!inner || second || !isConcentric(loop, inner) || sizeOf(inner) < sizeOf(loop) / 4) return false;
  const isSlot = (other: Loop): boolean => other.ring.length > 12 && isConvex(other);
  const isHexagon = loop.ring.length === 7 && isConvex(loop);
  const fits = isRound(inner) ? isRound(loop) || isHexagon : isSlot(inner) && isSlot(loop);
  const across = Math.min(lengthOf(loop.box), heightOf(loop.box));
  return fits && across <= WIDEST_COUNTERBORE && (inner.children.length === 0 || isCounterbore(inner));
}

/** Points at even steps along a path. */
export function evenSamples(path: Point[]): Point[] {
  const step = pathLength(path) / SAMPLES;
  const samples: Point[] = [];
  let ahead = step / 2;
  for (let i = 1; i < path.length && step > 0; i++) {
    const [a, b] = [path[i - 1], path[i]];
    const length = distance(a, b);
    for (; ahead < length; ahead += step)
      samples.push([a[0] + ((b[0] - a[0]) * ahead) / length, a[1] + ((b[1] - a[1]) * ahead) / length]);
    ahead -= length;
  }
  return samples;
}

/** How far `inner` runs inside `outer`, if that is the same for most of its way. A hem or a fold may differ. */
export function offsetWithin(outer: Loop, inner: Loop): number | undefined {
  const offsets = evenSamples(inner.ring).map((point) => outer.distanceTo(point));
  const apart = offsets.filter((offset) => offset > 0.5).sort((a, b) => a - b);
  const usual = apart[apart.length >> 1];
  const even = apart.filter((offset) => Math.abs(offset - usual) <= 0.1 * usual).length;
  const isClose = evenSamples(outer.ring).every((point) => inner.distanceTo(point) <= 6 * usual);
  return even >= 0.68 * apart.length && even >= 0.4 * offsets.length && isClose ? usual : undefined;
}

/** The same after half a turn, as most frames and gaskets are and few pieces of a garment. */
export function isSymmetric(loop: Loop): boolean {
  const [x, y] = centreOf(loop);
  return evenSamples(loop.ring).every(
    (point) => loop.distanceTo([2 * x - point[0], 2 * y - point[1]]) <= 0.01 * sizeOf(loop),
  );
}
