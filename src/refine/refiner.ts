// Shrink and separate: sets the best layout a shrink move, tries to remove the overlap, and repeats.
import { Random } from '../basics/random.js';
import type { Load } from '../problem/items.js';
import { compareScores, finishLayout, type Layout, type Score } from '../problem/layout.js';
import { Outlines } from '../problem/outlines.js';
import type { Problem } from '../problem/problem.js';
import type { RefineTask } from '../problem/tasks.js';
import { Arrangement, type Target } from './arrangement.js';
import { clearSheetsOf, fullestSheets } from './clear-sheets.js';
import { disrupt } from './disruption.js';
import { type Attempt, type Memory, newAttempt, packMemory, type Snapshot, unpackMemory } from './memory.js';
import { RefineKernel, suitsPairTables } from './refine-kernel.js';
import { type Patience, separate } from './separator.js';
import { admit, economise, lastLoadOf, relieve, type ShrinkMove, shorten } from './shrink-moves.js';
import { StripCrossover } from './strip-crossover.js';
import { TUNING } from './tuning.js';
import { mendDirections } from './turning.js';

export interface Refinement {
  layout: Layout;
  memory: Float64Array;
  sheets?: Load[];
  isByCrossover?: boolean;
}

export type RefineRequest = Omit<RefineTask, 'kind' | 'subproblem'>;

/** What setting a shrink move costs outside the kernel, in its units of work. */
const SHRINK_MOVE_WORK = 2_000;
/** The same of trying a graft, for each piece. */
const CROSSING_WORK = 8;
/** Beyond this, the kernel and its tables are dropped between two tasks. No answer changes. */
const MOST_KERNEL_BYTES = 320 * 2 ** 20;

/** Serves one job, and any subproblem of it. */
export class Refiner {
  private readonly outlines: Outlines;
  private readonly tablesThroughout: boolean;
  private kernel: RefineKernel;
  private arrangement!: Arrangement;
  /** Of the task under way. */
  private crossover?: StripCrossover;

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
    let isByCrossover = false;
    const sheets: Load[] = [];
    this.crossover = request.mate && new StripCrossover(problem, request.mate);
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
      if (request.reportsSheets && verdict !== 'paused')
        sheets.push(...this.clearSheets(verdict === 'failed' ? memory.attempt : undefined));
      if (verdict === 'failed') memory.attempt = this.afterFailure(memory, memory.attempt, squeezing, random);
      if (verdict === 'paused' && pauseAt < workLimit) memory.attempt = undefined;
      if (verdict !== 'separated') continue;
      const found = finishLayout(problem, arrangement.uses(), arrangement.poses());
      if ((compareScores(found.score, layout.score) || lastLoadOf(problem, found) - lastLoadOf(problem, layout)) < 0) {
        layout = found;
        if (memory.shrink < TUNING.leastShrink)
          memory.shrink = Math.min(memory.shrink * TUNING.stuck.rise, TUNING.leastShrink);
        isByCrossover ||= memory.attempt?.isChild === true;
      }
      memory.attempt = undefined;
    }
    if (memory.attempt)
      Object.assign(memory.attempt, { poses: arrangement.poses(), conflicts: arrangement.conflicts() });
    return {
      layout,
      memory: packMemory(memory),
      ...(sheets.length > 0 && { sheets: fullestSheets(problem, sheets, TUNING.mostSheetsReported) }),
      ...(isByCrossover && { isByCrossover }),
    };
  }

  /** As the pieces lie now, and as they lay when a failed attempt came nearest. */
  private clearSheets(failed?: Attempt): Load[] {
    const { arrangement } = this;
    const now = clearSheetsOf(arrangement);
    return failed && arrangement.restore(failed.least.poses) ? [...now, ...clearSheetsOf(arrangement)] : now;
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
    if (!attempt) memory.shrink = lessBold(memory.shrink);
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
    if (target.limit < Infinity) memory.shrink = lessBold(memory.shrink);
    if (squeezing || bold) return undefined;
    if (random.next() < TUNING.giveUp) {
      memory.shrink = Math.max(memory.shrink * TUNING.stuck.fall, TUNING.stuck.leastShrink);
      return undefined;
    }
    const pool = [...attempt.pool, attempt.least].sort((a, b) => a.loss - b.loss).slice(0, TUNING.pool);
    const { poses } = pool[Math.floor(random.next() ** 2 * pool.length)];
    const child =
      this.crossover && random.next() < TUNING.crossover.share ? this.crossed(target, poses, random) : undefined;
    const next = this.begin({ target, poses: child ?? disrupt(this.arrangement.problem, poses, random) }, toBeat, pool);
    return next && { ...next, isChild: child !== undefined };
  }

  private crossed(target: Target, poses: Float64Array, random: Random): Float64Array | undefined {
    const { arrangement } = this;
    const { call } = arrangement.kernel;
    const { tries, rounds } = TUNING.crossover;
    let best: Snapshot | undefined;
    call.spend(CROSSING_WORK * tries * arrangement.problem.pieces.length);
    for (const child of this.crossover?.children(poses, target.limit, random) ?? []) {
      mendDirections(arrangement.problem, child, poses);
      if (!arrangement.load(target, child)) continue;
      for (let i = 0; i < rounds; i++) call.moveOverlapping();
      const loss = call.totalLoss();
      if (!best || loss < best.loss) best = { poses: arrangement.poses(), loss };
    }
    return best?.poses;
  }
}

const lessBold = (shrink: number): number => Math.max(shrink / 2, Math.min(shrink, TUNING.leastShrink));

function patienceFor({ shrink, attempt }: Memory, squeezing: boolean): Patience {
  const { relief, squeeze, bold, least } = TUNING.patience;
  if (attempt?.target.lastLoad !== undefined) return relief;
  return squeezing ? squeeze : shrink > TUNING.leastShrink ? bold : least;
}
