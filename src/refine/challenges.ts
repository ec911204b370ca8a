// Ways to turn a valid layout into a better one that overlaps: less length, less stock, or one more piece.
import type { Random } from '../geometry/random.js';
import { type Layout, POSE_SIZE, SHEET, UNPLACED } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import type { Arrangement } from './arrangement.js';
import type { Target } from './ground.js';
import type { Mover } from './mover.js';
import { TUNING } from './tuning.js';

const SCATTER_TRIES = 200;
/** A cut only disturbs its surroundings, so on a long strip its depth is a share of this many widths. */
const LONGEST_SHRUNK = 2.5;

function placedArea({ pieceArea }: Problem, { score }: Layout): number {
  return pieceArea - score.unplacedArea;
}

function capacity({ stocks }: Problem, sheets: number[]): number {
  return sheets.reduce((sum, stock) => sum + stocks[stock].area, 0) * (1 + 1e-7);
}

/** Each method leaves the challenge in the arrangement, not yet judged, and returns whether there is one. */
export class Challenges {
  private readonly problem: Problem;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly mover: Mover,
  ) {
    this.problem = arrangement.problem;
  }

  /** Closes up the last sheet at a random cut. */
  shorten(layout: Layout, share: number, random: Random): boolean {
    const { arrangement, problem } = this;
    const last = layout.sheets.length - 1;
    const { width, length } = problem.stocks[layout.sheets[last]];
    arrangement.load({ sheets: layout.sheets, limit: Infinity }, layout.poses);
    const { left } = arrangement.ground.rooms[last];
    const pieces = arrangement.stances.slice(0, arrangement.pieceCount).filter(({ sheet }) => sheet === last);
    const used = pieces.reduce((most, { x, maxX }) => Math.max(most, x + maxX), left) + problem.margin - left;
    const whole = problem.job.strip ? used : used + last * length;
    const floor = problem.job.strip ? problem.pieceArea / (width - 2 * problem.margin) + 2 * problem.margin : 0;
    const cut = Math.min(share * Math.min(whole, LONGEST_SHRUNK * width), used - floor);
    if (cut < 1) return false;
    const cutAt = left + random.next() * used;
    for (const stance of pieces) if (stance.x > cutAt) stance.x -= cut;
    arrangement.ground.aim({ sheets: layout.sheets, limit: used - cut });
    return this.settle(random);
  }

  /** Does without the least filled sheet, or trades some sheet for a cheaper one. */
  economise(layout: Layout, random: Random): boolean {
    const { problem } = this;
    const { stocks } = problem;
    const { sheets } = layout;
    const fill = sheets.map(() => 0);
    problem.pieces.forEach((kind, piece) => {
      const sheet = layout.poses[piece * POSE_SIZE + SHEET];
      if (sheet !== UNPLACED) fill[sheet] += problem.kinds[kind].area / stocks[sheets[sheet]].area;
    });
    const emptiest = fill.indexOf(Math.min(...fill));
    const inStore = (stock: number): boolean => sheets.filter((each) => each === stock).length < stocks[stock].quantity;
    const traded = random.next() < 0.5 ? emptiest : random.below(sheets.length);
    const cheaper = [...stocks.keys()].filter(
      (stock) => stocks[stock].cost < stocks[sheets[traded]].cost && inStore(stock),
    );
    const options = [sheets.toSpliced(emptiest, 1), ...cheaper.map((stock) => sheets.with(traded, stock))];
    const roomy = options.filter((option) => capacity(problem, option) >= placedArea(problem, layout));
    if (roomy.length === 0) return false;
    const chosen = random.pick(roomy);
    const poses = layout.poses.slice();
    const evicted: number[] = [];
    for (let at = SHEET; chosen.length < sheets.length && at < poses.length; at += POSE_SIZE) {
      if (poses[at] === emptiest) evicted.push(Math.floor(at / POSE_SIZE));
      poses[at] = poses[at] === emptiest ? UNPLACED : poses[at] - Number(poses[at] > emptiest);
    }
    return this.start({ sheets: chosen, limit: Infinity }, poses, evicted, random);
  }

  /** Takes in an unplaced piece, if need be in exchange for a smaller one. */
  admit(layout: Layout, random: Random): boolean {
    const { problem } = this;
    const areaOf = (piece: number): number => problem.kinds[problem.pieces[piece]].area;
    const isPlaced = (piece: number): boolean => layout.poses[piece * POSE_SIZE + SHEET] !== UNPLACED;
    const newcomer = random.pick([...problem.pieces.keys()].filter((piece) => !isPlaced(piece)));
    const spare = capacity(problem, layout.sheets) - placedArea(problem, layout) - areaOf(newcomer);
    const smaller = [...problem.pieces.keys()].filter(
      (piece) => isPlaced(piece) && areaOf(piece) < areaOf(newcomer) && areaOf(piece) >= -spare,
    );
    const poses = layout.poses.slice();
    if (smaller.length > 0 && (spare < 0 || random.next() < 0.5))
      poses[random.pick(smaller) * POSE_SIZE + SHEET] = UNPLACED;
    else if (spare < 0) return false;
    return this.start({ sheets: layout.sheets, limit: Infinity }, poses, [newcomer], random);
  }

  /** Shakes up a failed try by exchanging two large pieces of different kinds. */
  disrupt(target: Target, poses: Float64Array, random: Random): boolean {
    const { arrangement, problem } = this;
    arrangement.load(target, poses);
    const { stances, bulk } = arrangement;
    const placed = [...problem.pieces.keys()].filter((piece) => stances[piece].sheet !== UNPLACED);
    const large = placed.sort((a, b) => bulk[b] - bulk[a]).slice(0, Math.ceil(TUNING.largeShare * placed.length));
    const first = random.pick(large);
    const unlike = (pieces: number[]): number[] =>
      pieces.filter((piece) => problem.pieces[piece] !== problem.pieces[first]);
    const others = [unlike(large), unlike(placed), placed].find(({ length }) => length > 0) ?? placed;
    const [a, b] = [stances[first], stances[random.pick(others)]];
    [a.x, a.y, a.sheet, b.x, b.y, b.sheet] = [b.x, b.y, b.sheet, a.x, a.y, a.sheet];
    return this.settle(random);
  }

  private start(target: Target, poses: Float64Array, newcomers: number[], random: Random): boolean {
    this.arrangement.load(target, poses);
    return newcomers.every((piece) => this.relocate(piece, random)) && this.settle(random);
  }

  /** Brings every piece within its sheet, or failing that onto another. */
  private settle(random: Random): boolean {
    const { stances, ground, pieceCount } = this.arrangement;
    return stances
      .slice(0, pieceCount)
      .every((stance, piece) => stance.sheet === UNPLACED || ground.confine(stance) || this.relocate(piece, random));
  }

  private relocate(piece: number, random: Random): boolean {
    for (let tries = 0; tries < SCATTER_TRIES; tries++) {
      if (this.mover.scatter(piece, this.arrangement.stances[piece], random)) return true;
    }
    return false;
  }
}
