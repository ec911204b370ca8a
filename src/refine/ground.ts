// The stock that an attempt must fit into, and how a piece is turned and kept on it.
import { clamp } from '../geometry/clamp.js';
import { TOUCH } from '../geometry/no-fit.js';
import { cosSin } from '../geometry/pose.js';
import { convexHull } from '../geometry/ring.js';
import { simplifyOutward } from '../geometry/simplify.js';
import { type Problem, sheetGap } from '../problem/problem.js';
import type { Stance } from './overlap-model.js';

export interface Target {
  /** The stock number of each sheet. */
  sheets: number[];
  /** How much of the last sheet's length may be used, margins included. */
  limit: number;
}

/** Where true outlines may lie on one sheet. */
interface Room {
  left: number;
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

const HULL_DETAIL = { exactUpTo: 32, freeGrowth: 1e-4, atMost: 96 };

export class Ground {
  target: Target = { sheets: [], limit: 0 };
  rooms: Room[] = [];
  private readonly gap: number;
  /** For the parts that turn freely: x and y of each point. */
  private readonly hulls: Float64Array[] = [];
  private readonly turns: { cos: number; sin: number }[];

  constructor(private readonly problem: Problem) {
    this.gap = sheetGap(problem);
    this.turns = problem.shapes.map(({ rotation }) => cosSin(rotation)).map(([cos, sin]) => ({ cos, sin }));
  }

  aim(target: Target): void {
    const { stocks, margin } = this.problem;
    let next = 0;
    this.target = target;
    this.rooms = target.sheets.map((stock, sheet) => {
      const left = next;
      const length = Math.min(stocks[stock].length, sheet === target.sheets.length - 1 ? target.limit : Infinity);
      next = Math.ceil(left + length + this.gap);
      return {
        left,
        minX: left + margin,
        minY: margin,
        maxX: left + length - margin,
        maxY: stocks[stock].width - margin,
      };
    });
  }

  orient(stance: Stance, shape: number): void {
    const { rotation, box } = this.problem.shapes[shape];
    stance.shape = shape;
    stance.rotation = rotation;
    stance.cos = this.turns[shape].cos;
    stance.sin = this.turns[shape].sin;
    stance.minX = box.minX;
    stance.minY = box.minY;
    stance.maxX = box.maxX;
    stance.maxY = box.maxY;
  }

  /** For a part that turns freely. Its shape then only tells its kind and mirroring. */
  turn(stance: Stance, rotation: number): void {
    const { kind, mirrored } = this.problem.shapes[stance.shape];
    const hull = this.hulls[kind] ?? this.buildHull(kind);
    const cos = Math.cos((rotation * Math.PI) / 180);
    const sin = Math.sin((rotation * Math.PI) / 180);
    const flip = mirrored ? -1 : 1;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let at = 0; at < hull.length; at += 2) {
      const x = flip * hull[at] * cos - hull[at + 1] * sin;
      const y = flip * hull[at] * sin + hull[at + 1] * cos;
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    }
    stance.rotation = rotation;
    stance.cos = cos;
    stance.sin = sin;
    stance.minX = minX;
    stance.minY = minY;
    stance.maxX = maxX;
    stance.maxY = maxY;
  }

  /** Moves the piece the least way onto its sheet. Returns false if it is too large as it is turned. */
  confine(stance: Stance): boolean {
    const room = this.rooms[stance.sheet];
    const lowX = room.minX - stance.minX;
    const highX = room.maxX - stance.maxX;
    const lowY = room.minY - stance.minY;
    const highY = room.maxY - stance.maxY;
    stance.x = clamp(stance.x, lowX, highX);
    stance.y = clamp(stance.y, lowY, highY);
    return lowX <= highX + TOUCH && lowY <= highY + TOUCH;
  }

  private buildHull(kind: number): Float64Array {
    const { hull } = this.problem.kinds[kind];
    const simplified = hull.length > HULL_DETAIL.exactUpTo ? simplifyOutward([hull], HULL_DETAIL).flat() : [];
    this.hulls[kind] = Float64Array.from((simplified.length > 0 ? convexHull(simplified) : hull).flat());
    return this.hulls[kind];
  }
}
