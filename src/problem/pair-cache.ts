// No-fit polygons for pairs of shapes, built when first needed and kept within a memory budget.
//
// Shapes that differ by quarter turns share a *base*. One polygon serves a pair of bases at one relative
// turn; the other seven arrangements are that polygon turned.
import { type Body, bodyOf } from '../geometry/body.js';
import { convexParts } from '../geometry/convex-parts.js';
import { minkowskiSum } from '../geometry/minkowski.js';
import type { NoFit } from '../geometry/no-fit.js';
import { cosSin, normalAngle, turned } from '../geometry/pose.js';
import type { Ring } from '../geometry/ring.js';
import type { Outlines } from './outlines.js';
import type { Problem, Shape } from './problem.js';

const BUDGET_BYTES = 160 * 2 ** 20;
/** What the runtime spends on an object or a typed array, beyond its numbers. */
const OVERHEAD_BYTES = 200;

/** An offset (x, y) of the moving shape from the fixed one is (x·cos + y·sin, y·cos − x·sin) in `value`. */
export interface Pair<T> {
  value: T;
  cos: number;
  sin: number;
}

interface Base {
  index: number;
  shape: Shape;
  angle: number;
  /** By quarter turn; the bare ones follow the spaced ones. */
  bodies: Body[];
}

function basesOf({ shapes }: Problem): { base: Base; quarter: number }[] {
  const bases = new Map<string, Base>();
  return shapes.map((shape) => {
    const rotation = normalAngle(shape.rotation);
    const key = `${shape.kind} ${shape.mirrored} ${(rotation % 90).toFixed(9)}`;
    const base = bases.get(key) ?? { index: bases.size, shape, angle: rotation % 90, bodies: [] };
    bases.set(key, base);
    return { base, quarter: Math.round((rotation - base.angle) / 90) };
  });
}

/** About how many different no-fit polygons a long search builds. */
export function distinctPairs(problem: Problem): number {
  const bases = new Set(basesOf(problem).map(({ base }) => base)).size;
  return (problem.shapes.length * (bases + 1)) / 2;
}

export class PairCache<T extends { byteLength: number }> {
  private readonly members: { base: Base; quarter: number }[];
  private readonly partsOf = new Map<Ring[], Ring[]>();
  private readonly values = new Map<number, T>();
  private rows: (Pair<T> | undefined)[][] = [];
  private bytes = 0;

  constructor(
    private readonly problem: Problem,
    private readonly outlines: Outlines,
    private readonly wrap: (noFit: NoFit, a: Body, b: Body) => T,
  ) {
    this.members = basesOf(problem);
  }

  get(fixed: number, moving: number): Pair<T> {
    return this.rows[moving]?.[fixed] ?? this.add(fixed, moving);
  }

  private add(fixed: number, moving: number): Pair<T> {
    if (this.bytes > BUDGET_BYTES) this.clear();
    const { kinds, shapes } = this.problem;
    const bare = kinds[shapes[fixed].kind].obstacle || kinds[shapes[moving].kind].obstacle;
    const opposite = { base: this.members[moving].base, quarter: this.members[moving].quarter + 2 };
    const [first, second] = [this.members[fixed], opposite].sort((a, b) => a.base.index - b.base.index);
    const turn = (second.quarter - first.quarter) & 3;
    const key = (first.base.index * shapes.length + second.base.index) * 4 + turn;
    let value = this.values.get(key);
    if (!value) {
      const [a, b] = [this.body(first.base, 0, bare), this.body(second.base, turn, bare)];
      value = this.wrap(minkowskiSum(a, b), a, b);
      this.values.set(key, value);
      this.bytes += value.byteLength + OVERHEAD_BYTES;
    }
    if (!this.rows[moving]) {
      this.rows[moving] = new Array(shapes.length);
      this.bytes += 8 * shapes.length;
    }
    const [cos, sin] = cosSin(90 * first.quarter);
    const pair = { value, cos: cos | 0, sin: sin | 0 };
    this.rows[moving][fixed] = pair;
    this.bytes += OVERHEAD_BYTES / 4;
    return pair;
  }

  private body(base: Base, quarter: number, bare: boolean): Body {
    const slot = quarter + (bare ? 4 : 0);
    if (base.bodies[slot]) return base.bodies[slot];
    const { kind, mirrored } = base.shape;
    const rings = this.outlines.rings(kind, bare);
    const parts = this.partsOf.get(rings) ?? convexParts(rings);
    this.partsOf.set(rings, parts);
    const orient = (ring: Ring): Ring =>
      turned(turned(mirrored ? ring.toReversed() : ring, base.angle, mirrored), 90 * quarter);
    base.bodies[slot] = bodyOf(rings.map(orient), parts.map(orient));
    this.bytes += 3 * OVERHEAD_BYTES * base.bodies[slot].edges.length;
    return base.bodies[slot];
  }

  private clear(): void {
    this.rows = [];
    this.values.clear();
    for (const { base } of this.members) base.bodies = [];
    this.bytes = 0;
  }
}
