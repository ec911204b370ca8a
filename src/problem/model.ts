// The types of a job on the search's grid. problem.ts makes one.
import type { Pose } from '../geometry/pose.js';
import type { Point, Ring } from '../geometry/ring.js';
import type { Job } from '../job/job.js';
import type { Orientation } from './orientations.js';

export interface Item extends Pose {
  type: number;
}

/** A part, or an obstacle on a sheet. The job's parts come first, in its order. */
export interface ItemType {
  obstacle: boolean;
  /** On the grid, with material to their left. Built on demand, since an outline may be huge. */
  rings(): Ring[];
  hull: Ring;
  /** The point of the job's outline that is (0, 0) on the grid. */
  origin: Point;
  area: number;
  turnsFreely: boolean;
  material?: string;
  /** The place of its priority among the job's, 0 for the highest. */
  rank: number;
  /** The least distance from any other piece. */
  spacing: number;
  /** Its match point, the axes on which that keeps to the stock's repeat, and the number of its group. */
  match?: { at: Point; along: [boolean, boolean]; group?: number };
  /** Of a half: the y of the line that lies on a fold. */
  foldLine?: number;
  /** Empty for a part that fits no stock. */
  shapes: number[];
  /** The shapes that face the other way. A piece takes one only as its whole garment is turned, and only on a strip. */
  reversed?: number[];
}

/** A type at one orientation. `box` bounds the true outline, without spacing. */
export interface Shape extends Orientation {
  type: number;
}

export interface Stock {
  id: string;
  /** Infinite for a strip. */
  length: number;
  width: number;
  /** The point of the job's outline that is (0, 0) on the grid. */
  origin: Point;
  quantity: number;
  area: number;
  cost: number;
  /** Shapes that lie at (0, 0): defects, and what a remnant lacks of its box. */
  obstacles: number[];
  /** When absent, a sheet serves any one material. */
  material?: string;
  /** The fabric's pattern. A period of 0 is none. */
  repeat?: { periods: Point; origin: Point; tolerance: number };
  folds: number;
  /** As in a `BinType`. Only a subproblem of a job has any. */
  from: number;
  fixed: Item[];
  trailing: Item[];
}

export interface Problem {
  job: Job;
  /** Grid steps to one unit of the job: a power of ten, so that decimal sizes stay exact. */
  scale: number;
  /** The widest that any two pieces need, and so safe between any. positions.ts has that of a pair. */
  spacing: number;
  margin: number;
  types: ItemType[];
  shapes: Shape[];
  stocks: Stock[];
  /** The type of each piece that fits some stock. */
  pieces: number[];
  pieceArea: number;
  /** How many different priorities the job has. */
  ranks: number;
  /** As in a `Subproblem`, by type. */
  prices?: Map<number, number>;
}
