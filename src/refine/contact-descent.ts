// Steps a piece to exact contact. The overlaps met so far are taken as half-planes; the cheapest corner
// of those is tried; and what is met there joins them.
import { clamp } from '../geometry/clamp.js';
import { TOUCH } from '../geometry/no-fit.js';
import { type Appraiser, PLANE_SIZE } from './appraiser.js';
import type { Arrangement } from './arrangement.js';
import { Stance } from './overlap-model.js';

/** Planes closer to parallel than this have no useful corner. */
const LEAST_SINE = 1e-3;
/** A step must promise to save this share of the cost. */
const LEAST_SAVING = 1e-3;

export class ContactDescent {
  private readonly trial = new Stance();
  private lowX = 0.5;
  private highX = 0.5;
  private lowY = 0.5;
  private highY = 0.5;
  /** What the planes say that `trial` would cost. */
  private promised = 0.5;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly appraiser: Appraiser,
  ) {}

  /** Moves `stance` by at most `reach` a step, and returns its cost. */
  descend(stance: Stance, steps: number, reach: number): number {
    const { appraiser, trial } = this;
    const room = this.arrangement.ground.rooms[stance.sheet];
    this.lowX = room.minX - stance.minX;
    this.highX = room.maxX - stance.maxX;
    this.lowY = room.minY - stance.minY;
    this.highY = room.maxY - stance.maxY;
    trial.copy(stance);
    appraiser.planeCount = 0;
    let cost = appraiser.cost(stance, Infinity);
    for (let step = 0, stride = reach; step < steps && cost > 0; step++) {
      const known = appraiser.planeCount;
      if (!this.propose(stance.x, stance.y, cost, stride)) break;
      const found = appraiser.cost(trial, Infinity);
      if (found < cost) {
        cost = found;
        stance.x = trial.x;
        stance.y = trial.y;
      } else if (appraiser.planeCount === known) stride /= 2;
    }
    return cost;
  }

  /** Tries, for each plane that (x, y) is behind, its foot and its corners with the other planes and the walls. */
  private propose(x: number, y: number, cost: number, reach: number): boolean {
    const { planes } = this.appraiser;
    const end = PLANE_SIZE * this.appraiser.planeCount;
    const threshold = cost * (1 - LEAST_SAVING);
    this.promised = threshold;
    for (let a = 0; a < end; a += PLANE_SIZE) {
      const nx = planes[a];
      const ny = planes[a + 1];
      const depth = planes[a + 2] - nx * x - ny * y;
      if (depth <= TOUCH) continue;
      const footX = x + depth * nx;
      const footY = y + depth * ny;
      // Along the plane, at (footX − t·ny, footY + t·nx), the walls leave t between these.
      let from = -reach;
      let to = reach;
      if (ny !== 0) {
        from = Math.max(from, (footX - (ny > 0 ? this.highX : this.lowX)) / ny);
        to = Math.min(to, (footX - (ny > 0 ? this.lowX : this.highX)) / ny);
      }
      if (nx !== 0) {
        from = Math.max(from, ((nx > 0 ? this.lowY : this.highY) - footY) / nx);
        to = Math.min(to, ((nx > 0 ? this.highY : this.lowY) - footY) / nx);
      }
      if (from > to) {
        this.consider(footX, footY);
        continue;
      }
      const nearest = Math.min(Math.max(0, from), to);
      this.consider(footX - nearest * ny, footY + nearest * nx);
      for (let b = 0; b < end; b += PLANE_SIZE) {
        const rate = planes[b + 1] * nx - planes[b] * ny;
        const behind = planes[b + 2] - planes[b] * footX - planes[b + 1] * footY;
        if (behind <= TOUCH || Math.abs(rate) < LEAST_SINE) continue;
        const t = Math.min(Math.max(behind / rate, from), to);
        this.consider(footX - t * ny, footY + t * nx);
      }
    }
    this.arrangement.work += end >> 1;
    return this.promised < threshold;
  }

  private consider(freeX: number, freeY: number): void {
    const { planes } = this.appraiser;
    const { touchCost } = this.arrangement;
    const x = clamp(freeX, this.lowX, this.highX);
    const y = clamp(freeY, this.lowY, this.highY);
    let cost = 0;
    for (let at = PLANE_SIZE * (this.appraiser.planeCount - 1); at >= 0; at -= PLANE_SIZE) {
      const depth = planes[at + 2] - planes[at] * x - planes[at + 1] * y;
      if (depth > TOUCH) cost += planes[at + 3] * (depth + touchCost);
    }
    if (cost >= this.promised) return;
    this.promised = cost;
    this.trial.x = x;
    this.trial.y = y;
  }
}
