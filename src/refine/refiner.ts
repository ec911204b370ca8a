// Shrink and separate: sets the best layout a challenge, tries to remove the overlap, and repeats.
import { normalAngle } from '../geometry/pose.js';
import { Random } from '../geometry/random.js';
import {
  compareScores,
  finishLayout,
  isBetter,
  type Layout,
  POSE_SIZE,
  ROTATION,
  UNPLACED,
  unusedSheet,
} from '../problem/layout.js';
import { Outlines } from '../problem/outlines.js';
import { distinctPairs } from '../problem/pair-cache.js';
import type { Problem } from '../problem/problem.js';
import { Arrangement } from './arrangement.js';
import { Challenges } from './challenges.js';
import { type Attempt, type Memory, packMemory, type Snapshot, unpackMemory } from './memory.js';
import { Mover } from './mover.js';
import type { OverlapModel } from './overlap-model.js';
import { PairTables } from './pair-tables.js';
import { PartFields } from './part-fields.js';
import { type Patience, Separator } from './separator.js';
import { TUNING } from './tuning.js';

export interface Refinement {
  layout: Layout;
  memory: Float64Array;
}

export interface RefineOrder extends Refinement {
  seed: number;
  work: number;
  progress: number;
}

/** Setting a challenge costs about this much work for each piece. */
const SETUP_WORK = 20;

/** Pair tables are the faster by far, while they are few and small enough to build. */
export function overlapModelFor(problem: Problem): OverlapModel {
  const outlines = new Outlines(problem, { exactUpTo: 40, freeGrowth: TUNING.growth, atMost: 200 });
  const used = [...problem.kinds.keys()].filter((kind) => problem.kinds[kind].shapes.length > 0);
  if (used.some((kind) => problem.kinds[kind].turnsFreely)) return new PartFields(problem, outlines);
  const vertices = used.reduce((sum, kind) => sum + outlines.rings(kind, false).flat().length, 0) / used.length;
  const cost = distinctPairs(problem) * Math.max(vertices, 16) ** 2;
  return cost <= TUNING.tableBudget ? new PairTables(problem, outlines) : new PartFields(problem, outlines);
}

export class Refiner {
  private readonly arrangement: Arrangement;
  private readonly mover: Mover;
  private readonly separator: Separator;
  private readonly challenges: Challenges;

  constructor(
    private readonly problem: Problem,
    model = overlapModelFor(problem),
  ) {
    this.arrangement = new Arrangement(problem, model);
    this.mover = new Mover(this.arrangement);
    this.separator = new Separator(this.arrangement, this.mover);
    this.challenges = new Challenges(this.arrangement, this.mover);
  }

  /** The answer depends on the order alone, and its layout is never worse than the order's. */
  refine(order: RefineOrder): Refinement {
    const { arrangement, separator, problem } = this;
    const random = new Random(order.seed);
    const memory = unpackMemory(problem, order.memory) ?? { shrink: TUNING.firstShrink };
    const squeezing = order.progress >= TUNING.exploreShare;
    let { layout } = order;
    if (layout.sheets.length === 0) return { layout, memory: packMemory(memory) };
    if (memory.attempt && compareScores(memory.attempt.toBeat, layout.score) !== 0) memory.attempt = undefined;
    if (memory.attempt && squeezing && memory.attempt.pool.length > 0) memory.attempt = undefined;
    arrangement.work = 0;
    if (memory.attempt) separator.resume(memory.attempt);
    while (arrangement.work < order.work) {
      memory.attempt ??= this.challenge(layout, memory, order.progress, random);
      if (!memory.attempt) continue;
      const verdict = separator.separate(memory.attempt, patienceFor(memory, squeezing), order.work, random);
      if (verdict === 'failed') this.afterFailure(memory, memory.attempt, squeezing, random);
      if (verdict !== 'separated') continue;
      const found = this.currentLayout();
      if (isBetter(found.score, layout.score)) layout = found;
      memory.attempt = undefined;
    }
    if (memory.attempt) separator.suspend(memory.attempt);
    return { layout, memory: packMemory(memory) };
  }

  private challenge(layout: Layout, memory: Memory, progress: number, random: Random): Attempt | undefined {
    const { challenges, problem } = this;
    this.arrangement.work += SETUP_WORK * problem.pieces.length + 1_000;
    const late = (progress - TUNING.exploreShare) / (1 - TUNING.exploreShare);
    const share = late < 0 ? memory.shrink : TUNING.squeezeFrom * (TUNING.squeezeTo / TUNING.squeezeFrom) ** late;
    const onSheets = !problem.job.strip && late < 0;
    const isSet =
      (onSheets && layout.score.unplacedArea > 0 && random.next() < 0.8 && challenges.admit(layout, random)) ||
      (onSheets && random.next() < TUNING.emptyShare && challenges.economise(layout, random)) ||
      challenges.shorten(layout, share, random);
    if (isSet) return this.begin(layout.score, []);
    memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    return undefined;
  }

  private begin(toBeat: Layout['score'], pool: Snapshot[]): Attempt {
    const { arrangement } = this;
    arrangement.judgeAll();
    this.mover.appraiser.reset();
    const least = { poses: arrangement.writePoses(), loss: arrangement.totalLoss() };
    const { target } = arrangement.ground;
    return {
      target,
      toBeat,
      poses: least.poses,
      weights: new Float64Array(0),
      least,
      lossAtStrike: least.loss,
      idleRounds: 0,
      strikes: 0,
      pool,
    };
  }

  /** Bold steps back off. The smallest step is tried again and again, from a shaken copy of a near miss. */
  private afterFailure(memory: Memory, attempt: Attempt, squeezing: boolean, random: Random): void {
    const bold = memory.shrink > TUNING.leastShrink;
    memory.attempt = undefined;
    if (attempt.target.limit < Infinity) memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    if (squeezing || bold || (!this.problem.job.strip && random.next() < 0.3)) return;
    const pool = [...attempt.pool, attempt.least].sort((a, b) => a.loss - b.loss).slice(0, TUNING.pool);
    const { poses } = pool[Math.floor(random.next() ** 2 * pool.length)];
    if (this.challenges.disrupt(attempt.target, poses, random)) memory.attempt = this.begin(attempt.toBeat, pool);
  }

  private currentLayout(): Layout {
    const { stances, ground, pieceCount } = this.arrangement;
    const uses = ground.target.sheets.map(unusedSheet);
    const poses = this.arrangement.writePoses();
    for (let piece = 0; piece < pieceCount; piece++) {
      const { sheet, x, y, maxX, maxY } = stances[piece];
      if (sheet === UNPLACED) continue;
      uses[sheet].maxX = Math.max(uses[sheet].maxX, x - ground.rooms[sheet].left + maxX);
      uses[sheet].maxY = Math.max(uses[sheet].maxY, y + maxY);
      const at = piece * POSE_SIZE + ROTATION;
      if (this.problem.kinds[this.problem.pieces[piece]].turnsFreely) poses[at] = normalAngle(poses[at]);
    }
    return finishLayout(this.problem, uses, poses);
  }
}

function patienceFor({ shrink }: Memory, squeezing: boolean): Patience {
  if (squeezing) return { rounds: TUNING.squeezePatience, strikes: TUNING.squeezeStrikes };
  return shrink > TUNING.leastShrink
    ? { rounds: TUNING.boldPatience, strikes: 1 }
    : { rounds: TUNING.patience, strikes: TUNING.strikes };
}
