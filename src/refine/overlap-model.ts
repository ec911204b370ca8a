// What the search needs to know of two pieces: how deep they overlap, and which way is out.

/** Where a piece or an obstacle lies. Sheets lie side by side, and x runs across them all. */
export class Stance {
  shape = 0;
  sheet = 0;
  x = 0.5;
  y = 0.5;
  /** The shape's own, unless the part turns freely. */
  rotation = 0.5;
  cos = 0.5;
  sin = 0.5;
  /** The true outline's box about (x, y). */
  minX = 0.5;
  minY = 0.5;
  maxX = 0.5;
  maxY = 0.5;

  copy(other: Stance): void {
    this.shape = other.shape;
    this.sheet = other.sheet;
    this.x = other.x;
    this.y = other.y;
    this.rotation = other.rotation;
    this.cos = other.cos;
    this.sin = other.sin;
    this.minX = other.minX;
    this.minY = other.minY;
    this.maxX = other.maxX;
    this.maxY = other.maxY;
  }
}

export interface OverlapModel {
  /** After `depth`: the unit vector along which the moving piece gets out. */
  readonly wayOut: Float64Array;
  /** What one `depth` costs, in units of work. */
  readonly effort: number;
  /** At most `TOUCH` where they are clear. It may stop at any depth over `enough`, and may miss a rare overlap. */
  depth(fixed: Stance, moving: Stance, enough: number): number;
  /** Slow, and misses nothing. */
  collides(fixed: Stance, moving: Stance): boolean;
  /** Drops its tables if they have outgrown their budget. No answer changes. */
  trim(): void;
}
