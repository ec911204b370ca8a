// Shrink and separate: sets the best layout a challenge, tries to remove the overlap, and repeats.
import { Random } from '../basics/random.js';
import { compareScores, finishLayout, isBetter, type Layout, type Score } from '../problem/layout.js';
import { Outlines } from '../problem/outlines.js';
import type { Problem } from '../problem/problem.js';
import { Arrangement } from './arrangement.js';
import { admit, type Challenge, economise, shorten } from './challenges.js';
import { disrupt } from './disruption.js';
import { type Attempt, type Memory, packMemory, type Snapshot, unpackMemory } from './memory.js';
import { suitsPairTables } from './refine-kernel.js';
import { type Patience, separate } from './separator.js';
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

/** What setting a challenge costs outside the kernel, in its units of work. */
const CHALLENGE_WORK = 2_000;
/** Beyond this, the kernel and its tables are dropped between two tasks. No answer changes. */
const MOST_KERNEL_BYTES = 320 * 2 ** 20;

export class Refiner {
  private readonly outlines: Outlines;
  private readonly pairTables: boolean;
  private arrangement: Arrangement;

  constructor(private readonly problem: Problem) {
    this.outlines = new Outlines(problem, { exactUpTo: 40, freeGrowth: TUNING.outlineGrowth, atMost: 200 });
    this.pairTables = suitsPairTables(problem, this.outlines);
    this.arrangement = new Arrangement(problem, this.outlines, this.pairTables);
  }

  /** The answer depends on the order alone, and its layout is never worse than the order's. */
  refine(order: RefineOrder): Refinement {
    const { problem } = this;
    if (this.arrangement.kernel.bytes > MOST_KERNEL_BYTES)
      this.arrangement = new Arrangement(problem, this.outlines, this.pairTables);
    const { arrangement } = this;
    const { call } = arrangement.kernel;
    const random = new Random(order.seed);
    const memory = unpackMemory(problem, order.memory) ?? { shrink: TUNING.firstShrink };
    const squeezing = order.progress >= TUNING.exploreShare;
    const workLimit = call.workDone() + order.work;
    let { layout } = order;
    call.seed(order.seed);
    if (memory.attempt && !this.resume(memory.attempt, layout.score, squeezing)) memory.attempt = undefined;
    while (call.workDone() < workLimit && layout.sheets.length > 0) {
      memory.attempt ??= this.challenge(layout, memory, order.progress, random);
      if (!memory.attempt) continue;
      const verdict = separate(arrangement, memory.attempt, patienceFor(memory, squeezing), workLimit);
      if (verdict === 'failed') memory.attempt = this.afterFailure(memory, memory.attempt, squeezing, random);
      if (verdict !== 'separated') continue;
      const found = finishLayout(problem, arrangement.uses(), arrangement.poses());
      if (isBetter(found.score, layout.score)) layout = found;
      memory.attempt = undefined;
    }
    if (memory.attempt)
      Object.assign(memory.attempt, { poses: arrangement.poses(), conflicts: arrangement.conflicts() });
    return { layout, memory: packMemory(memory) };
  }

  private resume({ toBeat, pool, target, poses, conflicts }: Attempt, best: Score, squeezing: boolean): boolean {
    if (compareScores(toBeat, best) !== 0 || (squeezing && pool.length > 0)) return false;
    return this.arrangement.load(target, poses, conflicts);
  }

  private challenge(layout: Layout, memory: Memory, progress: number, random: Random): Attempt | undefined {
    const { problem } = this;
    const late = (progress - TUNING.exploreShare) / (1 - TUNING.exploreShare);
    const share = late < 0 ? memory.shrink : TUNING.squeezeFrom * (TUNING.squeezeTo / TUNING.squeezeFrom) ** late;
    const onSheets = !problem.job.strip && late < 0;
    const challenge =
      (onSheets &&
        layout.score.unplacedArea > 0 &&
        random.next() < TUNING.admitShare &&
        admit(problem, layout, random)) ||
      (onSheets && random.next() < TUNING.economiseShare && economise(problem, layout, random)) ||
      shorten(problem, layout, share, random);
    const attempt = this.begin(challenge, layout.score, []);
    if (!attempt) memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    return attempt;
  }

  private begin(challenge: Challenge | undefined, toBeat: Score, pool: Snapshot[]): Attempt | undefined {
    const { arrangement } = this;
    arrangement.kernel.call.spend(CHALLENGE_WORK + 4 * this.problem.pieces.length);
    if (!challenge || !arrangement.load(challenge.target, challenge.poses)) return undefined;
    const least = { poses: arrangement.poses(), loss: arrangement.kernel.call.totalLoss() };
    return {
      ...challenge,
      toBeat,
      conflicts: new Float64Array(0),
      least,
      lossAtStrike: least.loss,
      idleRounds: 0,
      strikes: 0,
      pool,
    };
  }

  /** Bold steps back off. The smallest step is tried again and again, from a shaken copy of a near miss. */
  private afterFailure(memory: Memory, attempt: Attempt, squeezing: boolean, random: Random): Attempt | undefined {
    const { target, toBeat } = attempt;
    const bold = memory.shrink > TUNING.leastShrink;
    if (target.limit < Infinity) memory.shrink = Math.max(memory.shrink / 2, TUNING.leastShrink);
    if (squeezing || bold || random.next() < TUNING.giveUp) return undefined;
    const pool = [...attempt.pool, attempt.least].sort((a, b) => a.loss - b.loss).slice(0, TUNING.pool);
    const { poses } = pool[Math.floor(random.next() ** 2 * pool.length)];
    return this.begin({ target, poses: disrupt(this.problem, poses, random) }, toBeat, pool);
  }
}

function patienceFor({ shrink }: Memory, squeezing: boolean): Patience {
  if (squeezing) return { rounds: TUNING.squeezePatience, strikes: TUNING.squeezeStrikes };
  return shrink > TUNING.leastShrink
    ? { rounds: TUNING.boldPatience, strikes: 1 }
    : { rounds: TUNING.patience, strikes: TUNING.strikes };
}
