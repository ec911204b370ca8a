// Guided local search: moves overlapping pieces, round after round, while the weights of stubborn pairs grow.
import type { Random } from '../geometry/random.js';
import type { Arrangement } from './arrangement.js';
import type { Attempt } from './memory.js';
import type { Mover } from './mover.js';
import { TUNING } from './tuning.js';

export interface Patience {
  /** Rounds without real progress that make a strike. After one, the search returns to its least overlap. */
  rounds: number;
  /** Strikes in a row that end the try. */
  strikes: number;
}

const WEIGHT_SIZE = 4;

export class Separator {
  constructor(
    private readonly arrangement: Arrangement,
    private readonly mover: Mover,
  ) {}

  resume({ target, poses, weights }: Attempt): void {
    const { arrangement } = this;
    arrangement.load(target, poses);
    for (let at = 0; at < weights.length; at += WEIGHT_SIZE) {
      Object.assign(arrangement.conflictOf(weights[at] | 0, weights[at + 1] | 0), {
        weight: weights[at + 2],
        wary: weights[at + 3] === 1,
      });
    }
    arrangement.judgeAll();
    this.mover.appraiser.reset();
  }

  suspend(attempt: Attempt): void {
    attempt.poses = this.arrangement.writePoses();
    attempt.weights = Float64Array.from(
      this.arrangement.conflicts.flatMap(({ a, b, weight, wary }) => [a, b, weight, Number(wary)]),
    );
  }

  /** Goes on until no pieces overlap, patience runs out, or the arrangement has done `workLimit`. */
  separate(attempt: Attempt, patience: Patience, workLimit: number, random: Random): 'separated' | 'failed' | 'paused' {
    const { arrangement } = this;
    const { least } = attempt;
    while (arrangement.work < workLimit) {
      this.moveOverlapping(random);
      if (arrangement.totalLoss() === 0 && arrangement.audit()) return 'separated';
      const loss = arrangement.totalLoss();
      attempt.idleRounds = loss < TUNING.progressRatio * least.loss ? 0 : attempt.idleRounds + 1;
      if (loss < least.loss) {
        least.loss = loss;
        arrangement.writePoses(least.poses);
      }
      arrangement.reweigh();
      if (attempt.idleRounds < patience.rounds) continue;
      attempt.strikes = least.loss < TUNING.progressRatio * attempt.lossAtStrike ? 0 : attempt.strikes + 1;
      if (attempt.strikes >= patience.strikes) return 'failed';
      attempt.idleRounds = 0;
      attempt.lossAtStrike = least.loss;
      for (let piece = 0; piece < arrangement.pieceCount; piece++) arrangement.readPose(piece, least.poses);
      arrangement.judgeAll();
    }
    return 'paused';
  }

  private moveOverlapping(random: Random): void {
    const { arrangement } = this;
    const pieces: number[] = [];
    for (let piece = 0; piece < arrangement.pieceCount; piece++) if (arrangement.overlaps(piece)) pieces.push(piece);
    arrangement.work += 1 + (arrangement.pieceCount >> 2);
    for (const piece of random.shuffle(pieces)) {
      arrangement.model.trim();
      if (arrangement.overlaps(piece)) this.mover.move(piece, random);
    }
  }
}
