// Moves one piece to the cheapest place that a few samples and descents can find.
import type { Random } from '../geometry/random.js';
import { Appraiser } from './appraiser.js';
import type { Arrangement } from './arrangement.js';
import { ContactDescent } from './contact-descent.js';
import { Stance } from './overlap-model.js';
import { TUNING } from './tuning.js';

const STEP_GROWTH = 1.1;
const STEP_SHRINK = 0.5;

const smallerSide = ({ minX, minY, maxX, maxY }: Stance): number => Math.min(maxX - minX, maxY - minY);

export class Mover {
  readonly appraiser: Appraiser;
  private readonly contact: ContactDescent;
  private readonly trial = new Stance();
  /** The best distinct samples, cheapest first. */
  private readonly starts = Array.from({ length: TUNING.descents }, () => new Stance());
  private readonly startCosts = new Float64Array(TUNING.descents);

  constructor(private readonly arrangement: Arrangement) {
    this.appraiser = new Appraiser(arrangement);
    this.contact = new ContactDescent(arrangement, this.appraiser);
  }

  move(piece: number, random: Random): void {
    const { arrangement, appraiser, starts, startCosts } = this;
    const { turnsFreely } = arrangement.problem.kinds[arrangement.problem.pieces[piece]];
    appraiser.begin(piece);
    this.sample(piece, random);
    let best = starts[0];
    let least = Infinity;
    for (let i = 0; i < starts.length && startCosts[i] < Infinity && least > 0; i++) {
      let cost = this.slide(
        starts[i],
        startCosts[i],
        TUNING.firstStep,
        TUNING.lastStep,
        turnsFreely ? TUNING.firstTurn : 0,
        random,
      );
      if (cost > 0 && TUNING.contactSteps > 0)
        cost = this.contact.descend(starts[i], TUNING.contactSteps, TUNING.contactReach * smallerSide(starts[i]));
      if (cost >= least) continue;
      least = cost;
      best = starts[i];
    }
    least = this.slide(
      best,
      least,
      TUNING.lastStep / 2,
      TUNING.fineStep,
      turnsFreely ? TUNING.firstTurn / 8 : 0,
      random,
    );
    if (least > 0 && TUNING.finalContactSteps > 0)
      this.contact.descend(best, TUNING.finalContactSteps, TUNING.contactReach * smallerSide(best));
    appraiser.end();
    arrangement.move(piece, best);
  }

  /** Puts `stance` anywhere on the stock, at any of the piece's orientations. Returns whether it fits there. */
  scatter(piece: number, stance: Stance, random: Random): boolean {
    const { ground, problem } = this.arrangement;
    const kind = problem.kinds[problem.pieces[piece]];
    ground.orient(stance, random.pick(kind.shapes));
    if (kind.turnsFreely && random.next() < 0.5) ground.turn(stance, 360 * random.next());
    stance.sheet = random.below(ground.rooms.length);
    const room = ground.rooms[stance.sheet];
    stance.x = room.minX - stance.minX + random.next() * (room.maxX - room.minX - stance.maxX + stance.minX);
    stance.y = room.minY - stance.minY + random.next() * (room.maxY - room.minY - stance.maxY + stance.minY);
    return ground.confine(stance);
  }

  private sample(piece: number, random: Random): void {
    const { trial } = this;
    const { ground, problem, stances } = this.arrangement;
    const { shapes, turnsFreely } = problem.kinds[problem.pieces[piece]];
    const now = stances[piece];
    this.startCosts.fill(Infinity);
    trial.copy(now);
    this.offer();
    for (let i = 0; i < TUNING.nearSamples; i++) {
      ground.orient(trial, random.pick(shapes));
      if (turnsFreely && i % 2 === 0)
        ground.turn(trial, now.rotation + 180 * random.below(2) + 30 * (random.next() - 0.5));
      trial.x = now.x + (random.next() - 0.5) * (now.maxX - now.minX);
      trial.y = now.y + (random.next() - 0.5) * (now.maxY - now.minY);
      if (ground.confine(trial)) this.offer();
    }
    for (let i = 0; i < TUNING.farSamples && this.startCosts[0] > 0; i++)
      if (this.scatter(piece, trial, random)) this.offer();
  }

  private offer(): void {
    const { starts, startCosts, trial } = this;
    let slot = starts.length - 1;
    const cost = this.appraiser.cost(trial, Math.min(startCosts[slot], Number.MAX_VALUE));
    if (cost >= startCosts[slot]) return;
    const near = TUNING.sameSpot * smallerSide(trial);
    for (let i = 0; i < starts.length && startCosts[i] < Infinity; i++) {
      const { shape, x, y } = starts[i];
      if (shape !== trial.shape || Math.abs(x - trial.x) > near || Math.abs(y - trial.y) > near) continue;
      if (cost >= startCosts[i]) return;
      slot = i;
      break;
    }
    const spare = starts[slot];
    for (; slot > 0 && startCosts[slot - 1] > cost; slot--) {
      starts[slot] = starts[slot - 1];
      startCosts[slot] = startCosts[slot - 1];
    }
    spare.copy(trial);
    starts[slot] = spare;
    startCosts[slot] = cost;
  }

  /** Coordinate descent along the axes, the diagonals and the angle, with steps that adapt. Returns the cost. */
  private slide(
    stance: Stance,
    from: number,
    firstStep: number,
    lastStep: number,
    firstTurn: number,
    random: Random,
  ): number {
    const { trial, appraiser } = this;
    const { ground } = this.arrangement;
    const least = lastStep * smallerSide(stance);
    const leastTurn = firstTurn / 6;
    const axes = firstTurn > 0 ? 6 : 4;
    let cost = from;
    let stepX = firstStep * smallerSide(stance);
    let stepY = stepX;
    let turn = firstTurn;
    let axis = random.below(axes);
    trial.copy(stance);
    while (cost > 0 && (stepX > least || stepY > least || turn > leastTurn)) {
      const dx = axis === 1 || axis > 3 ? 0 : stepX;
      const dy = axis === 0 || axis > 3 ? 0 : axis === 3 ? -stepY : stepY;
      let improved = false;
      for (let sign = random.next() < 0.5 ? 1 : -1, tries = 0; tries < 2 && !improved; tries++, sign = -sign) {
        trial.x = stance.x + sign * dx;
        trial.y = stance.y + sign * dy;
        if (axis > 3) ground.turn(trial, stance.rotation + sign * turn);
        if (!ground.confine(trial) || (axis <= 3 && trial.x === stance.x && trial.y === stance.y)) continue;
        const found = appraiser.cost(trial, cost);
        improved = found < cost;
        if (improved) cost = found;
      }
      if (improved) stance.copy(trial);
      else if (axis > 3) trial.copy(stance);
      const factor = improved ? STEP_GROWTH : STEP_SHRINK;
      if (axis > 3) turn *= factor;
      else {
        if (dx !== 0) stepX *= dy === 0 ? factor : Math.sqrt(factor);
        if (dy !== 0) stepY *= dx === 0 ? factor : Math.sqrt(factor);
      }
      if (!improved) axis = random.below(axes);
    }
    return cost;
  }
}
