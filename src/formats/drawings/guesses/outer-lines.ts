// Lines that look like marks but run round the cuts: a dashed seam allowance, or an outline on a misleading layer.
import type { Curve } from '../../../geometry/curves.js';
import { distanceToSegment, flattenAll } from '../../../geometry/flatten.js';
import { type Box, boundsOf, distance, grownBox, type Point, type Ring, signedArea } from '../../../geometry/ring.js';
import { chainStrokes, type Traced, type Tracing } from '../chain.js';
import type { Role } from '../choices.js';
import { change, type Doubts, type Finding } from '../doubts.js';
import { pathLength } from '../heal.js';
import { evenSamples, isConvex, isRectangle, isRound, offsetWithin } from '../likeness.js';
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
  return piece.area > (isRound(piece) ? 0.3 : 0.1) * loop.area && (offsetWithin(loop, piece) ?? Infinity) <= WIDEST;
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

interface Surroundings {
  roles: Roles;
  doubts: Doubts;
  tracing: Tracing;
  loopOf: (traced: Traced) => Loop;
}

class Search {
  readonly found: OuterLines = { outlines: [], seams: [], open: [] };
  private readonly grown = new Map<Loop, { ring: Ring; source: SketchStroke }>();
  private readonly near: (box: Box) => Loop[];

  constructor(
    loops: Loop[],
    private readonly given: Surroundings,
  ) {
    this.near = loopFinder(
      loops.filter(({ depth }) => depth === 0),
      0,
    );
  }

  private tell({ ring, source }: Loop, finding: Omit<Finding, 'changes'>, other: Role, label: string): void {
    this.given.doubts.add({ ...finding, changes: [change({ roles: { [groupId(source)]: other } }, label)] }, ring[0], [
      ring,
    ]);
  }

  /** In the piece's own pen, and solid. */
  private cutOn(curves: Curve[], source: SketchStroke, piece: Loop): void {
    const chain = [{ ...penOf(piece.source), curves }];
    const outline = this.given.loopOf({
      chain,
      source: { ...source, unit: piece.source.unit },
      closedBy: 'itself',
      mends: [],
    });
    this.found.outlines.push(outline);
    this.found.seams.push(piece);
    this.tell(
      outline,
      { kind: 'seam', found: 'a dashed seam allowance', choice: 'the piece is cut on it' },
      'ignore',
      'cut the inner line',
    );
  }

  takeLoop(loop: Loop): void {
    const { role, by } = this.given.roles.of(loop.source);
    const held = this.near(loop.box).filter(({ ring }) => samplesOf(ring).every((point) => loop.covers(point)));
    const piece = held.at(-1);
    const areHoles = held.every((hole) => isConvex(hole) && hole.children.length === 0 && hole.area < loop.area / 4);
    const isFrame = isRectangle(loop) && (role === 'ignore' || by === 'dashes') && held.length < 2;
    const liesOnPart = (part: Loop): boolean => part.area > loop.area && loop.ring.some((point) => part.covers(point));
    if (by === 'dashes' && piece && !this.found.seams.includes(piece) && isAllowance(loop, piece)) {
      this.cutOn(curvesOf(loop.chain), loop.source, piece);
    } else if (piece && areHoles && !isFrame) {
      this.found.outlines.push(loop);
      const found = `a line in ${penName(loop.source)} that runs round holes`;
      this.tell(
        loop,
        { kind: 'role', found, choice: 'it is cut as their outline' },
        'ignore',
        'make parts of the holes',
      );
    } else if (role === 'mark' && !this.near(loop.box).some(liesOnPart)) {
      const found = `a closed line in ${penName(loop.source)} that lies in no part`;
      this.tell(loop, { kind: 'role', found, choice: 'it is taken for a mark, and not cut' }, 'cut', 'cut it');
    }
  }

  /** The piece along which a dashed line runs, on the outside. */
  private pieceAlong(path: Point[], source: SketchStroke): Loop | undefined {
    const [start, end] = [path[0], path[path.length - 1]];
    if (this.given.roles.of(source).by !== 'dashes' || /cent|phantom|axis|mitte/i.test(source.lineType ?? ''))
      return undefined;
    if (distance(start, end) <= REACH || pathLength(path) < 1.01 * distance(start, end)) return undefined;
    const samples = evenSamples(path);
    const follows = (loop: Loop): boolean =>
      samples.filter((point) => !loop.surrounds(point) && loop.distanceTo(point) <= WIDEST).length >=
      0.9 * samples.length;
    const away = (loop: Loop): number => loop.distanceTo(start) + loop.distanceTo(end);
    return this.near(grownBox(boundsOf(path), WIDEST))
      .filter(follows)
      .sort((a, b) => away(a) - away(b))[0];
  }

  /** Returns whether the line has widened a piece. A `whole` line that cannot is an open allowance, if it is long. */
  takeLine(chain: SketchStroke[], whole: boolean): boolean {
    const path = flattenAll(curvesOf(chain), this.given.tracing.tolerance);
    const piece = this.pieceAlong(path, chain[0]);
    if (!piece) return false;
    const ring = widened(this.grown.get(piece)?.ring ?? piece.ring, path);
    if (ring && signedArea(ring) > piece.area) this.grown.set(piece, { ring, source: chain[0] });
    else if (whole && !ring && pathLength(path) > pathLength(piece.ring) / 4) this.found.open.push({ path, piece });
    return ring !== undefined;
  }

  finish(): OuterLines {
    for (const [piece, { ring, source }] of this.grown) {
      if (!this.found.seams.includes(piece)) this.cutOn([{ kind: 'lines', points: [...ring, ring[0]] }], source, piece);
    }
    return this.found;
  }
}

/** `strokes` are no cuts by their name or their dashes, and lie in no part. */
export function outerLines(strokes: SketchStroke[], loops: Loop[], given: Surroundings): OuterLines {
  const search = new Search(loops, given);
  // Chained, an allowance could be joined to another piece's that it touches.
  const others = strokes.filter((stroke) => !search.takeLine([stroke], false));
  const chains = chainStrokes({ strokes: others, inFile: (point) => point }, given.tracing, new Omissions());
  for (const traced of chains.loops) search.takeLoop(given.loopOf(traced));
  for (const chain of chains.open) search.takeLine(chain, true);
  return search.finish();
}
