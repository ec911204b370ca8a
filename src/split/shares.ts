// Shares: the order is dealt into small jobs, which are built and refined each on its own and then laid together.
import { countOf } from '../problem/items.js';
import { bestLayout, isBetter, type Layout, layoutOfLoads } from '../problem/layout.js';
import { problemOfPortion } from '../problem/portion.js';
import type { Task } from '../problem/tasks.js';
import { type Lane, lanesAfter, migrate, resized } from '../refine/lanes.js';
import { memoryShrinkingBy } from '../refine/memory.js';
import { TUNING as REFINE } from '../refine/tuning.js';
import { boxes } from '../starts/boxes.js';
import { borrowed, type Holding } from './borrowing.js';
import { firstFit } from './first-fit.js';
import { lacking, type Pattern, scoreOf, sheetsOf, tidied, unused } from './nesting.js';
import type { Order } from './order.js';
import { reopened, ringIn } from './rings.js';
import { cutoutsOf } from './share-stock.js';
import { buildTask, type Cutout, type Desk, type Move, methodOf, paced, patternsIn, seedFrom } from './stage.js';
import { TUNING } from './tuning.js';
import { unbrokenRuns } from './unbroken-runs.js';

interface Share extends Cutout {
  times: number;
  best: Layout;
  /** Empty until it is built. */
  lanes: Lane[];
  turns: number;
  /** Of a ring: its turns since its band last moved. */
  age: number;
  /** The density that the last layout it borrowed promised. */
  promised?: number;
}

export interface Shares {
  name: 'shares';
  /** Sheets that stay as they are. */
  kept: Pattern[];
  shares: Share[];
  /** The progress at which it began, and at which it gives way. */
  from: number;
  until: number;
}

/** All builds together get the work of this many tasks. */
const BUILD_TASKS = 3;
const FEW_SHARES = 2;

/** Deals all that is not on the `kept` sheets. */
export function startShares(desk: Desk, kept: Pattern[]): Shares {
  const { order, best, quota, progress } = desk;
  const { problem } = order;
  const cutouts = cutoutsOf(order, lacking(order.demand, kept), unused(quota, kept)).filter(
    ({ lots }) => lots.length > 0,
  );
  const isOne = cutouts.length === 1 && cutouts[0].times === 1;
  const shares = cutouts.map((cutout): Share => {
    const part = problemOfPortion(problem, cutout.portion);
    const loads = sheetsOf(best.filter((pattern) => !kept.includes(pattern)));
    const isAll =
      isOne &&
      kept.every((pattern) => best.includes(pattern)) &&
      part.pieces.length === countOf(lacking(order.demand, kept));
    const known = isAll
      ? layoutOfLoads(
          part,
          loads.map(({ stock, items }) => ({ stock: cutout.lots.indexOf(stock), items })),
        )
      : boxes(part);
    return { ...cutout, best: known, lanes: [], turns: 0, age: 0 };
  });
  return { name: 'shares', kept, shares, from: progress, until: handOver(desk, kept, shares) };
}

const sizeOf = ({ portion }: Share): number => portion.counts.reduce((sum, count) => sum + count, 0);
const copiesOf = (shares: Share[]): number => shares.reduce((sum, { times }) => sum + times, 0);

/** Groups would open only the end of such a sheet. */
const fillsSheets = ({ problem }: Order, shares: Share[]): boolean =>
  !problem.job.strip &&
  problem.job.cuts !== 'guillotine' &&
  shares.some((share) => sizeOf(share) > (TUNING.mostRefined / 2) * share.best.sheets.length);

/** The progress at which these shares give way: over 1 for never, and 0 for as soon as they are built. */
function handOver(desk: Desk, kept: Pattern[], shares: Share[]): number {
  const { job } = desk.order.problem;
  const { strip, rings, sheets, fullSheets, rest } = TUNING.sharesUntil;
  const largest = shares.reduce((most, share) => Math.max(most, sizeOf(share)), 0);
  const isWhole = copiesOf(shares) === 1 && kept.length === 0 && largest <= TUNING.mostRefined;
  if (isWhole || (job.strip && job.cuts === 'guillotine')) return 2;
  if (largest > TUNING.mostShared && methodOf(desk) === 'refine') return 0;
  if (kept.length > 0) return rest;
  if (!job.strip) return fillsSheets(desk.order, shares) ? fullSheets : sheets;
  return shares[0]?.times >= TUNING.ring.leastTimes ? rings : strip;
}

/** A timed search gives every share a turn, even if that takes longer than planned. */
export function sharesAreDone({ progress, timed }: Desk, { shares, until }: Shares): boolean {
  const isOwedTurn = ({ lanes, turns }: Share): boolean =>
    lanes.length === 0 || (timed && until > 0 && turns === 0 && progress < TUNING.polishFrom);
  return shares.length === 0 || (progress >= until && !shares.some(isOwedTurn));
}

const isRing = ({ portion }: Share): boolean => portion.lots[0].trailing.length > 0;

function laidTogether(order: Order, { kept, shares }: Shares): Pattern[] {
  const patternsOf = (share: Share): Omit<Pattern, 'times'>[] =>
    isRing(share)
      ? [{ stock: share.lots[0], ...ringIn(order.problem, share.portion, share.best) }]
      : patternsIn(order, share, share.best);
  return [...kept, ...shares.flatMap((share) => patternsOf(share).map((each) => ({ ...each, times: share.times })))];
}

/**
 * Each share ends on a sheet that is part empty. Where sheets hold many pieces, groups could move few of those.
 * Gives the sheets to keep, if there are new ones and several such ends to deal again.
 */
export function fullSheetsOf({ order }: Desk, { kept, shares }: Shares): Pattern[] | undefined {
  if (copiesOf(shares) < 2 || !fillsSheets(order, shares)) return undefined;
  const full = shares.flatMap((share) =>
    patternsIn(order, share, share.best)
      .slice(0, -1)
      .map((each) => ({ ...each, times: share.times })),
  );
  return full.length > 0 ? [...kept, ...full] : undefined;
}

/** Where on the strip two shares meet end to end, counted in pieces. `rings` if all other seams are closed. */
export function seamsOf({ order, best }: Desk, state: Shares): { seams: number[]; rings: boolean } {
  const patterns = laidTogether(order, state);
  if (isBetter(scoreOf(order, best), scoreOf(order, tidied(order, patterns)))) return { seams: [], rings: false };
  const lengths = patterns.flatMap(({ items, times, pitch }) =>
    pitch ? [items.length * times] : Array<number>(times).fill(items.length),
  );
  const seams = [0];
  for (const length of lengths) seams.push(seams[seams.length - 1] + length);
  const rings = patterns.some(({ pitch }) => pitch);
  return { seams: rings ? seams : seams.slice(1, -1), rings };
}

function withBandMoved({ order, random }: Desk, share: Share, progress: number): Share {
  const { problem } = order;
  const mayRing =
    problem.job.strip && problem.job.cuts !== 'guillotine' && !order.boxlike && share.times >= TUNING.ring.leastTimes;
  const isDue = isRing(share) ? share.age >= TUNING.ring.turns : progress >= TUNING.ring.from;
  const window = mayRing && isDue && reopened(problem, share.portion, share.best, random);
  if (!window) return { ...share, age: share.age + 1 };
  const memory = memoryShrinkingBy(isRing(share) ? REFINE.leastShrink : REFINE.firstShrink);
  return {
    ...share,
    portion: window.portion,
    best: window.layout,
    lanes: share.lanes.map(() => ({ layout: window.layout, memory })),
    age: 0,
  };
}

/** Its first lane tries a neighbour's layout, where one promises more. */
function withLoan({ order }: Desk, { shares }: Shares, share: Share, at: number): Share {
  const { reach } = TUNING.borrowing;
  const isPlain = ({ portion: { lots } }: Share): boolean => lots[0].fixed.length === 0;
  if (!order.problem.job.strip || !isPlain(share)) return share;
  const holdingOf = ({ portion, best }: Share): Holding => ({
    problem: problemOfPortion(order.problem, portion),
    layout: best,
  });
  const lenders = shares
    .slice(Math.max(at - reach, 0), at + reach + 1)
    .filter((other) => other !== share && isPlain(other));
  const loan = borrowed(holdingOf(share), lenders.map(holdingOf), share.promised ?? 0);
  if (!loan) return share;
  return { ...share, promised: loan.promise, lanes: share.lanes.with(0, { layout: share.best, memory: loan.memory }) };
}

function building(desk: Desk, state: Shares, unbuilt: Share[]): Move<Shares> {
  const { order } = desk;
  const wave = desk.timed ? unbuilt.slice(0, 3 * desk.tasks) : unbuilt;
  const work = desk.work * Math.min(BUILD_TASKS / state.shares.length, 0.5);
  const tasks = wave.map(({ portion }) => buildTask(desk, portion, work, state.shares.length > BUILD_TASKS));
  const isFirst = unbuilt.length === state.shares.length && copiesOf(state.shares) > 1;
  const unbroken = order.problem.job.strip && isFirst ? unbrokenRuns(desk) : undefined;
  // Shares waste their last sheets, and on a wide strip their ends.
  const isWasteful = !order.problem.job.strip || state.shares.some((share) => sizeOf(share) > TUNING.mostWhole);
  const fitted =
    isFirst && isWasteful && state.kept.length === 0 && order.runs.length === 0 ? firstFit(desk) : undefined;
  const first = fitted?.tasks ?? [];
  return {
    tasks: [...first, ...(unbroken?.tasks ?? []), ...tasks],
    finish(all) {
      const outcomes = all.slice(all.length - tasks.length);
      const shares = state.shares.map((share) => {
        if (!wave.includes(share)) return share;
        const best = bestLayout([share.best, outcomes[wave.indexOf(share)].layout]) as Layout;
        return { ...share, best, lanes: [{ layout: best, memory: memoryShrinkingBy(TUNING.shareShrink) }] };
      });
      const next = { ...state, shares };
      return {
        state: next,
        found: [
          laidTogether(order, next),
          ...(fitted?.finish(all) ?? []),
          ...(unbroken?.finish(all.slice(first.length)) ?? []),
        ],
      };
    },
  };
}

/** How far the shares' own schedule has come. Rectangles go through it twice: by their own search, and refined. */
function progressOf(desk: Desk, { from, until }: Shares): number {
  const { order, progress } = desk;
  const isTwice = order.boxlike && order.problem.job.cuts !== 'guillotine';
  const [begin, end] = !isTwice
    ? [from, 1]
    : methodOf(desk) === 'recut'
      ? [from, TUNING.boxesUntil]
      : [Math.max(from, TUNING.boxesUntil), 1];
  return Math.min(Math.max((progress - begin) / (Math.min(until, end) - begin), 0), 1) || 0;
}

/** Shares take turns, those that are cut more often the more. With more lanes than shares, several race on each. */
function refining(given: Desk, state: Shares): Move<Shares> {
  const unrefined = state.shares.filter(({ turns }) => turns === 0).length;
  const firstTurnsEnd = state.from + TUNING.firstTurns * (Math.min(state.until, 1) - state.from);
  const desk = unrefined > 0 ? paced(given, unrefined, firstTurnsEnd) : given;
  const { order, random } = desk;
  const scheduled = progressOf(desk, state);
  const weight = ({ times, turns }: Share): number => (turns === 0 ? 1e6 + times : times / (turns + 1));
  const due = state.shares.toSorted((a, b) => weight(b) - weight(a));
  const chosen = due
    .slice(0, desk.tasks)
    .filter((share) => weight(share) >= weight(due[0]) / 2 || (unrefined > 0 && share.times >= due[0].times));
  // The threads that the last wave would leave idle race too.
  const slots = desk.timed ? Math.ceil(chosen.length / desk.lanes) * desk.lanes : desk.lanes;
  const turns = chosen.map((before, i) => {
    const lent = methodOf(desk) === 'refine' ? withLoan(desk, state, before, state.shares.indexOf(before)) : before;
    const share = withBandMoved(desk, lent, scheduled);
    // A layout that windows or groups will work on again is not worth squeezing.
    const progress = scheduled * (state.until > 1 || isRing(share) ? 1 : 0.99 * REFINE.exploreShare);
    const count = Math.max(Math.floor((slots + chosen.length - 1 - i) / chosen.length), 1);
    const lanes = migrate(
      problemOfPortion(order.problem, share.portion),
      resized(share.lanes, share.best, count),
      share.best,
      // Among many shares, none has the time for lanes that go their own way.
      chosen.length > FEW_SHARES ? 1 : progress,
    );
    return { share, lanes, progress };
  });
  const longer = desk.timed && desk.lanes >= TUNING.wideFleet.lanes && unrefined === 0 ? TUNING.wideFleet.work : 1;
  const work = state.shares.length === 1 ? Math.min(desk.work, REFINE.taskWork) : desk.work * longer;
  return {
    tasks: turns.flatMap(({ share: { portion }, lanes, progress }) =>
      lanes.map((lane): Task => ({ kind: methodOf(desk), portion, ...lane, seed: seedFrom(random), work, progress })),
    ),
    finish(outcomes) {
      const waiting = outcomes.slice();
      const after = turns.map(({ share, lanes: before }) => {
        const lanes = lanesAfter(before, waiting.splice(0, before.length));
        const best = bestLayout([share.best, ...lanes.map(({ layout }) => layout)]) as Layout;
        return { ...share, lanes, best, turns: share.turns + 1 };
      });
      const next = { ...state, shares: state.shares.map((share) => after[chosen.indexOf(share)] ?? share) };
      const improved = after.some(({ best }, i) => isBetter(best.score, turns[i].share.best.score));
      return { state: next, found: improved ? [laidTogether(order, next)] : [] };
    },
  };
}

export function stepShares(desk: Desk, state: Shares): Move<Shares> {
  const unbuilt = state.shares.filter(({ lanes }) => lanes.length === 0);
  return unbuilt.length > 0 ? building(desk, state, unbuilt) : refining(desk, state);
}
