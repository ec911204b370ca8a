// Guided local search: moves overlapping pieces, round after round, while the weights of stubborn pairs grow.
import type { Arrangement } from './arrangement.js';
import type { Attempt } from './memory.js';
import { TUNING } from './tuning.js';

export interface Patience {
  /** Rounds without real progress that make a strike. After one, the search returns to its least overlap. */
  rounds: number;
  /** Strikes in a row that end the try. */
  strikes: number;
  /** The share by which the worst overlap's weight grows in a round. */
  heat: number;
}

/** Goes on until no pieces overlap, patience runs out, or the kernel's count of work reaches `workLimit`. */
export function separate(
  arrangement: Arrangement,
  attempt: Attempt,
  patience: Patience,
  workLimit: number,
): 'separated' | 'failed' | 'paused' {
  const { call } = arrangement.kernel;
  const { least } = attempt;
  while (call.workDone() < workLimit) {
    call.moveOverlapping();
    if (call.totalLoss() === 0 && call.audit()) return 'separated';
    const loss = call.totalLoss();
    attempt.idleRounds = loss < TUNING.progressRatio * least.loss ? 0 : attempt.idleRounds + 1;
    if (loss < least.loss) {
      least.loss = loss;
      arrangement.poses(least.poses);
    }
    call.reweigh(patience.heat);
    if (attempt.idleRounds < patience.rounds) continue;
    attempt.strikes = least.loss < TUNING.progressRatio * attempt.lossAtStrike ? 0 : attempt.strikes + 1;
    if (attempt.strikes >= patience.strikes || !arrangement.restore(least.poses)) return 'failed';
    attempt.idleRounds = 0;
    attempt.lossAtStrike = least.loss;
  }
  return 'paused';
}
