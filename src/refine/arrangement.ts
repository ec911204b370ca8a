// Pieces that may overlap, and for each pair that does or lately did, its loss and its weight.
import { BoxIndex } from '../geometry/box-index.js';
import { TOUCH } from '../geometry/no-fit.js';
import { signedArea } from '../geometry/ring.js';
import { MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { Ground, type Target } from './ground.js';
import { type OverlapModel, Stance } from './overlap-model.js';
import { TUNING } from './tuning.js';

export interface Conflict {
  /** `a` is a piece. `b` is a later piece or an obstacle. */
  a: number;
  b: number;
  loss: number;
  weight: number;
  /** The quick test has missed an overlap of this pair, so the slow one is asked too. */
  wary: boolean;
}

/** Where unplaced pieces wait, clear of everything. */
const NOWHERE = -1e18;

export class Arrangement {
  readonly ground: Ground;
  readonly pieceCount: number;
  /** The pieces, then the obstacles. */
  readonly stances: Stance[] = [];
  conflicts: Conflict[] = [];
  conflictsOf: Conflict[][] = [];
  index = new BoxIndex(1);
  /** A pair's loss is (depth + touchCost) times both their bulks, so large pieces are kept apart first. */
  bulk = new Float64Array(0);
  readonly touchCost: number;
  /** How far a piece's box is grown, for boxes that do not overlap to prove the spacing. */
  readonly reach: number;
  /** Counted in overlap look-ups, never in time. */
  work = 0;

  constructor(
    readonly problem: Problem,
    readonly model: OverlapModel,
  ) {
    this.ground = new Ground(problem);
    this.pieceCount = problem.pieces.length;
    this.touchCost = TUNING.touchCost * Math.sqrt(problem.pieceArea / this.pieceCount);
    this.reach = problem.spacing / 2 - TOUCH / 2;
  }

  /** Starts afresh on the target's sheets. The poses are read, but nothing is judged until `judgeAll`. */
  load(target: Target, poses: Float64Array): void {
    const { problem, ground, stances, pieceCount } = this;
    ground.aim(target);
    const obstacles = target.sheets.flatMap((stock, sheet) =>
      problem.stocks[stock].obstacles.map((shape) => ({ shape, sheet })),
    );
    stances.length = Math.min(stances.length, pieceCount);
    while (stances.length < pieceCount + obstacles.length) stances.push(new Stance());
    for (let piece = 0; piece < pieceCount; piece++) this.readPose(piece, poses);
    obstacles.forEach(({ shape, sheet }, i) => {
      ground.orient(Object.assign(stances[pieceCount + i], { sheet, x: ground.rooms[sheet].left, y: 0 }), shape);
    });
    if (this.index.capacity !== stances.length) this.index = new BoxIndex(stances.length);
    const meanArea = problem.pieceArea / pieceCount;
    const hullAreas = problem.kinds.map(({ hull }) => signedArea(hull));
    this.bulk = Float64Array.from(stances, ({ shape }, i) => {
      const area = hullAreas[problem.shapes[shape].kind];
      return ((i < pieceCount ? area : Math.max(area, meanArea)) / meanArea) ** TUNING.sizePower;
    });
    this.conflicts = [];
    this.conflictsOf = stances.map(() => []);
  }

  readPose(piece: number, poses: Float64Array): void {
    const { problem, ground } = this;
    const stance = this.stances[piece];
    const at = piece * POSE_SIZE;
    const kind = problem.kinds[problem.pieces[piece]];
    const candidates = kind.shapes.filter((shape) => Number(problem.shapes[shape].mirrored) === poses[at + MIRRORED]);
    const deviation = (shape: number): number =>
      Math.abs(((((problem.shapes[shape].rotation - poses[at + ROTATION]) % 360) + 540) % 360) - 180);
    ground.orient(
      stance,
      candidates.reduce(
        (best, shape) => (deviation(shape) < deviation(best) ? shape : best),
        candidates[0] ?? kind.shapes[0],
      ),
    );
    if (kind.turnsFreely && stance.rotation !== poses[at + ROTATION]) ground.turn(stance, poses[at + ROTATION]);
    stance.sheet = poses[at + SHEET] | 0;
    stance.x = poses[at + X] + (ground.rooms[stance.sheet]?.left ?? 0);
    stance.y = poses[at + Y];
  }

  writePoses(poses: Float64Array = new Float64Array(this.pieceCount * POSE_SIZE)): Float64Array {
    for (let piece = 0, at = 0; piece < this.pieceCount; piece++, at += POSE_SIZE) {
      const { sheet, x, y, rotation, shape } = this.stances[piece];
      poses[at + SHEET] = sheet;
      poses[at + X] = sheet === UNPLACED ? 0 : x - this.ground.rooms[sheet].left;
      poses[at + Y] = y;
      poses[at + ROTATION] = rotation;
      poses[at + MIRRORED] = +this.problem.shapes[shape].mirrored;
    }
    return poses;
  }

  /** Works out every loss from the stances. Weights stay. */
  judgeAll(): void {
    const { rooms } = this.ground;
    this.index.reset(rooms[rooms.length - 1].maxX, Math.max(...rooms.map(({ maxY }) => maxY)));
    for (let entry = 0; entry < this.stances.length; entry++) this.enter(entry);
    for (const conflict of this.conflicts) conflict.loss = 0;
    for (let piece = 0; piece < this.pieceCount; piece++) this.judge(piece, piece + 1);
  }

  move(piece: number, to: Stance): void {
    this.stances[piece].copy(to);
    this.enter(piece);
    for (const conflict of this.conflictsOf[piece]) conflict.loss = 0;
    this.judge(piece, 0);
  }

  /** Fills `index.found` with the entries that a piece so placed may touch. */
  neighbours({ x, y, minX, minY, maxX, maxY }: Stance): number {
    const { reach } = this;
    return this.index.search(x + minX - reach, y + minY - reach, x + maxX + reach, y + maxY + reach);
  }

  overlaps(piece: number): boolean {
    for (const conflict of this.conflictsOf[piece]) if (conflict.loss > 0) return true;
    return false;
  }

  totalLoss(): number {
    let total = 0;
    for (const conflict of this.conflicts) total += conflict.loss;
    return total;
  }

  /** Raises the weights of the pairs that overlap, the worst the most, and lets the others fade. */
  reweigh(): void {
    const { conflicts } = this;
    let worst = 0;
    for (const { loss } of conflicts) worst = Math.max(worst, loss);
    let kept = 0;
    for (const conflict of conflicts) {
      const { loss, weight } = conflict;
      const growth = TUNING.leastGrowth + ((TUNING.mostGrowth - TUNING.leastGrowth) * loss) / worst;
      conflict.weight = loss > 0 ? Math.min(weight * growth, MOST_WEIGHT) : weight * TUNING.decay;
      if (conflict.weight > 1) conflicts[kept++] = conflict;
      else {
        drop(this.conflictsOf[conflict.a], conflict);
        drop(this.conflictsOf[conflict.b], conflict);
      }
    }
    conflicts.length = kept;
    this.work += kept >> 2;
  }

  /** Asks the slow test about every pair, and records what the quick one missed. Returns whether all is clear. */
  audit(): boolean {
    const { stances, model, index } = this;
    let clear = true;
    for (let piece = 0; piece < this.pieceCount; piece++) {
      if (stances[piece].sheet === UNPLACED) continue;
      for (const other of index.found.subarray(0, this.neighbours(stances[piece]))) {
        if (other <= piece) continue;
        this.work += model.effort ** 2;
        if (!model.collides(stances[other], stances[piece])) continue;
        Object.assign(this.conflictOf(piece, other), { wary: true, loss: this.lossAt(piece, other, 0) });
        clear = false;
      }
    }
    return clear;
  }

  conflictOf(a: number, b: number): Conflict {
    return this.findConflict(a, b) ?? this.addConflict(a, b);
  }

  private findConflict(a: number, b: number): Conflict | undefined {
    for (const conflict of this.conflictsOf[a]) if (conflict.b === b) return conflict;
    return undefined;
  }

  private addConflict(a: number, b: number): Conflict {
    const conflict = { a, b, loss: 0.5, weight: 1.5, wary: false };
    conflict.loss = 0;
    conflict.weight = 1;
    this.conflicts.push(conflict);
    this.conflictsOf[a].push(conflict);
    this.conflictsOf[b].push(conflict);
    return conflict;
  }

  private lossAt(a: number, b: number, depth: number): number {
    return (depth + this.touchCost) * this.bulk[a] * this.bulk[b];
  }

  private enter(entry: number): void {
    const { sheet, x, y, minX, minY, maxX, maxY } = this.stances[entry];
    const reach = entry < this.pieceCount ? this.reach : this.problem.margin;
    if (sheet === UNPLACED) this.index.set(entry, NOWHERE, NOWHERE, NOWHERE, NOWHERE);
    else this.index.set(entry, x + minX - reach, y + minY - reach, x + maxX + reach, y + maxY + reach);
  }

  /** Sets the piece's losses against the entries from `first` on. A pair is always measured the same way round. */
  private judge(piece: number, first: number): void {
    const { stances, model, index } = this;
    if (stances[piece].sheet === UNPLACED) return;
    const count = this.neighbours(stances[piece]);
    this.work += count * model.effort;
    for (let i = 0; i < count; i++) {
      const other = index.found[i];
      if (other < first || other === piece) continue;
      const a = Math.min(piece, other);
      const b = Math.max(piece, other);
      const depth = model.depth(stances[b], stances[a], Infinity);
      if (depth > TOUCH) this.conflictOf(a, b).loss = this.lossAt(a, b, depth);
      else if (this.findConflict(a, b)?.wary && model.collides(stances[b], stances[a])) {
        this.conflictOf(a, b).loss = this.lossAt(a, b, 0);
      }
    }
  }
}

/** Keeps sums of weights finite. */
const MOST_WEIGHT = 1e100;

function drop(conflicts: Conflict[], conflict: Conflict): void {
  conflicts[conflicts.indexOf(conflict)] = conflicts[conflicts.length - 1];
  conflicts.pop();
}
