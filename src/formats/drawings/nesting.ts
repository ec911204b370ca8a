// Which loop lies in which.
import Flatbush from 'flatbush';
import { distanceToSegment, flattenAll } from '../../geometry/flatten.js';
import {
  type Box,
  boundsOf,
  cross,
  distance,
  grownBox,
  type Point,
  type Ring,
  signedArea,
} from '../../geometry/ring.js';
import { InputError } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';
import { segmentsNear } from '../../job/segments.js';
import { Solid } from '../../job/solid.js';
import type { Chain } from './chain.js';
import { curvesOf } from './sketch.js';

const MOST_SAMPLES = 64;

export const pathLength = (points: Point[]): number =>
  points.reduce((sum, point, i) => sum + (i > 0 ? distance(points[i - 1], point) : 0), 0);

/** Some of the points of a path and of the middles of its edges, with its extremes. */
export function samplesOf(points: Point[]): Point[] {
  const { minX, minY, maxX, maxY } = boundsOf(points);
  const stride = Math.ceil(points.length / MOST_SAMPLES);
  return points.flatMap(([x, y], i): Point[] => {
    if (i % stride > 0 && x > minX && x < maxX && y > minY && y < maxY) return [];
    const [nextX, nextY] = points[i + 1] ?? [x, y];
    return [points[i], [(x + nextX) / 2, (y + nextY) / 2]];
  });
}

export class Loop {
  readonly ring: Ring;
  readonly box: Box;
  readonly area: number;
  parent?: Loop;
  readonly children: Loop[] = [];
  /** Even for an outline, odd for a hole. */
  depth = 0;
  private indexed?: Solid;

  /** Points within `slack` of the loop count as on it. */
  constructor(
    readonly chain: Chain,
    tolerance: number,
    private readonly slack: number,
  ) {
    this.ring = flattenAll(curvesOf(chain), tolerance);
    this.box = boundsOf(this.ring);
    this.area = Math.abs(signedArea(this.ring));
  }

  private get solid(): Solid {
    this.indexed ??= new Solid([this.ring]);
    return this.indexed;
  }

  touches(point: Point): boolean {
    const { segments } = this.solid;
    return segmentsNear(segments, point, point, this.slack).some(
      (i) => distanceToSegment(point, segments.from[i], segments.to[i]) <= this.slack,
    );
  }

  covers(point: Point): boolean {
    return this.solid.contains(point) || this.touches(point);
  }

  /** The stretches of a path that lie within the loop. */
  trim(path: Point[]): Point[][] {
    const { segments } = this.solid;
    const stretches: Point[][] = [[]];
    path.slice(1).forEach((b, i) => {
      const a = path[i];
      const at = (t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
      const crossings = segmentsNear(segments, a, b, 0)
        .map((k) => 1 / (1 - cross(segments.from[k], segments.to[k], b) / cross(segments.from[k], segments.to[k], a)))
        .filter((t) => t > 0 && t < 1);
      const stops = [0, ...crossings.sort((s, t) => s - t), 1];
      for (let k = 1; k < stops.length; k++) {
        const stretch = stretches[stretches.length - 1];
        if (!this.solid.contains(at((stops[k - 1] + stops[k]) / 2))) stretches.push([]);
        else stretch.push(...(stretch.length > 0 ? [] : [at(stops[k - 1])]), at(stops[k]));
      }
    });
    return stretches.filter((stretch) => pathLength(stretch) > this.slack);
  }

  surrounds(point: Point): boolean {
    return this.solid.contains(point) && !this.touches(point);
  }
}

/** Finds the loops whose boxes meet a box, the smallest first. */
export function loopFinder(loops: Loop[], slack: number): (box: Box) => Loop[] {
  if (loops.length === 0) return () => [];
  const index = new Flatbush(loops.length);
  for (const { box } of loops) index.add(box.minX, box.minY, box.maxX, box.maxY);
  index.finish();
  return (box) => {
    const { minX, minY, maxX, maxY } = grownBox(box, slack);
    const found = index.search(minX, minY, maxX, maxY).sort((a, b) => loops[a].area - loops[b].area || b - a);
    return found.map((i) => loops[i]);
  };
}

/** Sets each loop's parent and children. Returns the loops in their given order, less the doubled ones. */
export function nestLoops(loops: Loop[], report: (fault: 'doubled' | 'crossing', at: Point) => void): Loop[] {
  const near = loopFinder(loops, 0);
  const kept = new Set<Loop>();
  for (const loop of loops.toSorted((a, b) => b.area - a.area)) {
    const samples = samplesOf(loop.ring);
    const [x, y] = loop.ring[0];
    const larger = near(loop.box).filter((other) => kept.has(other));
    if (larger.length > LIMITS.partTypes) {
      throw new InputError(`more loops lie on one another near (${x}, ${y}) than the limit of ${LIMITS.partTypes}`);
    }
    const parent = larger.find((other) => {
      if (samples.every((point) => other.covers(point))) return true;
      const crossing = samples.find((point) => other.surrounds(point));
      if (crossing) report('crossing', crossing);
      return false;
    });
    const twin = parent && samples.every((point) => parent.touches(point));
    if (twin && samplesOf(parent.ring).every((point) => loop.touches(point))) {
      report('doubled', loop.ring[0]);
      continue;
    }
    kept.add(loop);
    loop.parent = parent;
    loop.depth = parent ? parent.depth + 1 : 0;
    parent?.children.push(loop);
  }
  return loops.filter((loop) => kept.has(loop));
}
