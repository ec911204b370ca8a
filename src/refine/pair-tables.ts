// Overlap as one look-up: the depth of the two pieces' offset in their no-fit polygon.
import { EDGES_AT, type NoFit, noFitContains } from '../geometry/no-fit.js';
import type { Box } from '../geometry/ring.js';
import type { Outlines } from '../problem/outlines.js';
import { PairCache } from '../problem/pair-cache.js';
import type { Problem } from '../problem/problem.js';
import { DepthFields } from './depth-fields.js';
import type { OverlapModel, Stance } from './overlap-model.js';
import { TUNING } from './tuning.js';

interface BoxedNoFit {
  noFit: NoFit;
  box: Box;
  byteLength: number;
}

/** For each ordered pair of shapes: its table, and the cosine and sine that turn an offset into it. */
const SLOT_SIZE = 3;

export class PairTables implements OverlapModel {
  readonly effort = 1;
  readonly wayOut: Float64Array;
  private readonly fields = new DepthFields(TUNING.tableCells);
  private readonly noFits: PairCache<BoxedNoFit>;
  private tableOf = new WeakMap<BoxedNoFit, number>();
  private readonly slots: Int32Array;
  private readonly shapeCount: number;

  constructor(problem: Problem, outlines: Outlines) {
    this.wayOut = this.fields.wayOut;
    this.shapeCount = problem.shapes.length;
    this.slots = new Int32Array(SLOT_SIZE * this.shapeCount ** 2);
    this.noFits = new PairCache(problem, outlines, (noFit, { box: a }, { box: b }) => {
      const box = { minX: a.minX + b.minX, minY: a.minY + b.minY, maxX: a.maxX + b.maxX, maxY: a.maxY + b.maxY };
      return { noFit, box, byteLength: noFit.byteLength };
    });
  }

  depth(fixed: Stance, moving: Stance): number {
    const { slots, wayOut } = this;
    const slot = SLOT_SIZE * (moving.shape * this.shapeCount + fixed.shape);
    if (slots[slot] === 0) this.fillSlot(slot, fixed.shape, moving.shape);
    const cos = slots[slot + 1];
    const sin = slots[slot + 2];
    const dx = moving.x - fixed.x;
    const dy = moving.y - fixed.y;
    const depth = this.fields.depth(slots[slot], dx * cos + dy * sin, dy * cos - dx * sin);
    const outX = wayOut[0];
    wayOut[0] = outX * cos - wayOut[1] * sin;
    wayOut[1] = outX * sin + wayOut[1] * cos;
    return depth;
  }

  collides(fixed: Stance, moving: Stance): boolean {
    const { value, cos, sin } = this.noFits.get(fixed.shape, moving.shape);
    const dx = moving.x - fixed.x;
    const dy = moving.y - fixed.y;
    return noFitContains(value.noFit, dx * cos + dy * sin, dy * cos - dx * sin);
  }

  trim(): void {
    if (!this.fields.full) return;
    this.fields.clear();
    this.slots.fill(0);
    this.tableOf = new WeakMap();
  }

  private fillSlot(slot: number, fixed: number, moving: number): void {
    const { value, cos, sin } = this.noFits.get(fixed, moving);
    const { noFit, box } = value;
    const table =
      this.tableOf.get(value) ??
      this.fields.add({ box, edges: noFit.subarray(noFit[EDGES_AT]), contains: (x, y) => noFitContains(noFit, x, y) });
    this.tableOf.set(value, table);
    this.slots.set([table, cos, sin], slot);
  }
}
