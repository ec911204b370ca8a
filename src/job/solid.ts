// Distances and overlaps between original outlines. It shares no geometry with placement, so that a
// fault there cannot hide here.
import type { Point, Ring } from '../geometry/ring.js';
import type { Placement } from './result.js';
import { indexSegments, type Segments, segmentsNear } from './segments.js';

type Interval = [from: number, to: number];

/** Measured by length and not in shares, since rounding can leave an edge between twin vertices no length at all. */
interface Edge {
  start: Point;
  end: Point;
  /** Of length 1. */
  direction: Point;
  length: number;
}

/** How far beside an edge a point is probed, in slacks: past the slack between the edges and the one allowed. */
const PROBE = 2.25;
/** A stretch's end is a slack deep only up to rounding. */
const NEARLY = 0.999;

function edgeOf(start: Point, end: Point): Edge {
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const length = Math.sqrt(dx * dx + dy * dy);
  return { start, end, length, direction: length > 1e-100 ? [dx / length, dy / length] : [1, 0] };
}

function pointOn({ start, direction: [dx, dy] }: Edge, along: number, aside = 0): Point {
  return [start[0] + along * dx - aside * dy, start[1] + along * dy + aside * dx];
}

/** A region in its own coordinates. An `inverted` one is everything outside its rings. */
export class Solid {
  readonly segments: Segments;

  constructor(
    readonly rings: Ring[],
    readonly inverted = false,
  ) {
    this.segments = indexSegments(rings);
  }

  /** A point on the boundary may go either way. */
  contains([x, y]: Point): boolean {
    const { from, to, index } = this.segments;
    let inside = this.inverted;
    for (const i of index.search(x, y, Infinity, y)) {
      const a = from[i];
      const b = to[i];
      if (a[1] > y !== b[1] > y && a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]) > x) inside = !inside;
    }
    return inside;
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
  edgesNear(other: PlacedSolid, reach: number): Edge[] {
    const { from, to, index } = this.solid.segments;
    const [minX, minY, maxX, maxY] = other.solid.inverted ? this.box : other.box;
    const window = [Infinity, Infinity, -Infinity, -Infinity];
    for (const x of [minX - reach, maxX + reach]) {
      for (const y of [minY - reach, maxY + reach]) extend(window, this.fromStock([x, y]));
    }
    return index
      .search(window[0], window[1], window[2], window[3])
      .map((i) => edgeOf(other.fromStock(this.toStock(from[i])), other.fromStock(this.toStock(to[i]))));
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

/** The stretch of `edge` that lies within `reach` of `other`. */
function stretchWithin(edge: Edge, other: Edge, reach: number): Interval | undefined {
  const [dx, dy] = edge.direction;
  const [ux, uy] = other.direction;
  const x = edge.start[0] - other.start[0];
  const y = edge.start[1] - other.start[1];
  const across = between(ux * y - uy * x, ux * dy - uy * dx, -reach, reach);
  if (across[0] > edge.length || across[1] < 0) return undefined;
  const along = between(ux * x + uy * y, ux * dx + uy * dy, 0, other.length);
  let from = Math.max(across[0], along[0]);
  let to = Math.min(across[1], along[1]);
  if (from > to) [from, to] = [Infinity, -Infinity];
  for (const end of [other.start, other.end]) {
    const endX = end[0] - edge.start[0];
    const endY = end[1] - edge.start[1];
    const room = reach * reach - (dx * endY - dy * endX) ** 2;
    if (room < 0) continue;
    from = Math.min(from, dx * endX + dy * endY - Math.sqrt(room));
    to = Math.max(to, dx * endX + dy * endY + Math.sqrt(room));
  }
  return from <= edge.length && to >= 0 ? [Math.max(from, 0), Math.min(to, edge.length)] : undefined;
}

function stretchesNearBoundary({ segments }: Solid, edge: Edge, reach: number): Interval[] {
  const stretches: Interval[] = [];
  for (const i of segmentsNear(segments, edge.start, edge.end, reach)) {
    const stretch = stretchWithin(edge, edgeOf(segments.from[i], segments.to[i]), reach);
    if (stretch) stretches.push(stretch);
  }
  return stretches;
}

function liesDeep(solid: Solid, point: Point, depth: number): boolean {
  return solid.contains(point) && stretchesNearBoundary(solid, edgeOf(point, point), depth).length === 0;
}

/**
 * Whether an edge of `piece`, or a point of `piece` just beside one, lies deeper than `slack` in `other`. It says so only
 * when it has found such a point. A piece that lies wholly inside this one is found by asking the other way round.
 */
export function intrudes(piece: PlacedSolid, other: PlacedSolid, slack: number): boolean {
  const isDeep = (point: Point): boolean => liesDeep(other.solid, point, NEARLY * slack);
  const isShared = (point: Point): boolean =>
    isDeep(point) && piece.solid.contains(piece.fromStock(other.toStock(point)));
  return piece.edgesNear(other, slack).some((edge) => {
    let done = 0;
    for (const [from, to] of stretchesNearBoundary(other.solid, edge, slack).sort((p, q) => p[0] - q[0])) {
      // Between two stretches near the boundary the edge is wholly inside or wholly outside.
      if (from > done && isDeep(pointOn(edge, (done + from) / 2))) return true;
      // Where two boundaries run together, the pieces may lie on the same side of them.
      if ([PROBE, -PROBE].some((side) => isShared(pointOn(edge, (from + to) / 2, side * slack)))) return true;
      done = Math.max(done, to);
    }
    return done < edge.length && isDeep(pointOn(edge, (done + edge.length) / 2));
  });
}

export function boundariesWithin(piece: PlacedSolid, other: PlacedSolid, reach: number): boolean {
  if (reach <= 0) return false;
  return piece.edgesNear(other, reach).some((edge) => stretchesNearBoundary(other.solid, edge, reach).length > 0);
}
