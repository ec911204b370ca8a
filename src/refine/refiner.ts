// Shrink and separate: sets the best layout a shrink move, tries to remove the overlap, and repeats.
import { Random } from '../basics/random.js';
import { compareScores, finishLayout, type Layout, type Score } from '../problem/layout.js';
import { Outlines } from '../problem/outlines.js';
import type { Problem } from '../problem/problem.js';
import { Arrangement } from './arrangement.js';
import { disrupt } from './disruption.js';
import { type Attempt, type Memory, newAttempt, packMemory, type Snapshot, unpackMemory } from './memory.js';
import { RefineKernel, suitsPairTables } from './refine-kernel.js';
import { type Patience, separate } from './separator.js';
import { admit, economise, lastLoadOf, relieve, type ShrinkMove, shorten } from './shrink-moves.js';
import { TUNING } from './tuning.js';
import { mendDirections } from './turning.js';

export interface Refinement {
  layout: Layout;
  memory: Float64Array;
}

export interface RefineRequest extends Refinement {
  seed: number;
  work: number;
  progress: number;
  span?: number;
}

/** What setting a shrink move costs outside the kernel, in its units of work. */
const SHRINK_MOVE_WORK = 2_000;
/** Beyond this, the kernel and its tables are dropped between two tasks. No answer changes. */
const MOST_KERNEL_BYTES = 320 * 2 ** 20;

/** Serves one job, and any subproblem of it. */
export class Refiner {
  private readonly outlines: Outlines;
  private readonly tablesThroughout: boolean;
  private kernel: RefineKernel;
  private arrangement!: Arrangement;

  constructor(private readonly whole: Problem) {
    const { outlineGrowth: freeGrowth, cornerSlack, tableBudget } = TUNING;
    this.outlines = new Outlines(whole, { exactUpTo: 40, freeGrowth, atMost: 200, cornerSlack });
    this.tablesThroughout = suitsPairTables(whole, this.outlines, tableBudget);
    this.kernel = new RefineKernel(whole, this.outlines);
  }

  /** The answer depends on the request alone, and its layout is never worse than the request's. */
  refine(request: RefineRequest, problem = this.whole): Refinement {
    const arrangement = this.arrangementFor(problem);
    const { call } = arrangement.kernel;
    const random = new Random(request.seed);
    const memory = unpackMemory(problem, request.memory) ?? { shrink: TUNING.firstShrink };
    const workLimit = call.workDone() + request.work;
    const { span = 0 } = request;
    const squeezeAt = call.workDone() + (request.work * (TUNING.exploreShare - request.progress)) / span + 1;
    let { layout } = request;
    call.seed(request.seed);
    for (const { poses } of memory.attempt ? [memory.attempt, memory.attempt.least] : [])
      mendDirections(problem, poses, layout.poses);
    if (memory.attempt && !this.resume(memory.attempt, layout.score, request.progress >= TUNING.exploreShare))
      memory.attempt = undefined;
    while (call.workDone() < workLimit && layout.sheets.length > 0) {
      const progress = request.progress + span * (1 - (workLimit - call.workDone()) / request.work);
      const squeezing = progress >= TUNING.exploreShare;
      const pauseAt = squeezing ? workLimit : Math.min(workLimit, squeezeAt);
      memory.attempt ??= this.shrinkMove(layout, memory, progress, random);
      if (!memory.attempt) continue;
      const verdict = separate(arrangement, memory.attempt, patienceFor(memory, squeezing), pauseAt);
      if (verdict === 'failed') memory.attempt = this.afterFailure(memory, memory.attempt, squeezing, random);
      if (verdict === 'paused' && pauseAt < workLimit) memory.attempt = undefined;
      if (verdict !== 'separated') continue;
      const found = finishLayout(problem, arrangement.uses(), arrangement.poses());
      if ((compareScores(found.score, layout.score) || lastLoadOf(problem, found) - lastLoadOf(problem, layout)) < 0)
        layout = found;
      memory.attempt = undefined;
    }
    if (memory.attempt)
      Object.assign(memory.attempt, { poses: arrangement.poses(), conflicts: arrangement.conflicts() });
    return { layout, memory: packMemory(memory) };
  }

  private arrangementFor(problem: Problem): Arrangement {
    const { whole, outlines } = this;
    if (this.kernel.bytes > MOST_KERNEL_BYTES) this.kernel = new RefineKernel(whole, outlines);
    if (this.arrangement?.problem !== problem || this.arrangement.kernel !== this.kernel) {
      // Tables that only one subproblem needs must pay for themselves in a few tasks.
      const pairTables = this.tablesThroughout || suitsPairTables(problem, outlines, TUNING.subproblemTableBudget);
      this.arrangement = new Arrangement(problem, this.kernel, pairTables);
    }
    return this.arrangement;
  }

  private resume({ toBeat, pool, target, poses, conflicts }: Attempt, best: Score, squeezing: boolean): boolean {
    if (compareScores(toBeat, best) !== 0 || (squeezing && pool.length > 0)) return false;
    return this.arrangement.load(target, poses, conflicts);
  }

  private shrinkMove(layout: Layout, memory: Memory, progress: number, random: Random): Attempt | undefined {
    const { problem } = this.arrangement;
    const late = (progress - TUNING.exploreShare) / (1 - TUNING.exploreShare);
    const share = late < 0 ? memory.shrink : TUNING.squeezeFrom * (TUNING.squeezeTo / TUNING.squeezeFrom) ** late;
    const onSheets = !problem.job.strip && late < 0;
    const shrinkMove =
      (onSheets &&
        layout.score.unplacedArea > 0 &&
        (problem.prices || random.next() < TUNING.admitShare) &&
        admit(problem, layout, random)) ||
      (onSheets && random.next() < TUNING.economiseShare && economise(problem, layout, random)) ||
      (onSheets && random.next() < TUNING.relieveShare && relieve(problem, layout, random)) ||
      shorten(problem, layout, share, random);
    const attempt = this.begin(shrinkMove, layout.score, []);
    if (!attempt) memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    return attempt;
  }

  private begin(shrinkMove: ShrinkMove | undefined, toBeat: Score, pool: Snapshot[]): Attempt | undefined {
    const { arrangement } = this;
    arrangement.kernel.call.spend(SHRINK_MOVE_WORK + 4 * arrangement.problem.pieces.length);
    if (!shrinkMove || !arrangement.load(shrinkMove.target, shrinkMove.poses)) return undefined;
    const least = { poses: arrangement.poses(), loss: arrangement.kernel.call.totalLoss() };
    return newAttempt(shrinkMove.target, least, toBeat, pool);
  }

  /** Bold steps back off. The smallest step is tried again and again, from a shaken copy of a near miss. */
  private afterFailure(memory: Memory, attempt: Attempt, squeezing: boolean, random: Random): Attempt | undefined {
    const { target, toBeat } = attempt;
    if (target.lastLoad !== undefined) return undefined;
    const bold = memory.shrink > TUNING.leastShrink;
    if (target.limit < Infinity) memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    if (squeezing || bold || random.next() < TUNING.giveUp) return undefined;
    const pool = [...attempt.pool, attempt.least].sort((a, b) => a.loss - b.loss).slice(0, TUNING.pool);
    const { poses } = pool[Math.floor(random.next() ** 2 * pool.length)];
    return this.begin({ target, poses: disrupt(this.arrangement.problem, poses, random) }, toBeat, pool);
  }
}

function patienceFor({ shrink, attempt }: Memory, squeezing: boolean): Patience {
  const { relief, squeeze, bold, least } = TUNING.patience;
  if (attempt?.target.lastLoad !== undefined) return relief;
  return squeezing ? squeeze : shrink > TUNING.leastShrink ? bold : least;
}
