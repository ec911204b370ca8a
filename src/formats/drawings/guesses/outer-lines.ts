// Lines that look like marks but run round the cuts: a dashed seam allowance, or an outline on a misleading layer.
import { lines } from '../../../geometry/curves.js';
import { distanceToSegment, flattenAll } from '../../../geometry/flatten.js';
import { boundsOf, distance, grownBox, type Point, type Ring, signedArea } from '../../../geometry/ring.js';
import { chainStrokes, type Traced, type Tracing } from '../chain.js';
import { change, type Doubts } from '../doubts.js';
import { pathLength } from '../heal.js';
import { evenSamples, isConvex, isRectangle, offsetWithin } from '../likeness.js';
import { type Loop, loopFinder, samplesOf } from '../nesting.js';
import { united } from '../rings.js';
import { groupId, penName, type Roles } from '../roles.js';
import { curvesOf, Omissions, penOf, type SketchStroke } from '../sketch.js';

/** In millimetres: the widest allowance, and how near its ends must come to its piece. */
const [WIDEST, REACH] = [80, 2];

export interface OuterLines {
  /** To be cut. */
  outlines: Loop[];
  /** The loops that those replace. */
  seams: Loop[];
  /** Allowances that do not close, and their pieces. */
  open: { path: Point[]; piece: Loop }[];
}

/** A dashed rectangle that is not parallel to the piece shows the stock or the piece's size. */
function isAllowance(loop: Loop, piece: Loop): boolean {
  if (piece.area > 0.55 * loop.area && !isRectangle(loop)) return true;
  return piece.area > 0.3 * loop.area && (offsetWithin(loop, piece) ?? Infinity) <= WIDEST;
}

/** The piece with the band between it and a line that starts and ends on it. */
function widened(ring: Ring, path: Point[]): Ring | undefined {
  const segmentAt = (point: Point): number => {
    const away = ring.map((from, i) => distanceToSegment(point, from, ring[(i + 1) % ring.length]));
    const least = away.reduce((a, b) => Math.min(a, b));
    return least <= REACH ? away.indexOf(least) : -1;
  };
  const [start, end] = [segmentAt(path[0]), segmentAt(path[path.length - 1])];
  if (start < 0 || end < 0) return undefined;
  // Back from the line's end to its start along the piece, one way round and the other.
  const around = [...ring.slice(end + 1), ...ring.slice(0, end + 1)];
  const count = (start - end + ring.length) % ring.length;
  const ways = [around.slice(0, count), around.slice(count).reverse()];
  return united([ring, ...ways.map((way) => [...path, ...way])])[0];
}

/** `strokes` are no cuts by their name or their dashes, and lie in no part. */
export function outerLines(
  strokes: SketchStroke[],
  loops: Loop[],
  {
    roles,
    doubts,
    tracing,
    loopOf,
  }: { roles: Roles; doubts: Doubts; tracing: Tracing; loopOf: (traced: Traced) => Loop },
): OuterLines {
  const result: OuterLines = { outlines: [], seams: [], open: [] };
  const chains = chainStrokes({ strokes, inFile: (point) => point }, tracing, new Omissions());
  const near = loopFinder(
    loops.filter(({ depth }) => depth === 0),
    0,
  );
  const cutOn = (outline: Loop, piece: Loop): void => {
    result.outlines.push(outline);
    result.seams.push(piece);
    const changes = [change({ roles: { [groupId(outline.source)]: 'ignore' } }, 'cut the inner line')];
    doubts.add(
      { kind: 'seam', found: 'a dashed seam allowance', choice: 'the piece is cut on it', changes },
      outline.ring[0],
      [outline.ring],
    );
  };
  for (const traced of chains.loops) {
    const loop = loopOf(traced);
    const { role, by } = roles.of(loop.source);
    const held = near(loop.box).filter(({ ring }) => samplesOf(ring).every((point) => loop.covers(point)));
    const areHoles = held.every((hole) => isConvex(hole) && hole.children.length === 0 && hole.area < loop.area / 4);
    const [piece] = held.toSorted((a, b) => b.area - a.area);
    const isMarking = near(loop.box).some(
      (part) => part.area > loop.area && loop.ring.some((point) => part.covers(point)),
    );
    const id = groupId(loop.source);
    if (by === 'dashes' && piece && isAllowance(loop, piece)) {
      const chain = traced.chain.map(({ curves }) => ({ ...penOf(piece.source), curves }));
      cutOn(loopOf({ ...traced, chain }), piece);
    } else if (
      held.length > 0 &&
      areHoles &&
      !(isRectangle(loop) && (role === 'ignore' || by === 'dashes') && held.length < 2)
    ) {
      result.outlines.push(loop);
      const changes = [change({ roles: { [id]: 'ignore' } }, 'make parts of the holes')];
      const found = `a line in ${penName(loop.source)} that runs round holes`;
      doubts.add({ kind: 'role', found, choice: 'it is cut as their outline', changes }, loop.ring[0], [loop.ring]);
    } else if (role === 'mark' && !isMarking) {
      const changes = [change({ roles: { [id]: 'cut' } }, 'cut it')];
      const found = `a closed line in ${penName(loop.source)} that lies in no part`;
      doubts.add({ kind: 'role', found, choice: 'it is taken for a mark, and not cut', changes }, loop.ring[0], [
        loop.ring,
      ]);
    }
  }
  const widenedPieces = new Map<Loop, { ring: Ring; source: SketchStroke }>();
  for (const chain of chains.open) {
    const source = chain[0];
    if (roles.of(source).by !== 'dashes' || /cent|phantom|axis|mitte/i.test(source.lineType ?? '')) continue;
    const path = flattenAll(curvesOf(chain), tracing.tolerance);
    if (pathLength(path) < 1.01 * distance(path[0], path[path.length - 1])) continue;
    const samples = evenSamples(path);
    const [piece] = near(grownBox(boundsOf(path), WIDEST))
      .map((loop) => ({
        loop,
        away: samples.map((point) => (loop.surrounds(point) ? Infinity : loop.distanceTo(point))),
      }))
      .filter(({ away }) => away.filter((length) => length <= WIDEST).length >= 0.9 * samples.length)
      .map(({ loop }) => ({ loop, ends: loop.distanceTo(path[0]) + loop.distanceTo(path[path.length - 1]) }))
      .sort((a, b) => a.ends - b.ends)
      .map(({ loop }) => loop);
    if (!piece) continue;
    const ring = widened(widenedPieces.get(piece)?.ring ?? piece.ring, path);
    if (ring && signedArea(ring) > piece.area) widenedPieces.set(piece, { ring, source });
    else if (!ring && pathLength(path) > pathLength(piece.ring) / 4) result.open.push({ path, piece });
  }
  for (const [piece, { ring, source }] of widenedPieces) {
    const chain = [{ ...penOf(piece.source), curves: [lines(...ring, ring[0])] }];
    cutOn(loopOf({ chain, source: { ...source, unit: piece.source.unit }, closedBy: 'itself', mends: [] }), piece);
  }
  return result;
}
