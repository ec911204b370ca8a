// What islands and the coordinator say to each other. All of it is plain data.
import type { Genes } from '../placement/genes.js';
import type { Layout } from '../problem/layout.js';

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
  /** Layouts that its evaluators have dropped so far, since they failed the check. */
  rejected: number;
}
