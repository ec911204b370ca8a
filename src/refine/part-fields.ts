// Overlap at any angle, with one field for each part: each piece is probed at the other's boundary
// points and inner circles, and the deepest probe counts.
import { convexParts } from '../geometry/convex-parts.js';
import { TOUCH } from '../geometry/no-fit.js';
import { posed } from '../geometry/pose.js';
import { boundsOf, cross, distance, type Ring } from '../geometry/ring.js';
import type { Outlines } from '../problem/outlines.js';
import type { Problem } from '../problem/problem.js';
import { DepthFields } from './depth-fields.js';
import type { OverlapModel, Stance } from './overlap-model.js';
import { NODE_SIZE, POLE_SIZE, type Probes, probesOf } from './probes.js';
import { TUNING } from './tuning.js';

interface Field {
  probes: Probes;
  table: number;
  parts: Ring[];
}

/** Takes points of one piece's own frame into another's. */
class Frame {
  xx = 0.5;
  xy = 0.5;
  yx = 0.5;
  yy = 0.5;
  x = 0.5;
  y = 0.5;

  aim(from: Stance, fromFlip: number, to: Stance, toFlip: number): void {
    const cos = from.cos * to.cos + from.sin * to.sin;
    const sin = from.sin * to.cos - from.cos * to.sin;
    this.xx = toFlip * fromFlip * cos;
    this.xy = -toFlip * sin;
    this.yx = fromFlip * sin;
    this.yy = cos;
    this.x = toFlip * ((from.x - to.x) * to.cos + (from.y - to.y) * to.sin);
    this.y = (from.y - to.y) * to.cos - (from.x - to.x) * to.sin;
  }
}

/** Whether an edge of the convex polygon `a` has all of `b` on its outer side, within the tolerance. */
function separates(a: Ring, b: Ring, winding: number): boolean {
  return a.some((from, i) => {
    const to = a[(i + 1) % a.length];
    const limit = TOUCH * distance(from, to);
    return b.every((point) => winding * cross(from, to, point) <= limit);
  });
}

export class PartFields implements OverlapModel {
  readonly effort = 6;
  readonly wayOut = new Float64Array(2);
  private readonly tables = new DepthFields(TUNING.tableCells);
  private fields: (Field | undefined)[];
  private readonly kindOf: Int32Array;
  private readonly flipOf: Int32Array;
  private readonly firstObstacle: number;
  private readonly intoFixed = new Frame();
  private readonly intoMoving = new Frame();
  /** The deepest probe so far. `wayOut` is its way out, in the frame of the piece that it is in. */
  private deepest = 0.5;

  constructor(
    problem: Problem,
    private readonly outlines: Outlines,
  ) {
    this.kindOf = Int32Array.from(problem.shapes, ({ kind }) => kind);
    this.flipOf = Int32Array.from(problem.shapes, ({ mirrored }) => (mirrored ? -1 : 1));
    this.firstObstacle = problem.job.parts.length;
    this.fields = new Array(2 * problem.kinds.length).fill(undefined);
  }

  depth(fixed: Stance, moving: Stance, enough: number): number {
    const { intoFixed, intoMoving, flipOf, wayOut } = this;
    const ground = this.fieldOf(fixed, moving);
    const mover = this.fieldOf(moving, fixed);
    this.deepest = TOUCH;
    intoFixed.aim(moving, flipOf[moving.shape], fixed, flipOf[fixed.shape]);
    intoMoving.aim(fixed, flipOf[fixed.shape], moving, flipOf[moving.shape]);
    this.probePoles(mover.probes, ground.probes, intoFixed);
    if (this.deepest > enough && this.deepest > TOUCH) return this.deepest;
    let host = this.probePoles(ground.probes, mover.probes, intoMoving) ? moving : fixed;
    if (this.deepest > enough && this.deepest > TOUCH) return this.deepest;
    if (this.probeBoundary(mover.probes, ground, intoFixed)) host = fixed;
    if (this.deepest > enough && this.deepest > TOUCH) return this.deepest;
    if (this.probeBoundary(ground.probes, mover, intoMoving)) host = moving;
    // A probe of the fixed piece gets out when the moving one goes the other way.
    const sign = host === fixed ? 1 : -1;
    const outX = sign * flipOf[host.shape] * wayOut[0];
    const outY = sign * wayOut[1];
    wayOut[0] = outX * host.cos - outY * host.sin;
    wayOut[1] = outX * host.sin + outY * host.cos;
    return this.deepest;
  }

  collides(fixed: Stance, moving: Stance): boolean {
    const [ground, mover] = [fixed, moving].map((stance) => {
      const winding = this.flipOf[stance.shape];
      const pose = { x: stance.x - fixed.x, y: stance.y - fixed.y, rotation: stance.rotation, mirrored: winding < 0 };
      const rings = this.fieldOf(stance, stance === fixed ? moving : fixed).parts.map((part) => posed(part, pose));
      return rings.map((ring) => ({ ring, winding, box: boundsOf(ring) }));
    });
    return ground.some((a) =>
      mover.some(
        (b) =>
          a.box.minX < b.box.maxX &&
          b.box.minX < a.box.maxX &&
          a.box.minY < b.box.maxY &&
          b.box.minY < a.box.maxY &&
          !separates(a.ring, b.ring, a.winding) &&
          !separates(b.ring, a.ring, b.winding),
      ),
    );
  }

  trim(): void {
    if (!this.tables.full) return;
    this.tables.clear();
    this.fields.fill(undefined);
  }

  private fieldOf(stance: Stance, against: Stance): Field {
    const slot = 2 * this.kindOf[stance.shape] + +(this.kindOf[against.shape] >= this.firstObstacle);
    return this.fields[slot] ?? this.build(slot);
  }

  private build(slot: number): Field {
    const rings = this.outlines.rings(slot >> 1, slot % 2 === 1);
    const probes = probesOf(rings);
    const field = { probes, table: this.tables.add(probes.region), parts: convexParts(rings) };
    this.fields[slot] = field;
    return field;
  }

  /** Returns whether it found a deeper probe. */
  private probePoles({ poles }: Probes, host: Probes, frame: Frame): boolean {
    const { depths, columns, rows, perCell, minX, minY, error } = host;
    let { deepest } = this;
    let found = -1;
    for (let at = 0; at < poles.length; at += POLE_SIZE) {
      const column = (poles[at] * frame.xx + poles[at + 1] * frame.xy + frame.x - minX) * perCell;
      const row = (poles[at] * frame.yx + poles[at + 1] * frame.yy + frame.y - minY) * perCell;
      if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
      const cell = (row | 0) * columns + (column | 0);
      const depth = depths[cell] + poles[at + 2] - error;
      if (depth <= deepest) continue;
      deepest = depth;
      found = cell;
    }
    if (found < 0) return false;
    this.deepest = deepest;
    this.wayOut[0] = host.waysOut[2 * found];
    this.wayOut[1] = host.waysOut[2 * found + 1];
    return true;
  }

  /** Skips each subtree whose circle cannot hold a deeper point. Returns whether it found one. */
  private probeBoundary({ tree }: Probes, host: Field, frame: Frame): boolean {
    const { depths, columns, rows, perCell, minX, minY, error } = host.probes;
    const { box } = host.probes.region;
    const { xx, xy, yx, yy } = frame;
    let { deepest } = this;
    for (let at = 0; at < tree.length; ) {
      const x = tree[at] * xx + tree[at + 1] * xy + frame.x;
      const y = tree[at] * yx + tree[at + 1] * yy + frame.y;
      const radius = tree[at + 2];
      const column = (x - minX) * perCell;
      const row = (y - minY) * perCell;
      const mayBeDeeper =
        column >= 0 && column < columns && row >= 0 && row < rows
          ? depths[(row | 0) * columns + (column | 0)] + error + radius > deepest
          : x + radius > box.minX && x - radius < box.maxX && y + radius > box.minY && y - radius < box.maxY;
      if (mayBeDeeper && radius === 0) {
        const depth = this.tables.depth(host.table, x, y);
        if (depth > deepest) {
          deepest = depth;
          this.wayOut[0] = this.tables.wayOut[0];
          this.wayOut[1] = this.tables.wayOut[1];
        }
      }
      at = mayBeDeeper ? at + NODE_SIZE : tree[at + 3] | 0;
    }
    const found = deepest > this.deepest;
    this.deepest = deepest;
    return found;
  }
}
