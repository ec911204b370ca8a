// Open lines that were meant to close. An outline that fails must not leave its holes, or its half, as parts.
import Flatbush from 'flatbush';
import { TURN } from '../../geometry/curves.js';
import { boundsOf, convexHull, cross, distance, type Point, ringContains, signedArea } from '../../geometry/ring.js';
import type { Pen } from '../../job/drawing.js';
import { diagonalOf, pathLength } from './heal.js';
import { centreOf, evenSamples } from './likeness.js';
import { type Loop, loopFinder, samplesOf } from './nesting.js';
import { penKey } from './sketch.js';

export interface Stray {
  points: Point[];
  pen: Pen;
}

export interface Opening {
  strays: Stray[];
  /** The ends of its widest gap. */
  gap: [Point, Point];
  /** What would be cut in its place. */
  loops: Loop[];
}

/** Lines whose gaps are less than this share of their length were meant to close. */
const NEARLY_CLOSED = 0.25;
const [DIRECTIONS, NEIGHBOURS] = [36, 48];

const endsOf = ({ points }: Stray): [Point, Point] => [points[0], points[points.length - 1]];
const isBent = (stray: Stray): boolean => pathLength(stray.points) > 1.02 * distance(...endsOf(stray));

/** As the slits of a hinge are. */
function areParallel(strays: Stray[]): boolean {
  const [a, b] = endsOf(strays[0]);
  const isAlong = ([c, d]: Point[]): boolean =>
    Math.abs(cross(a, b, c) - cross(a, b, d)) <= 0.02 * distance(a, b) * distance(c, d);
  return strays.every((stray) => !isBent(stray) && isAlong(endsOf(stray)));
}

/** For each end, 2s or 2s + 1 of stray s, the end that is paired with it, the closest first. */
function partnersOf(strays: Stray[]): Int32Array {
  const ends = strays.flatMap(endsOf);
  const lengths = strays.map(({ points }) => pathLength(points));
  const index = new Flatbush(ends.length);
  for (const [x, y] of ends) index.add(x, y, x, y);
  index.finish();
  const pairs = ends.flatMap(([x, y], a) => {
    const fits = (b: number): boolean => b !== a && (b !== (a ^ 1) || isBent(strays[a >> 1]));
    return index.neighbors(x, y, 3, lengths[a >> 1], fits).map((b) => ({ a, b, gap: distance(ends[a], ends[b]) }));
  });
  const partners = new Int32Array(ends.length).fill(-1);
  for (const { a, b } of pairs.sort((p, q) => p.gap - q.gap)) {
    if (partners[a] < 0 && partners[b] < 0) [partners[a], partners[b]] = [b, a];
  }
  return partners;
}

/** The strays that would make a loop but for some gaps, each with that loop. */
export function nearLoops(strays: Stray[]): (Opening & { ring: Point[] })[] {
  if (strays.length === 0) return [];
  const partners = partnersOf(strays);
  const seen = new Set<Stray>();
  const cycles: Stray[][] = [];
  strays.forEach((first, s) => {
    const cycle: Stray[] = [];
    let end = 2 * s;
    for (; end >= 0 && !seen.has(strays[end >> 1]); end = partners[end ^ 1]) {
      const stray = strays[end >> 1];
      seen.add(stray);
      cycle.push(end & 1 ? { ...stray, points: stray.points.toReversed() } : stray);
    }
    if (end === 2 * s && cycle.length > 1) cycles.push(cycle);
    else cycles.push([first]);
  });
  return cycles.flatMap((cycle) => {
    const gaps = cycle.map((stray, i): [Point, Point] => [endsOf(cycle[(i + 1) % cycle.length])[0], endsOf(stray)[1]]);
    const ring = cycle.flatMap(({ points }) => points);
    const length = cycle.reduce((sum, { points }) => sum + pathLength(points), 0);
    const missing = gaps.reduce((sum, gap) => sum + distance(...gap), 0);
    if (areParallel(cycle) || missing >= NEARLY_CLOSED * length || Math.abs(signedArea(ring)) < length ** 2 / 400)
      return [];
    return [{ strays: cycle, ring, gap: gaps.sort((a, b) => distance(...b) - distance(...a))[0], loops: [] }];
  });
}

/** In what share of the directions from a point these paths are met. */
function shareAround([x, y]: Point, paths: Point[][]): number {
  const met = new Set<number>();
  const sectorOf = (point: Point): number => (Math.atan2(point[1] - y, point[0] - x) / TURN) * DIRECTIONS;
  for (const path of paths) {
    for (let i = 1; i < path.length; i++) {
      const [low, high] = [sectorOf(path[i - 1]), sectorOf(path[i])].sort((a, b) => a - b);
      const [from, to] = high - low > DIRECTIONS / 2 ? [high, low + DIRECTIONS] : [low, high];
      for (let ray = Math.ceil(from); ray <= to; ray++) met.add((ray + DIRECTIONS) % DIRECTIONS);
    }
  }
  return met.size / DIRECTIONS;
}

/** A branch that leaves a loop of loose lines is the rest of the real outline, unless it only prolongs a side. */
function branchesOff(stray: Stray, loop: Loop): boolean {
  if (loop.closedBy === 'itself' || !stray.points.some((point) => loop.touches(point))) return false;
  if (!loop.chain.some((stroke) => penKey(stroke) === penKey(stray.pen))) return false;
  const share = pathLength(stray.points) / pathLength(loop.ring);
  if (isBent(stray)) return share > (loop.closedBy === 'others' ? 0.05 : 0.2);
  const [a, b] = endsOf(stray);
  const prolongs = loop.ring.filter((point) => Math.abs(cross(a, b, point)) <= 0.1 * distance(a, b));
  return loop.closedBy === 'others' && share > 0.05 && new Set(prolongs.map(String)).size < 2;
}

/** From the branch's free end to the nearest corner of the loop. */
function gapOfBranch(stray: Stray, loop: Loop): [Point, Point] {
  const [end] = endsOf(stray).sort((a, b) => loop.distanceTo(b) - loop.distanceTo(a));
  return [end, loop.ring.reduce((a, b) => (distance(b, end) < distance(a, end) ? b : a))];
}

/** `strays` lie in no part. A loop that they only half surround is `suspect`. */
export function openOutlines(strays: Stray[], loops: Loop[]): { openings: Opening[]; suspects: Loop[] } {
  const outlines = loops.filter(({ depth }) => depth === 0);
  if (strays.length === 0) return { openings: [], suspects: [] };
  const near = loopFinder(outlines, 0.1);
  const largest = outlines.reduce((most, { ring }) => Math.max(most, diagonalOf(ring)), 0);
  const within = (ring: Point[]): Loop[] =>
    near(boundsOf(ring)).filter((loop) => samplesOf(loop.ring).every((point) => ringContains(ring, point)));
  // What is small beside the parts, and empty, is a letter or an arrow.
  const openings: Opening[] = nearLoops(strays)
    .map((opening) => ({ ...opening, loops: within(opening.ring) }))
    .filter(({ ring, loops: held }) => held.length > 0 || diagonalOf(ring) >= Math.min(largest / 5, 30));
  const known = new Set(openings.flatMap((opening) => opening.loops));
  const open = (members: Stray[], held: Loop[], gap = endsOf(members[0])): void => {
    const fresh = held.filter((loop) => !known.has(loop));
    for (const loop of fresh) known.add(loop);
    if (fresh.length > 0) openings.push({ strays: members, gap, loops: fresh });
  };
  for (const stray of strays) {
    const halves = near(boundsOf(stray.points)).filter((loop) => branchesOff(stray, loop));
    if (halves.length > 0) open([stray], halves, gapOfBranch(stray, halves[0]));
    const held = isBent(stray) ? within(convexHull(stray.points)) : [];
    open(
      [stray],
      held.filter((loop) => shareAround(centreOf(loop), [stray.points]) >= 0.5),
    );
  }
  const index = new Flatbush(strays.length);
  for (const { minX, minY, maxX, maxY } of strays.map(({ points }) => boundsOf(points)))
    index.add(minX, minY, maxX, maxY);
  index.finish();
  const coarse = strays.map(({ points }) => (points.length > 50 ? evenSamples(points) : points));
  const suspects: Loop[] = [];
  for (const loop of outlines.filter((outline) => !known.has(outline))) {
    const around = index
      .neighbors(...centreOf(loop), NEIGHBOURS)
      .sort((a, b) => pathLength(coarse[b]) - pathLength(coarse[a]));
    const share = shareAround(
      centreOf(loop),
      around.map((s) => coarse[s]),
    );
    const looksLikeHole = loop.children.length === 0;
    if (share >= 0.85 && looksLikeHole)
      open(
        around.map((s) => strays[s]),
        [loop],
      );
    else if (share >= 0.5) suspects.push(loop);
  }
  return { openings, suspects };
}
