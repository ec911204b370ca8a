// What islands, evaluators and the coordinator say to each other. All of it is plain data.
import type { Genes } from '../placement/genes.js';
import type { Layout, Score } from '../problem/layout.js';

export interface PlaceTask {
  kind: 'place';
  genes: Genes;
  /** The layout itself is sent back only if it is better than this. */
  toBeat?: Score;
}

export interface RefineTask {
  kind: 'refine';
  layout: Layout;
  /** The `memory` of the outcome to go on from, or empty. Only src/refine knows what it holds. */
  memory: Float64Array;
  /** Unsigned, 32 bits. */
  seed: number;
  /** How much to do, in units of about one overlap look-up. */
  work: number;
  /** How much of the search's budget is spent, from 0 to 1. */
  progress: number;
}

export type Task = PlaceTask | RefineTask;

export interface Outcome {
  score: Score;
  /** Absent unless it beats the task's `toBeat` or `layout`. */
  layout?: Layout;
  /** From a refine task. */
  memory?: Float64Array;
}

/** An island's best after a generation. Generation 0 is the first population. */
export interface Elite {
  island: number;
  generation: number;
  /** False for early news of a better layout, from a generation that is still running. */
  complete: boolean;
  layout: Layout;
  /** Of the best individual. Empty in early news, and once the island refines. */
  genes: Genes;
  /** Sequences that the island has placed so far. */
  layouts: number;
  /** Of the population, or of the layouts being refined. */
  meanDensity: number;
}
