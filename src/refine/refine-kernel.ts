// The refinement kernel of one job. It takes on one subproblem after another, and keeps its tables between them.

import { Kernel, type KernelExports } from '../basics/kernel.js';
import { remembered } from '../basics/remembered.js';
import { bodyOf } from '../geometry/body.js';
import { outlineRegion } from '../geometry/minkowski.js';
import { cosSin } from '../geometry/pose.js';
import { convexHull, type Ring, signedArea } from '../geometry/ring.js';
import { simplifyOutward } from '../geometry/simplify.js';
import { distinctPairs, NoFitPairs } from '../problem/no-fit-pairs.js';
import { convexPartsOf, type Outlines } from '../problem/outlines.js';
import { mostFixtures, type Problem, slendernessOf, typesInPlay } from '../problem/problem.js';
import { matesOf } from './mates.js';
import { TUNING } from './tuning.js';

/** kernel/refine has the meanings. */
export interface RefineExports extends KernelExports {
  create(pieces: number, capacity: number, spacing: number, margin: number, meanSize: number, touchCost: number): void;
  createStock(types: number, shapes: number, mostRooms: number): void;
  createOverlap(types: number, shapes: number, spacingLevels: number): void;
  usePairTables(pairTables: boolean): void;
  allowSwaps(allowed: boolean): void;
  nudgeBelow(weight: number): void;
  createTable(region: number): number;
  defineType(
    id: number,
    firstShape: number,
    shapes: number,
    isObstacle: boolean,
    hull: number,
    hullPoints: number,
    spacingLevel: number,
  ): void;
  defineMatch(id: number, x: number, y: number, alongX: boolean, alongY: boolean, group: number): void;
  defineFold(id: number, line: number): void;
  defineReversed(id: number, firstShape: number, shapes: number): void;
  defineShape(id: number, type: number, numbers: number): void;
  resetType(id: number, bulk: number, area: number): void;
  clearMates(): void;
  definePiece(piece: number, type: number): void;
  addMate(moving: number, fixed: number, x: number, y: number): void;
  setRoom(sheet: number, left: number, from: number, length: number, width: number, margin: number): void;
  setRepeat(sheet: number, periodX: number, periodY: number, originX: number, originY: number, play: number): void;
  limitLastLoad(area: number): void;
  clearObstacles(): void;
  addObstacle(type: number, sheet: number, x: number, y: number, rotation: number, mirrored: boolean): void;
  readPoses(poses: number): number;
  writePoses(poses: number): void;
  writeExtents(extents: number): void;
  clearConflicts(): void;
  countConflicts(): number;
  writeConflict(index: number, numbers: number): void;
  setWeight(a: number, b: number, weight: number): void;
  judgeAll(): void;
  moveOverlapping(): void;
  totalLoss(): number;
  reweigh(heat: number): void;
  audit(): number;
  seed(value: number): void;
  spend(work: number): void;
  workDone(): number;
}

const HULL_DETAIL = { exactUpTo: 32, freeGrowth: 1e-4, atMost: 96 };

/** Pair tables are the faster by far, while the angles are listed and the tables few and small enough to build. */
export function suitsPairTables(problem: Problem, outlines: Outlines, budget: number): boolean {
  const used = typesInPlay(problem);
  const pairs = distinctPairs(problem);
  if (pairs > TUNING.mostTables || used.some((type) => problem.types[type].turnsFreely)) return false;
  const vertices = used.reduce((sum, type) => sum + outlines.rings(type, false).flat().length, 0) / used.length;
  return pairs * vertices ** 2 <= budget;
}

/** The different spacings of a job's parts, the least first. */
const spacingsOf = remembered(({ types }: Problem) =>
  [...new Set(types.map(({ spacing }) => spacing))].sort((a, b) => a - b),
);

function coarseHull(hull: Ring): Ring {
  const simplified = hull.length > HULL_DETAIL.exactUpTo ? simplifyOutward([hull], HULL_DETAIL).flat() : [];
  return simplified.length > 0 ? convexHull(simplified) : hull;
}

export class RefineKernel extends Kernel<RefineExports> {
  private readonly defined = new Set<number>();
  private buffer = { address: 0, doubles: 0 };

  constructor(
    private readonly whole: Problem,
    private readonly outlines: Outlines,
  ) {
    const pairs = new NoFitPairs(whole, outlines, (noFit) => this.call.createTable(this.upload(noFit)));
    const spacings = spacingsOf(whole);
    // Level −1 is the bare outline.
    const ringsAt = (type: number, level: number): Ring[] => outlines.rings(type, level < 0, spacings[level]);
    super('refine', {
      pairs: { pairFor: pairs.pairFor.bind(pairs) },
      overlap: {
        outlineFor: (type: number, level: number) => this.upload(outlineRegion(bodyOf(ringsAt(type, level), []))),
        convexPartsFor: (type: number, level: number) =>
          this.upload([...convexPartsOf(ringsAt(type, level)).flatMap((part) => [part.length, ...part.flat()]), 0]),
      },
    });
    this.call.createStock(whole.types.length, whole.shapes.length, whole.pieces.length);
    this.call.createOverlap(whole.types.length, whole.shapes.length, spacings.length);
  }

  /** Forgets the pieces that it had, for those of the job or of a subproblem of it. */
  takeOn(problem: Problem, pairTables: boolean): void {
    const { call } = this;
    const { types, pieces, spacing, margin } = problem;
    const meanArea = problem.pieceArea / pieces.length;
    const capacity = pieces.length + mostFixtures(problem);
    call.usePairTables(pairTables);
    call.allowSwaps(new Set(pieces).size >= TUNING.leastTypesToSwap);
    call.nudgeBelow(slendernessOf(problem) > TUNING.nudging.mostHull ? 0 : TUNING.nudging.weight);
    call.create(pieces.length, capacity, spacing, margin, Math.sqrt(meanArea), TUNING.touchCost * Math.sqrt(meanArea));
    for (const id of typesInPlay(problem)) {
      if (!this.defined.has(id)) this.define(id);
      const { hull, obstacle, area } = types[id];
      call.resetType(id, (Math.max(signedArea(hull), obstacle ? meanArea : 0) / meanArea) ** TUNING.sizePower, area);
    }
    for (const [piece, type] of pieces.entries()) call.definePiece(piece, type);
    call.clearMates();
    for (const { moving, fixed, x, y } of matesOf(problem, this.outlines)) call.addMate(moving, fixed, x, y);
  }

  /** An address through which this many numbers go in and out. */
  bufferFor(doubles: number): number {
    if (doubles > this.buffer.doubles) this.buffer = { address: this.call.allocate(8 * doubles), doubles };
    return this.buffer.address;
  }

  private define(id: number): void {
    const { turnsFreely, hull, shapes, reversed = [], obstacle, spacing, match, foldLine } = this.whole.types[id];
    const points = turnsFreely ? coarseHull(hull) : [];
    const level = spacingsOf(this.whole).indexOf(spacing);
    this.call.defineType(id, shapes[0], shapes.length, obstacle, this.upload(points.flat()), points.length, level);
    if (match) this.call.defineMatch(id, ...match.at, ...match.along, match.group ?? -1);
    if (foldLine !== undefined) this.call.defineFold(id, foldLine);
    if (reversed.length > 0) this.call.defineReversed(id, reversed[0], reversed.length);
    for (const shape of [...shapes, ...reversed]) {
      const { box, rotation, mirrored } = this.whole.shapes[shape];
      const numbers = [box.minX, box.minY, box.maxX, box.maxY, rotation, ...cosSin(rotation), mirrored ? -1 : 1];
      this.call.defineShape(shape, id, this.upload(numbers));
    }
    this.defined.add(id);
  }
}
