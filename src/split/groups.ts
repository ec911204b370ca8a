// Groups: a few sheets at a time, and some pieces that found no room. A task moves what it can off the emptiest of
// its sheets, so that free room gathers until a whole sheet goes. A gain is made on every copy of those sheets.
import { addTo, countOf, type Demand, demandOf, type Item, type Load, loadsOf } from '../problem/items.js';
import { compareScores, isBetter, type Layout, layoutOfLoads, type Score } from '../problem/layout.js';
import { type Lot, type Portion, portionOf, problemOfPortion } from '../problem/portion.js';
import type { Task } from '../problem/tasks.js';
import { cutAt, itemsIn, leftToRight, middleOf } from './bands.js';
import { fillOf, lacking, type Pattern, placedIn, tidied, unused, usedOf } from './nesting.js';
import { isPinned } from './order.js';
import { buildTask, cutoutOf, type Desk, improveTask, type Move, methodOf, patternsIn } from './stage.js';
import { TUNING } from './tuning.js';

export interface Groups {
  name: 'groups';
  current: Pattern[];
}

/** One lot of a task, with what stays on its sheet whatever the task does. */
interface Slot {
  stock: number;
  lot: Lot;
  kept: Item[];
}

interface Group {
  members: Pattern[];
  times: number;
  slots: Slot[];
  portion: Portion;
  layout: Layout;
  task: Task;
}

type Way = 'improve' | 'rebuild' | 'top up';

/** A pool needs this many patterns. It fills their copies one by one, so they must not be cut much more often than this. */
const LEAST_POOLED = 4;
const MOST_POOLED_REPEATS = 4;
const MOST_SHEETS = { refine: 6, recut: 16 };
/** Sheets that are new to a task, and pieces that are, for each piece that it has. */
const MOST_FRESH = 2;
const LEAST_WAITING = 12;
/** A sheet that is less full than this share of the fullest is worth emptying by placement. */
const SLACK_FILL = 0.8;

/** What is free to move: on a crowded sheet only its last stretch, and for topping up nothing. */
function opened({ order }: Desk, pattern: Pattern, frozen: boolean): { slot: Slot; free: Item[] } {
  const { problem } = order;
  const { stock, items } = pattern;
  const lot = { ...order.lots[stock], quantity: 1 };
  const isCrowded = items.length > TUNING.mostRefined / 2 && problem.job.cuts !== 'guillotine';
  const placed = isCrowded ? leftToRight(problem, items) : [];
  const line = isCrowded ? middleOf(placed[placed.length - Math.ceil(TUNING.mostRefined / 3)]) : 0;
  const { before, band, after } = cutAt(problem, placed, line);
  const from = isCrowded ? line + problem.spacing / 2 : 0;
  const [still, free] = frozen
    ? [isCrowded ? itemsIn([...band, ...after]) : items, []]
    : [itemsIn(band), isCrowded ? itemsIn(after) : items];
  return {
    slot: { stock, lot: { ...lot, from, fixed: [...lot.fixed, ...still] }, kept: [...itemsIn(before), ...still] },
    free,
  };
}

/** Draws groups that share no sheet and no piece, for as long as there are any. */
class Supply {
  private readonly left: Map<Pattern, number>;
  private readonly waiting: Demand;
  private readonly free: number[];
  private readonly fullest: number;
  private readonly eachWaiting: number;

  constructor(
    private readonly desk: Desk,
    patterns: Pattern[],
    all: Pattern[],
  ) {
    const fills = new Map(patterns.map((pattern) => [pattern, fillOf(desk.order, pattern)]));
    const emptiestFirst = patterns.toSorted((a, b) => (fills.get(a) ?? 0) - (fills.get(b) ?? 0));
    this.left = new Map(emptiestFirst.map((pattern) => [pattern, pattern.times]));
    this.waiting = lacking(desk.order.demand, all);
    this.eachWaiting = Math.ceil(countOf(this.waiting) / desk.tasks);
    this.free = unused(desk.quota, all);
    this.fullest = Math.max(...all.map((pattern) => fillOf(desk.order, pattern)));
  }

  get sheets(): number {
    return [...this.left.values()].reduce((sum, times) => sum + times, 0);
  }

  draw(isFirst: boolean): Group | undefined {
    const { desk } = this;
    const { order } = desk;
    const members = this.drawMembers(isFirst);
    const copies = (pattern: Pattern): number => members.filter((member) => member === pattern).length;
    const most = Math.min(...members.map((member) => Math.floor((this.left.get(member) ?? 0) / copies(member))));
    const times = this.waiting.size > 0 || members.length === 0 ? 1 : most;
    for (const member of members) this.take(member, times);
    const way = this.wayFor(members);
    const open = members.map((member, i) => opened(desk, member, way === 'top up' && (i > 0 || this.waiting.size > 0)));
    const demand = demandOf(open.flatMap(({ free }) => free.map(({ kind }) => kind)));
    this.drawWaiting(demand, Math.min(way === 'improve' ? LEAST_WAITING : TUNING.shareSize, this.eachWaiting));
    const slots = [...open.map(({ slot }) => slot), ...this.drawFresh(times)];
    if (demand.size === 0 || slots.length === 0) return undefined;
    const portion = portionOf(
      demand,
      slots.map(({ lot }) => lot),
    );
    const layout = layoutOfLoads(
      problemOfPortion(order.problem, portion),
      open.map(({ free }, stock) => ({ stock, items: free })),
    );
    const task =
      way === 'improve' && layout.sheets.length > 0
        ? improveTask(desk, portion, layout)
        : buildTask(desk, portion, desk.work / 8, way === 'top up' ? ['sequences'] : true);
    return { members, times, slots, portion, layout, task };
  }

  private take(pattern: Pattern, times: number): void {
    const left = (this.left.get(pattern) ?? 0) - times;
    if (left > 0) this.left.set(pattern, left);
    else this.left.delete(pattern);
  }

  /** The emptiest comes first. The emptier a sheet, the likelier it is drawn. */
  private drawMembers(isFirst: boolean): Pattern[] {
    const { order, random } = this.desk;
    const method = methodOf(this.desk);
    const offered = [...this.left].flatMap(([pattern, times]) => Array<Pattern>(Math.min(times, 2)).fill(pattern));
    const members: Pattern[] = [];
    const least = this.waiting.size > 0 ? 1 : 2;
    for (let pieces = 0; offered.length > 0 && members.length < MOST_SHEETS[method]; ) {
      if (members.length >= least && pieces >= TUNING.groupSize[method] / (3 - least)) break;
      const isSlack = fillOf(order, offered[0]) < SLACK_FILL * this.fullest && random.next() < 0.7;
      const at =
        isSlack || (isFirst && members.length === 0 && least > 1)
          ? 0
          : Math.floor(random.next() ** TUNING.emptierBias * offered.length);
      members.push(...offered.splice(at, 1));
      pieces += members[members.length - 1].items.length;
    }
    return members.sort((a, b) => fillOf(order, a) - fillOf(order, b));
  }

  private wayFor(members: Pattern[]): Way {
    const { order, random } = this.desk;
    if (methodOf(this.desk) === 'recut') return 'improve';
    const slack = members.filter((member) => fillOf(order, member) < SLACK_FILL * this.fullest).length;
    const byPlacement = slack > 1 || (this.waiting.size > 0 && slack > 0) ? 0.6 : TUNING.rebuild;
    return random.next() >= byPlacement ? 'improve' : random.next() < 0.5 ? 'rebuild' : 'top up';
  }

  /** The highest priorities first, and of each a few of every kind. */
  private drawWaiting(demand: Demand, most: number): void {
    const { kinds } = this.desk.order.problem;
    const mixed = this.desk.random.shuffle([...this.waiting.keys()]).sort((a, b) => kinds[a].rank - kinds[b].rank);
    const each = Math.ceil(most / Math.min(mixed.length, 6));
    for (let left = most, i = 0; left > 0 && i < mixed.length; i++) {
      const count = Math.min(this.waiting.get(mixed[i]) ?? 0, each, left);
      addTo(demand, mixed[i], count);
      addTo(this.waiting, mixed[i], -count);
      left -= count;
    }
  }

  private drawFresh(times: number): Slot[] {
    const { order } = this.desk;
    return order.usable.flatMap((stock) => {
      const quantity = Math.min(Math.floor(this.free[stock] / times), MOST_FRESH);
      this.free[stock] -= quantity * times;
      return quantity > 0 ? [{ stock, lot: { ...order.lots[stock], quantity }, kept: [] }] : [];
    });
  }
}

function sheetsAfter({ order }: Desk, { slots, portion, times }: Group, layout: Layout): Pattern[] {
  const loads = loadsOf(problemOfPortion(order.problem, portion), layout);
  const untouched = [...slots.keys()].filter((slot) => loads.every(({ stock }) => stock !== slot));
  return [...loads, ...untouched.map((stock): Load => ({ stock, items: [] }))].map(({ stock: slot, items }) => ({
    stock: slots[slot].stock,
    items: slots[slot].kept.concat(items),
    times,
  }));
}

const gainOf = (before: Score, after: Score): Score => ({
  unplacedArea: after.unplacedArea - before.unplacedArea,
  stockCost: after.stockCost - before.stockCost,
  length: after.length - before.length,
});

/** Takes the greatest gains first, and passes over those whose sheets, pieces or stock another has taken. */
function merged(desk: Desk, current: Pattern[], gains: { group: Group; layout: Layout }[]): Pattern[] {
  const { order, quota } = desk;
  const gain = ({ group, layout }: (typeof gains)[number]): Score => gainOf(group.layout.score, layout.score);
  let [left, added] = [new Map(current.map((pattern) => [pattern, pattern.times])), [] as Pattern[]];
  const patternsWith = (times: typeof left, more: Pattern[]): Pattern[] =>
    [...[...times].map(([pattern, count]) => ({ ...pattern, times: count })), ...more].filter(
      ({ items }) => items.length > 0,
    );
  for (const { group, layout } of gains.sort((a, b) => compareScores(gain(a), gain(b)))) {
    const fewer = new Map(left);
    for (const member of group.members) fewer.set(member, (fewer.get(member) ?? 0) - group.times);
    const more = [...added, ...sheetsAfter(desk, group, layout)];
    const all = patternsWith(fewer, more);
    const isPossible =
      [...fewer.values(), ...unused(quota, all)].every((count) => count >= 0) &&
      [...placedIn(all)].every(([kind, count]) => count <= (order.demand.get(kind) ?? 0));
    if (isPossible) [left, added] = [fewer, more];
  }
  return tidied(order, patternsWith(left, added));
}

/** Lifts the emptiest sheet once those lifted before it have found room, or nearly all have. */
function withPool({ order, progress, tasks }: Desk, current: Pattern[]): Pattern[] {
  const waiting = countOf(lacking(order.demand, current));
  if (waiting > (progress < TUNING.poolEarly ? 2 * tasks : 0)) return current;
  const [emptiest] = current
    .filter(({ stock }) => !isPinned(order.lots[stock]))
    .sort((a, b) => fillOf(order, a) - fillOf(order, b));
  return current.flatMap((pattern) =>
    pattern !== emptiest ? [pattern] : pattern.times > 1 ? [{ ...pattern, times: pattern.times - 1 }] : [],
  );
}

export function stepGroups(desk: Desk, state: Groups): Move<Groups> {
  const { order, best, quota } = desk;
  const polishing = desk.progress >= TUNING.polishFrom;
  const isRepeated = best.reduce((sum, { times }) => sum + times, 0) > MOST_POOLED_REPEATS * best.length;
  const isPlaced = lacking(order.demand, best).size === 0;
  const pooling = !polishing && isPlaced && !isRepeated && best.length >= LEAST_POOLED && methodOf(desk) === 'refine';
  const current = polishing ? best : pooling ? withPool(desk, state.current) : state.current;
  // At the end no further sheet is likely to go, so the repeated ones are left alike.
  const single = current.filter(({ times }) => times === 1);
  const patterns = polishing && single.length > 0 ? single : current;
  const drawing = pooling ? { ...desk, quota: usedOf(quota, current) } : desk;
  const groups: Group[] = [];
  let supply: Supply | undefined;
  for (let i = 0; i < desk.tasks; i++) {
    const isFirst = !supply || polishing || supply.sheets < 2;
    // Once all sheets are taken, further groups only race the earlier ones.
    if (isFirst && i >= desk.lanes) break;
    if (isFirst) supply = new Supply(drawing, patterns, current);
    const group = supply?.draw(isFirst);
    if (group) groups.push(group);
  }
  const pool = pooling ? cutoutOf(order, lacking(order.demand, current), unused(quota, current)) : undefined;
  return {
    tasks: [...groups.map(({ task }) => task), ...(pool ? [buildTask(desk, pool.portion, desk.work / 8, true)] : [])],
    finish(outcomes) {
      const gains = groups.flatMap((group, i) => {
        const { layout } = outcomes[i];
        return layout && (group.task.kind !== 'build' || isBetter(layout.score, group.layout.score))
          ? [{ group, layout }]
          : [];
      });
      const next = gains.length > 0 ? merged(desk, current, gains) : current;
      const laid = outcomes[groups.length]?.layout;
      const found = [
        ...(pool && laid ? [[...current, ...patternsIn(order, pool, laid)]] : []),
        ...(gains.length > 0 ? [next] : []),
      ];
      return { state: { ...state, current: next }, found };
    },
  };
}
