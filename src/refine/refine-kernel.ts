// Starts the refinement kernel on a problem, and answers its requests for geometry.

import { Kernel, type KernelExports } from '../basics/kernel.js';
import { bodyOf } from '../geometry/body.js';
import { outlineRegion } from '../geometry/minkowski.js';
import { cosSin } from '../geometry/pose.js';
import { convexHull, type Ring, signedArea } from '../geometry/ring.js';
import { simplifyOutward } from '../geometry/simplify.js';
import { distinctPairs, NoFitPairs } from '../problem/no-fit-pairs.js';
import type { Outlines } from '../problem/outlines.js';
import { mostFixtures, type Problem } from '../problem/problem.js';
import { matesOf } from './mates.js';
import { TUNING } from './tuning.js';

/** kernel/refine has the meanings. */
export interface RefineExports extends KernelExports {
  create(pieces: number, capacity: number, spacing: number, margin: number, touchCost: number): void;
  createStock(kinds: number, shapes: number, mostRooms: number): void;
  createOverlap(kinds: number, shapes: number, pairTables: boolean): void;
  createTable(region: number): number;
  defineKind(
    id: number,
    firstShape: number,
    shapes: number,
    bulk: number,
    isObstacle: boolean,
    hull: number,
    hullPoints: number,
  ): void;
  defineShape(id: number, kind: number, numbers: number): void;
  definePiece(piece: number, kind: number): void;
  addMate(moving: number, fixed: number, x: number, y: number): void;
  setRoom(sheet: number, left: number, length: number, width: number, margin: number): void;
  clearObstacles(): void;
  addObstacle(shape: number, sheet: number): void;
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
  reweigh(): void;
  audit(): number;
  seed(value: number): void;
  spend(work: number): void;
  workDone(): number;
}

const HULL_DETAIL = { exactUpTo: 32, freeGrowth: 1e-4, atMost: 96 };

/** Pair tables are the faster by far, while the angles are listed and the tables few and small enough to build. */
export function suitsPairTables(problem: Problem, outlines: Outlines): boolean {
  const used = [...problem.kinds.keys()].filter((kind) => problem.kinds[kind].shapes.length > 0);
  const pairs = distinctPairs(problem);
  if (pairs > TUNING.mostTables || used.some((kind) => problem.kinds[kind].turnsFreely)) return false;
  const vertices = used.reduce((sum, kind) => sum + outlines.rings(kind, false).flat().length, 0) / used.length;
  return pairs * vertices ** 2 <= TUNING.tableBudget;
}

function coarseHull(hull: Ring): Ring {
  const simplified = hull.length > HULL_DETAIL.exactUpTo ? simplifyOutward([hull], HULL_DETAIL).flat() : [];
  return simplified.length > 0 ? convexHull(simplified) : hull;
}

export function startRefineKernel(problem: Problem, outlines: Outlines, pairTables: boolean): Kernel<RefineExports> {
  const { kinds, shapes, pieces } = problem;
  const pairs = new NoFitPairs(problem, outlines, (noFit) => kernel.call.createTable(kernel.upload(noFit)));
  const kernel: Kernel<RefineExports> = new Kernel('refine', {
    pairs: { pairFor: pairs.pairFor.bind(pairs) },
    overlap: {
      outlineFor: (kind: number, bare: number) =>
        kernel.upload(outlineRegion(bodyOf(outlines.rings(kind, bare === 1), []))),
      convexPartsFor: (kind: number, bare: number) =>
        kernel.upload([...outlines.convexParts(kind, bare === 1).flatMap((part) => [part.length, ...part.flat()]), 0]),
    },
  });
  const { call } = kernel;
  const meanArea = problem.pieceArea / pieces.length;
  call.createStock(kinds.length, shapes.length, pieces.length);
  call.createOverlap(kinds.length, shapes.length, pairTables);
  call.create(
    pieces.length,
    pieces.length + mostFixtures(problem),
    problem.spacing,
    problem.margin,
    TUNING.touchCost * Math.sqrt(meanArea),
  );
  for (const [id, kind] of kinds.entries()) {
    const bulk = (Math.max(signedArea(kind.hull), kind.obstacle ? meanArea : 0) / meanArea) ** TUNING.sizePower;
    const hull = kind.turnsFreely && kind.shapes.length > 0 ? coarseHull(kind.hull) : [];
    call.defineKind(
      id,
      kind.shapes[0] ?? 0,
      kind.shapes.length,
      bulk,
      kind.obstacle,
      kernel.upload(hull.flat()),
      hull.length,
    );
  }
  for (const [id, { kind, box, rotation, mirrored }] of shapes.entries()) {
    call.defineShape(
      id,
      kind,
      kernel.upload([box.minX, box.minY, box.maxX, box.maxY, rotation, ...cosSin(rotation), mirrored ? -1 : 1]),
    );
  }
  for (const [piece, kind] of pieces.entries()) call.definePiece(piece, kind);
  for (const { moving, fixed, x, y } of matesOf(problem, outlines)) call.addMate(moving, fixed, x, y);
  return kernel;
}
