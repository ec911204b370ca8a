// The stage of subproblems: which island works on which, whose turn it is, and the layout that they make together.
import type { Load } from '../problem/items.js';
import { bestLayout, isBetter, type Layout } from '../problem/layout.js';
import { problemOfSubproblem } from '../problem/subproblem.js';
import { fullestSheets } from '../refine/clear-sheets.js';
import { isSprinting } from '../refine/race.js';
import { boxesUntil, type Context, methodOf, paced, patternsIn, territoryOf } from './context.js';
import type { MaterialProblem } from './material.js';
import type { Made, Move } from './method.js';
import type { Pattern } from './nesting.js';
import { periodIn } from './periodic-layout.js';
import type { Source, SubproblemState, Subproblems } from './state.js';
import { TUNING } from './tuning.js';

export const sizeOf = ({ subproblem }: SubproblemState): number =>
  subproblem.counts.reduce((sum, count) => sum + count, 0);
export const copiesOf = (subproblems: { times: number }[]): number =>
  subproblems.reduce((sum, { times }) => sum + times, 0);
export const isPeriodic = ({ subproblem }: Pick<SubproblemState, 'subproblem'>): boolean =>
  subproblem.binTypes[0].trailing.length > 0;

/** The best that this island has found itself. */
export const ownBest = ({ lanes, best }: SubproblemState): Layout =>
  bestLayout(lanes.map(({ layout }) => layout)) ?? best;

export function pooled(
  { problem }: MaterialProblem,
  { subproblem }: SubproblemState,
  known: Load[] | undefined,
  added: Load[] = [],
): Load[] | undefined {
  if (added.length === 0) return known;
  return fullestSheets(
    problemOfSubproblem(problem, subproblem),
    [...(known ?? []), ...added],
    TUNING.crossover.mostSheets,
  );
}

export function laidTogether(material: MaterialProblem, { kept, subproblems }: Subproblems): Pattern[] {
  const patternsOf = (each: SubproblemState): Omit<Pattern, 'times'>[] =>
    isPeriodic(each)
      ? [{ stock: each.binTypes[0], ...periodIn(material.problem, each.subproblem, each.best) }]
      : patternsIn(material, each, each.best);
  return [
    ...kept,
    ...subproblems.flatMap((each) => patternsOf(each).map((pattern) => ({ ...pattern, times: each.times }))),
  ];
}

export function changed(stage: Subproblems, changes: Map<number, Partial<SubproblemState>>): Subproblems {
  const subproblems = stage.subproblems.map((each, i) => (changes.has(i) ? { ...each, ...changes.get(i) } : each));
  return { ...stage, subproblems };
}

/** Makes the changes that tasks have led to. Of a change's `best` and the known one, the better stays. */
export function afterWork(
  material: MaterialProblem,
  before: Subproblems,
  changes: Map<number, Partial<SubproblemState>>,
  by: Source,
): Made<Subproblems> {
  const improves = (i: number, best?: Layout): best is Layout =>
    !!best && isBetter(best.score, before.subproblems[i].best.score);
  const kept = [...changes].map(([i, { best, ...rest }]) => [i, improves(i, best) ? { ...rest, best } : rest] as const);
  const stage = { ...changed(before, new Map(kept)), worked: [...new Set([...before.worked, ...changes.keys()])] };
  const isImproved = [...changes].some(([i, { best }]) => improves(i, best));
  return { stage, found: isImproved ? [{ patterns: laidTogether(material, stage), by }] : [] };
}

/**
 * How many copies of each subproblem are this island's. With all copies in a row, A has the first half and B the
 * second. So two islands share many subproblems out, and both work on one that is alone or cut very often.
 */
export function ownCopies(context: Context, { subproblems }: Subproblems): number[] {
  const [from, to] = territoryOf(context).map((share) => share * copiesOf(subproblems));
  let end = 0;
  return subproblems.map(({ times }) => {
    end += times;
    return Math.max(Math.min(end, to) - Math.max(end - times, from), 0);
  });
}

/** How far the subproblems' own schedule has come. Rectangles go through it twice: by their own search, and refined. */
export function scheduled(context: Context, { from, until }: Subproblems): number {
  const { material, progress } = context;
  const turn = boxesUntil(material);
  const [begin, end] = methodOf(context) === 'recut' ? [from, Math.min(turn, 1)] : [Math.max(from, turn), 1];
  return Math.min(Math.max((progress - begin) / (Math.min(until, end) - begin), 0), 1) || 0;
}

/** A job of one subproblem is left to the genetic algorithm for the first part of its search. */
export const isOnlyBred = ({ progress }: Context, { subproblems }: Subproblems): boolean =>
  subproblems.length === 1 && subproblems[0].population !== undefined && progress < TUNING.breeding.share;

/** Where both islands work on it, the best layout so far is left to A. */
export const keepsBest = ({ role }: Context, { times }: SubproblemState, copies: number): boolean =>
  role === 'main' || copies === times;

/** Its lanes get their starts in this generation, and have no turn in it. The layout that it keeps has had one. */
export const entersRace = (context: Context, stage: Subproblems, each: SubproblemState, copies: number): boolean =>
  copies > 0 &&
  each.built &&
  !each.hasEntered &&
  (each.turns > 0 || !keepsBest(context, each, copies)) &&
  !isPeriodic(each) &&
  methodOf(context) === 'refine' &&
  isSprinting(each.entrants, scheduled(context, stage)) &&
  !context.without.includes('race') &&
  !isOnlyBred(context, stage);

/** Whose turn it is: those that are cut more often the more. The first turns are shortened where time would not reach all. */
export function turnsOf(given: Context, stage: Subproblems): { context: Context; due: number[]; areFirst: boolean } {
  const { subproblems, from, until } = stage;
  const copies = ownCopies(given, stage);
  const ready = [...subproblems.keys()].filter(
    (i) =>
      copies[i] > 0 &&
      subproblems[i].built &&
      !entersRace(given, stage, subproblems[i], copies[i]) &&
      !isOnlyBred(given, stage),
  );
  const waiting = ready.filter((i) => subproblems[i].turns === 0).length;
  const context = waiting > 0 ? paced(given, waiting, from + TUNING.firstTurns * (Math.min(until, 1) - from)) : given;
  const urgency = (i: number): number =>
    subproblems[i].turns === 0 ? 1e6 + copies[i] : copies[i] / (subproblems[i].turns + 1);
  const [first] = ready.sort((a, b) => urgency(b) - urgency(a));
  const due = ready
    .slice(0, context.tasks)
    .filter((i) => urgency(i) >= urgency(first) / 2 || (waiting > 0 && copies[i] >= copies[first]));
  return { context, due, areFirst: waiting > 0 };
}

/** A move that changes some of the subproblems whose turn it is, before they take it. */
export function preparing(
  context: Context,
  stage: Subproblems,
  change: (each: SubproblemState, index: number) => Partial<SubproblemState> | undefined,
): Move<Subproblems> {
  const changes = turnsOf(context, stage).due.map((i) => [i, change(stage.subproblems[i], i) ?? {}] as const);
  return { tasks: [], finish: () => ({ stage: changed(stage, new Map(changes)) }) };
}
