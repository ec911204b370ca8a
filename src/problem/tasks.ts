// What an evaluator is asked, and what it answers. All of it is plain data.
import type { Load } from './items.js';
import type { Layout, Score } from './layout.js';
import type { Subproblem } from './subproblem.js';

export const BUILDERS = ['boxes', 'stacks', 'lattices', 'sequences'] as const;
export type BuilderName = (typeof BUILDERS)[number];

export interface PlaceTask {
  kind: 'place';
  /** Absent for the whole job. A subproblem is placed on coarser outlines, and never pauses. */
  subproblem?: Subproblem;
  /** As src/placement/genes.ts lays them out. */
  genes: Int32Array;
  /** The layout itself is sent back only if it is better than this. */
  toBeat?: Score;
  /** With one, the placement may pause after a second and answer with the memory to go on from. At first it is empty. */
  memory?: Float64Array;
}

interface Counted {
  /** Absent for the whole job. The task's layouts are then of this part alone. */
  subproblem?: Subproblem;
  /** Unsigned, 32 bits. */
  seed: number;
  /** How much to do, in units of about one overlap look-up. */
  work: number;
}

/** Makes a layout from nothing: the best that these builders give. */
export interface BuildTask extends Counted {
  kind: 'build';
  builders: BuilderName[];
}

/** Improves a layout: `refine` by shrink and separate, `recut` by the search for rectangles. */
export interface RefineTask extends Counted {
  kind: 'refine' | 'recut';
  layout: Layout;
  /** The `memory` of the outcome to go on from, or empty. Only the search that wrote it knows what it holds. */
  memory: Float64Array;
  /** How much of the search's budget is spent, from 0 to 1. */
  progress: number;
  /** How much more of it the task itself stands for, so that one task can go through the whole schedule. */
  span?: number;
  /** On a strip: the other parent of its crossovers. */
  mate?: Layout;
  /** Whether the outcome is to have `sheets`. */
  reportsSheets?: boolean;
}

export type Task = PlaceTask | BuildTask | RefineTask;

export interface Outcome {
  score: Score;
  /** Absent unless it improves on the task's `toBeat` or `layout`. */
  layout?: Layout;
  /** From a task that can be gone on from. */
  memory?: Float64Array;
  /** Layouts that failed the check and were dropped. */
  rejected?: number;
  /** The fullest sheets that the task came upon, whether or not the rest of their layout was valid. They are not checked. */
  sheets?: Load[];
  /** Whether a child of a crossover led to `layout`. */
  isByCrossover?: boolean;
}

/** Some tasks, and what their outcomes lead to. */
export interface Step<Next> {
  tasks: Task[];
  /** Takes the outcomes in the order of the tasks. */
  finish(outcomes: Outcome[]): Next;
}
