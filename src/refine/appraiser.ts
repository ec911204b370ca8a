// The weighted loss that one piece would have at a stance, and the planes of the overlaps it met there.
import { TOUCH } from '../geometry/no-fit.js';
import type { Arrangement } from './arrangement.js';
import type { Stance } from './overlap-model.js';

/** A plane is nx, ny, c and a weight: the depth at (x, y) is c − nx·x − ny·y. */
export const PLANE_SIZE = 4;
export const MOST_PLANES = 8;

export class Appraiser {
  /** One for each neighbour met since `planeCount` was last set to 0. */
  readonly planes = new Float64Array(PLANE_SIZE * MOST_PLANES);
  planeCount = 0;
  private readonly planeOwners = new Int32Array(MOST_PLANES);
  /** Each entry's bulk times its weight against the piece; negative for a wary pair. */
  private factors = new Float64Array(0);
  private piece = 0;

  constructor(private readonly arrangement: Arrangement) {}

  /** After the arrangement has been loaded. */
  reset(): void {
    this.factors = this.arrangement.bulk.slice();
  }

  begin(piece: number): void {
    const { conflictsOf, bulk } = this.arrangement;
    this.piece = piece;
    for (const { a, b, weight, wary } of conflictsOf[piece]) {
      this.factors[a + b - piece] = (wary ? -weight : weight) * bulk[a + b - piece];
    }
  }

  end(): void {
    const { conflictsOf, bulk } = this.arrangement;
    for (const { a, b } of conflictsOf[this.piece]) this.factors[a + b - this.piece] = bulk[a + b - this.piece];
  }

  /** Exact if under `bound`. Only an unbounded appraisal records planes. */
  cost(stance: Stance, bound: number): number {
    const { arrangement, factors, piece } = this;
    const { model, stances, touchCost } = arrangement;
    const { found } = arrangement.index;
    const count = arrangement.neighbours(stance);
    let total = 0;
    let i = 0;
    for (; i < count && total < bound; i++) {
      const other = found[i];
      if (other === piece) continue;
      const factor = Math.abs(factors[other]);
      const depth = model.depth(stances[other], stance, (bound - total) / factor - touchCost);
      if (depth > TOUCH) {
        total += factor * (depth + touchCost);
        if (bound === Infinity) this.record(other, stance, depth, factor);
      } else if (factors[other] < 0 && model.collides(stances[other], stance)) total += factor * touchCost;
    }
    arrangement.work += 2 + i * model.effort;
    return total;
  }

  private record(other: number, { x, y }: Stance, depth: number, factor: number): void {
    const { planes, planeOwners } = this;
    const { wayOut } = this.arrangement.model;
    let plane = 0;
    while (plane < this.planeCount && planeOwners[plane] !== other) plane++;
    if (plane === MOST_PLANES) return;
    if (plane === this.planeCount) this.planeCount++;
    planeOwners[plane] = other;
    planes[PLANE_SIZE * plane] = wayOut[0];
    planes[PLANE_SIZE * plane + 1] = wayOut[1];
    planes[PLANE_SIZE * plane + 2] = depth + wayOut[0] * x + wayOut[1] * y;
    planes[PLANE_SIZE * plane + 3] = factor;
  }
}
