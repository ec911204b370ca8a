// What the scheduler keeps from one generation to the next, and what it tells the other island. All of it is plain data.
import type { Individual } from '../genetic/operators.js';
import type { Genes } from '../placement/genes.js';
import type { Load } from '../problem/items.js';
import type { Layout, Score } from '../problem/layout.js';
import type { Subproblem } from '../problem/subproblem.js';
import type { Lane } from '../refine/lanes.js';
import type { Pattern } from './nesting.js';

/** What a gain can be credited to, in `history[].by` and in the metrics. docs/algorithm.md explains each. */
export const SOURCES = [
  'boxes',
  'build',
  'first-fit',
  'lattices',
  'founders',
  'breeding',
  'crossover',
  'migration',
  'race',
  'refine',
  'recut',
  'patterns',
  'repacking',
  'windows',
  'groups',
  'stock',
] as const;
export type Source = (typeof SOURCES)[number];

/** A subproblem on whole sheets, with the way back to the numbers of its bin types. */
export interface MappedSubproblem {
  subproblem: Subproblem;
  binTypes: number[];
}

export interface SubproblemState extends MappedSubproblem {
  /** How often its layout is cut. */
  times: number;
  /** Of both islands, as far as this one knows. */
  best: Layout;
  /** Whether either island's builders have had their turn. */
  built: boolean;
  /** This island's lines of refinement. Empty before the first. */
  lanes: Lane[];
  turns: number;
  /** How many lanes are to race. 0 for no race. */
  entrants: number;
  hasEntered?: boolean;
  /** Ranked. Only while it is bred. */
  population?: Individual[];
  /** The other island's own best. */
  partner?: { layout: Layout; genes?: Genes };
  /** On sheets: the good ones that A knows of, or those of B's last turn. */
  pool?: Load[];
  /** The turn of the next crossover of sheets, and the turns that the last one waited for. */
  crossing?: { turn: number; wait: number };
  /** Of a periodic layout: the turn at which its band last moved. */
  openedAt?: number;
  /** The density that the last layout it borrowed promised. */
  promised?: number;
}

export interface Subproblems {
  name: 'subproblems';
  /** The same on both islands if they have divided the pieces alike. */
  key: number;
  /** Sheets that stay as they are. */
  kept: Pattern[];
  subproblems: SubproblemState[];
  /** The progress at which it began, and at which it gives way. */
  from: number;
  until: number;
  /** Those that this island has worked on in the last generation. */
  worked: number[];
}

export interface Patterns {
  name: 'patterns';
  pool: Load[];
  /** The patterns that this island has added in the last generation. */
  fresh: Load[];
  /** Of the pool's cheapest covering, in fractions of sheets. */
  cost: number;
  /** How many types have had a sheet that they lead. */
  led: number;
  /** Tasks since the covering last got cheaper. */
  idle: number;
}

export interface Repacking {
  name: 'repacking';
  done: boolean;
}

export interface Windows {
  name: 'windows';
  /** The middles of the next windows, counted in pieces from the left. */
  queue: number[];
  /** Where there are such, every sweep goes to these alone. */
  focus: number[];
  /** The way of the sweep under way; and for each way, what its last sweep gave. */
  way?: number;
  yields?: Record<number, { gain: number; work: number }>;
}

/** Better sheets for some others. It holds wherever those are still in use. */
export interface Exchange {
  before: Pattern[];
  after: Pattern[];
  gain: Score;
}

export interface Groups {
  name: 'groups';
  current: Pattern[];
  /** What this island has found in the last generation. */
  exchanges: Exchange[];
}

export type Stage = Patterns | Repacking | Subproblems | Windows | Groups;

/** The search of one material on one island. */
export interface MaterialState {
  best: Pattern[];
  score: Score;
  /** What last improved `best`. */
  by: Source;
  /** How many sheets of each bin type it may take. */
  quota: number[];
  /** Absent before the first. */
  stage?: Stage;
  /** Where its last generation began, and the work of its tasks that improve a layout. */
  last?: { progress: number; work: number };
  /** Its score when the stock was last shared out. */
  traded?: Score;
  /** As the other island's last `Migrant` gave it. */
  partnerStage?: string;
}

/** What an island sends of one material, beside the whole layout in its elite. */
export interface Migrant {
  score: Score;
  /** Names its stage and quota. */
  stage: string;
  subproblems?: {
    index: number;
    subproblem: Subproblem;
    layout: Layout;
    built: boolean;
    genes?: Genes;
    sheets?: Load[];
  }[];
  patterns?: Load[];
  exchanges?: Exchange[];
  /** From A, where B must go on from A's state. */
  handover?: Pick<MaterialState, 'quota' | 'stage'>;
}
