// Distances and overlaps between original outlines. It shares no geometry with placement, so that a
// fault there cannot hide here.
import type { Point, Ring } from '../geometry/ring.js';
import type { Placement } from './result.js';
import { indexSegments, type Segments, segmentsNear } from './segments.js';

type Interval = [from: number, to: number];

/** A region in its own coordinates. An `inverted` one is everything outside its rings. */
export class Solid {
  readonly segments: Segments;
  /** A point well inside the rings. */
  readonly heart: Point;

  constructor(
    readonly rings: Ring[],
    readonly inverted = false,
  ) {
    this.segments = indexSegments(rings);
    const { minY, maxY } = this.segments.index;
    let widest = -1;
    this.heart = rings[0][0];
    // Uneven shares, so that the line does not run along an edge of a regular shape.
    for (const share of [0.5137, 0.2871, 0.7309]) {
      const y = minY + share * (maxY - minY);
      const xs = this.crossingsFrom(-Infinity, y).sort((a, b) => a - b);
      for (let i = 1; i < xs.length; i += 2) {
        if (xs[i] - xs[i - 1] <= widest) continue;
        widest = xs[i] - xs[i - 1];
        this.heart = [(xs[i] + xs[i - 1]) / 2, y];
      }
    }
  }

  contains([x, y]: Point): boolean {
    return (this.crossingsFrom(x, y).length % 2 === 1) !== this.inverted;
  }

  private crossingsFrom(x: number, y: number): number[] {
    const { from, to, index } = this.segments;
    const xs: number[] = [];
    for (const i of index.search(x, y, Infinity, y)) {
      const a = from[i];
      const b = to[i];
      const at = a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
      if (a[1] > y !== b[1] > y && at > x) xs.push(at);
    }
    return xs;
  }
}

export class PlacedSolid {
  /** minX, minY, maxX, maxY on the stock. */
  readonly box = [Infinity, Infinity, -Infinity, -Infinity];
  private readonly cos: number;
  private readonly sin: number;
  private readonly flip: number;

  constructor(
    readonly solid: Solid,
    private readonly at: Omit<Placement, 'part'> = { x: 0, y: 0, rotation: 0, mirrored: false },
  ) {
    this.cos = Math.cos(((at.rotation % 360) * Math.PI) / 180);
    this.sin = Math.sin(((at.rotation % 360) * Math.PI) / 180);
    this.flip = at.mirrored ? -1 : 1;
    for (const point of solid.rings[0]) extend(this.box, this.toStock(point));
  }

  toStock(point: Point): Point {
    const x = this.flip * point[0];
    return [x * this.cos - point[1] * this.sin + this.at.x, x * this.sin + point[1] * this.cos + this.at.y];
  }

  fromStock(point: Point): Point {
    const x = point[0] - this.at.x;
    const y = point[1] - this.at.y;
    return [this.flip * (x * this.cos + y * this.sin), y * this.cos - x * this.sin];
  }

  /** Those of its edges that may come within `reach` of `other`, in the coordinates of `other`. */
  edgesNear(other: PlacedSolid, reach: number): [Point, Point][] {
    const { from, to, index } = this.solid.segments;
    const [minX, minY, maxX, maxY] = other.solid.inverted ? this.box : other.box;
    const window = [Infinity, Infinity, -Infinity, -Infinity];
    for (const x of [minX - reach, maxX + reach]) {
      for (const y of [minY - reach, maxY + reach]) extend(window, this.fromStock([x, y]));
    }
    return index
      .search(window[0], window[1], window[2], window[3])
      .map((i) => [other.fromStock(this.toStock(from[i])), other.fromStock(this.toStock(to[i]))]);
  }
}

function extend(box: number[], point: Point): void {
  box[0] = Math.min(box[0], point[0]);
  box[1] = Math.min(box[1], point[1]);
  box[2] = Math.max(box[2], point[0]);
  box[3] = Math.max(box[3], point[1]);
}

/** The t for which `start + t·rate` lies between `low` and `high`. */
function between(start: number, rate: number, low: number, high: number): Interval {
  if (rate === 0) return start >= low && start <= high ? [-Infinity, Infinity] : [Infinity, -Infinity];
  return rate > 0 ? [(low - start) / rate, (high - start) / rate] : [(high - start) / rate, (low - start) / rate];
}

/** The stretch of `a`–`b`, in shares of its length, that lies within `reach` of the segment `c`–`d`. */
function stretchWithin(a: Point, b: Point, c: Point, d: Point, reach: number): Interval | undefined {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const span = Math.sqrt((d[0] - c[0]) ** 2 + (d[1] - c[1]) ** 2);
  const ux = (d[0] - c[0]) / span;
  const uy = (d[1] - c[1]) / span;
  const across = between(ux * (a[1] - c[1]) - uy * (a[0] - c[0]), ux * dy - uy * dx, -reach, reach);
  if (across[0] > 1 || across[1] < 0) return undefined;
  const along = between(ux * (a[0] - c[0]) + uy * (a[1] - c[1]), ux * dx + uy * dy, 0, span);
  let from = Math.max(across[0], along[0]);
  let to = Math.min(across[1], along[1]);
  if (from > to) [from, to] = [Infinity, -Infinity];
  const squared = dx * dx + dy * dy;
  for (const end of [c, d]) {
    const room = reach * reach - (dx * (end[1] - a[1]) - dy * (end[0] - a[0])) ** 2 / squared;
    if (room < 0) continue;
    const foot = (dx * (end[0] - a[0]) + dy * (end[1] - a[1])) / squared;
    from = Math.min(from, foot - Math.sqrt(room / squared));
    to = Math.max(to, foot + Math.sqrt(room / squared));
  }
  return from <= 1 && to >= 0 ? [from, to] : undefined;
}

function stretchesNearBoundary({ segments }: Solid, a: Point, b: Point, reach: number): Interval[] {
  const stretches: Interval[] = [];
  for (const i of segmentsNear(segments, a, b, reach)) {
    const stretch = stretchWithin(a, b, segments.from[i], segments.to[i], reach);
    if (stretch) stretches.push(stretch);
  }
  return stretches;
}

/** Whether some point of `a`–`b` lies deeper than `slack` in the solid. */
function reachesInto(solid: Solid, a: Point, b: Point, slack: number): boolean {
  // Between two stretches near the boundary the segment is wholly inside or wholly outside.
  const stretches = stretchesNearBoundary(solid, a, b, slack).sort((p, q) => p[0] - q[0]);
  stretches.push([1, 1]);
  let done = 0;
  for (const [from, to] of stretches) {
    const t = (done + from) / 2;
    if (from > done && solid.contains([a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])])) return true;
    done = Math.max(done, to);
  }
  return false;
}

/** Whether `piece` holds a point that lies deeper than `slack` in `other`. */
export function intrudes(piece: PlacedSolid, other: PlacedSolid, slack: number): boolean {
  if (piece.edgesNear(other, slack).some(([a, b]) => reachesInto(other.solid, a, b, slack))) return true;
  // No edge enters, so the core of `other` is wholly covered or wholly clear.
  if (other.solid.inverted) return false;
  const heart = piece.fromStock(other.toStock(other.solid.heart));
  const beside: Point = [heart[0] + slack / 8, heart[1]];
  return reachesInto(piece.solid, heart, beside, slack / 2);
}

export function boundariesWithin(piece: PlacedSolid, other: PlacedSolid, reach: number): boolean {
  if (reach <= 0) return false;
  return piece.edgesNear(other, reach).some(([a, b]) => stretchesNearBoundary(other.solid, a, b, reach).length > 0);
}
