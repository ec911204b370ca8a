// Patterns: keeps a pool of good sheets for the long runs. The covering's prices say which parts a new sheet should
// favour, and each task fills one sheet with as much worth as it can.
import { addTo, areaOfDemand, type Demand, type Load } from '../problem/items.js';
import { layoutOfLoads } from '../problem/layout.js';
import { problemOfPortion } from '../problem/portion.js';
import { boxFits } from '../problem/problem.js';
import type { Task } from '../problem/tasks.js';
import { Covering } from './covering.js';
import { firstFit } from './first-fit.js';
import { countsOf } from './nesting.js';
import { isPinned, type Order, sheetsFor } from './order.js';
import { buildTask, type Cutout, cutoutOf, type Desk, improveTask, type Move, patternsIn, toppedUp } from './stage.js';
import { TUNING } from './tuning.js';

export interface Patterns {
  name: 'patterns';
  pool: Load[];
  /** How many kinds have had a sheet that they lead. */
  led: number;
  /** Tasks since the covering last got cheaper. */
  idle: number;
}

interface Trial {
  cutout: Cutout;
  task: Task;
}

/** A part that leads a sheet is worth this many times its area. */
const LEAD = 3;
/** The chances of improving a pattern that is in use, and of trying stock that is not. */
const IMPROVING = 0.4;
const OTHER_STOCK = 0.3;
/** The chance that a mixed sheet is also tried as regular blocks. */
const REGULAR = 0.4;

/** Up to this many kinds, patterns soon beat first fit. */
const FEW_KINDS = 5;

const runsOf = ({ runs, demand }: Order): Demand => new Map(runs.map((kind) => [kind, demand.get(kind) ?? 0]));

const plainLots = ({ order, quota }: Desk): number[] =>
  order.usable.filter((lot) => quota[lot] > 0 && !isPinned(order.lots[lot]));

function poolOf(order: Order, sheets: Load[]): Load[] {
  const pool = sheets
    .filter(({ stock }) => !isPinned(order.lots[stock]))
    .map(({ stock, items }) => ({ stock, items: items.filter(({ kind }) => order.runs.includes(kind)) }));
  return withoutLesser(pool).slice(0, TUNING.mostPatterns);
}

export const startPatterns = ({ order, best }: Desk): Patterns => ({
  name: 'patterns',
  pool: poolOf(order, best),
  led: 0,
  idle: 0,
});

/** Rounding leaves about a sheet for each kind. The more that is of the whole, the more time is kept for it. */
export function patternsAreDone(desk: Desk, { led, idle }: Patterns): boolean {
  const { order, progress } = desk;
  const { least, most, sheetsEach } = TUNING.patternsUntil;
  const until = least + (most - least) * Math.min(sheetsFor(order, order.demand) / order.runs.length / sheetsEach, 1);
  const isStale = idle >= TUNING.patternPatience * order.runs.length;
  return (
    plainLots(desk).length === 0 ||
    (led > 0 && (progress >= until || isStale) && (led >= order.runs.length || progress >= most))
  );
}

/** Drops each pattern that another on the same stock holds all of. The earlier wins a tie. */
function withoutLesser(pool: Load[]): Load[] {
  const holds = (a: Load, b: Load): boolean =>
    a.stock === b.stock && [...countsOf(b.items)].every(([kind, count]) => count <= (countsOf(a.items).get(kind) ?? 0));
  let kept: Load[] = [];
  for (const load of pool) {
    if (load.items.length > 0 && !kept.some((other) => holds(other, load)))
      kept = [...kept.filter((other) => !holds(load, other)), load];
  }
  return kept;
}

class Trials {
  private readonly demand: Demand;

  constructor(
    private readonly desk: Desk,
    private readonly inUse: Load[],
    private readonly prices: Map<number, number>,
  ) {
    this.demand = runsOf(desk.order);
  }

  /** The part's own best sheet, with the others in what it leaves. */
  ledBy(lead: number, lot = plainLots(this.desk).find((each) => this.fits(lead, each))): Trial[] {
    if (lot === undefined) return [];
    const { kinds } = this.desk.order.problem;
    const worth = (kind: number): number => kinds[kind].area * (kind === lead ? LEAD : 1);
    const counts = this.counts(lot, (kind) =>
      kind === lead ? 1 : kinds[kind].area < kinds[lead].area * LEAD ? 0.7 : 0,
    );
    const cutout = this.cutout(lot, counts, worth);
    return [{ cutout, task: buildTask(this.desk, cutout.portion, this.desk.work / 8, ['boxes', 'lattices']) }];
  }

  any(): Trial[] {
    const { desk, inUse } = this;
    const { random } = desk;
    const isOther = inUse.length === 0 || random.next() < OTHER_STOCK;
    const small = inUse.filter(({ items }) => items.length <= TUNING.mostRefined);
    if (!isOther && small.length > 0 && random.next() < IMPROVING / (1 - OTHER_STOCK))
      return [this.improved(random.pick(small))];
    const lot = isOther ? random.pick(plainLots(desk)) : random.pick(inUse).stock;
    const hasOwn = inUse.some(({ stock }) => stock === lot);
    return !hasOwn && random.next() < 0.5
      ? this.ledBy(random.pick(desk.order.runs), lot)
      : [this.mixed(lot, 1.5 * random.next())];
  }

  /** A little more than a sheet holds, in the order's own mix stirred by up to `stir`. */
  mixed(lot: number, stir: number): Trial {
    const { desk, demand } = this;
    const { kinds } = desk.order.problem;
    const weights = new Map(
      [...demand].map(([kind, count]) => [kind, count * Math.exp(2 * stir * (desk.random.next() - 0.5))]),
    );
    const total = areaOfDemand(desk.order.problem, weights);
    const counts = this.counts(lot, (kind) => ((weights.get(kind) ?? 0) * kinds[kind].area) / total);
    const cutout = this.cutout(lot, counts, this.worths());
    const builders =
      stir === 0 || desk.random.next() < REGULAR ? ([desk.order.boxlike ? 'boxes' : 'lattices'] as const) : [];
    return { cutout, task: buildTask(desk, cutout.portion, desk.work / 3, [...builders, 'sequences']) };
  }

  private improved({ stock, items }: Load): Trial {
    const counts = new Map(countsOf(items));
    for (const [kind, count] of this.demand)
      addTo(counts, kind, Math.min(count - (counts.get(kind) ?? 0), 2 + Math.floor(items.length / 10)));
    const cutout = this.cutout(stock, counts, this.worths());
    const layout = layoutOfLoads(problemOfPortion(this.desk.order.problem, cutout.portion), [{ stock: 0, items }]);
    return { cutout, task: { ...improveTask(this.desk, cutout.portion, layout), span: 0 } };
  }

  /** Prices swing from one covering to the next, so they are steadied by some of the area. */
  private worths(): (kind: number) => number {
    const { desk, demand, prices } = this;
    const { problem } = desk.order;
    const perArea =
      [...demand].reduce((sum, [kind, count]) => sum + count * (prices.get(kind) ?? 0), 0) /
      areaOfDemand(problem, demand);
    const trust = perArea > 0 ? 0.5 + 0.45 * desk.random.next() : 0;
    return (kind) => (1 - trust) * problem.kinds[kind].area + (trust && (trust * (prices.get(kind) ?? 0)) / perArea);
  }

  /** Of each kind, as many as would cover its `share` of the sheet. */
  private counts(lot: number, share: (kind: number) => number): Demand {
    const { problem, lots } = this.desk.order;
    const counts: Demand = new Map();
    for (const [kind, count] of this.demand) {
      addTo(
        counts,
        kind,
        Math.min(count, Math.ceil((share(kind) * problem.stocks[lots[lot].stock].area) / problem.kinds[kind].area)),
      );
    }
    return counts;
  }

  private fits(kind: number, lot: number): boolean {
    const { problem, lots } = this.desk.order;
    return problem.kinds[kind].shapes.some((shape) =>
      boxFits(problem.shapes[shape].box, problem.stocks[lots[lot].stock], problem.margin),
    );
  }

  private cutout(lot: number, counts: Demand, worth: (kind: number) => number): Cutout {
    return cutoutOf(
      this.desk.order,
      counts,
      this.desk.quota.map((_, each) => Number(each === lot)),
      worth,
    );
  }
}

export function stepPatterns(desk: Desk, state: Patterns): Move<Patterns> {
  const { order, quota } = desk;
  const demand = runsOf(order);
  const before = new Covering(order, state.pool);
  const { times, cost } = before.relaxed(demand, quota);
  const inUse = state.pool.filter((_, i) => times[i] > 0);
  const trials = new Trials(desk, inUse, before.prices(demand, quota));
  const leads = order.runs.slice(state.led, desk.timed ? state.led + 2 * desk.tasks : undefined);
  const tried =
    leads.length > 0
      ? [...leads.flatMap((kind) => trials.ledBy(kind)), trials.mixed(plainLots(desk)[0], 0)]
      : Array.from({ length: desk.tasks }, () => trials.any()).flat();
  const fitted = state.led === 0 && order.demand.size > FEW_KINDS ? firstFit(desk) : undefined;
  const first = fitted?.tasks ?? [];
  return {
    tasks: [...first, ...tried.map(({ task }) => task)],
    finish(answers) {
      const [whole = []] = fitted?.finish(answers) ?? [];
      const outcomes = answers.slice(first.length);
      const fresh = tried.flatMap(({ cutout }, i) =>
        outcomes[i].layout ? patternsIn(order, cutout, outcomes[i].layout) : [],
      );
      const all = withoutLesser([...state.pool, ...poolOf(order, whole), ...fresh]);
      // Of those that are not in use, the oldest go first.
      const dropped = all
        .filter((load) => !inUse.includes(load))
        .slice(0, Math.max(all.length - TUNING.mostPatterns, 0));
      const pool = all.filter((load) => !dropped.includes(load));
      const after = new Covering(order, pool);
      const idle = after.relaxed(demand, quota).cost < cost * (1 - 1e-5) ? 0 : state.idle + Math.max(tried.length, 1);
      const isNew = whole.length > 0 || fresh.some((load) => pool.includes(load));
      return {
        state: { ...state, pool, led: state.led + leads.length, idle },
        found: [
          ...(whole.length > 0 ? [whole] : []),
          ...(isNew ? [toppedUp(order, after.rounded(demand, quota), quota)] : []),
        ],
      };
    },
  };
}
