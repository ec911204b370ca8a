// The plan of one material: a draft that trusts the estimates, and the best plan that uses only nested markers.
import type { Effort } from '../basics/linear-model.js';
import type { Random } from '../basics/random.js';
import { unsearched } from '../evolution/unsearched.js';
import { InputError, quoted } from '../job/errors.js';
import type { Job } from '../job/job.js';
import { LIMITS } from '../job/limits.js';
import { coloursOf, countIn, mostOf, PLAN_LIMITS, type PlanRules, setOf } from '../job/plan-rules.js';
import type { SolvedResult } from '../job/result.js';
import { usableArea } from '../job/stock.js';
import { type Least, leastFor, refuseImpossible } from './bound.js';
import { RatioSearch } from './choose-ratios.js';
import { type Estimate, expectedCost, onSheet, onStrip } from './estimates.js';
import { greedy, repeating } from './greedy.js';
import { Markers, type Nested, TIGHT } from './markers.js';
import {
  bestLayers,
  byRatio,
  cheapest,
  type Demand,
  dot,
  type Model,
  type Ratio,
  type Spread,
  spreadsCost,
  sum,
  without,
} from './model.js';
import { type Lay, pliesOf, rulesOf } from './plan.js';

export interface MaterialState {
  nested: Record<string, Nested>;
  draft?: Spread[];
  /** Meets the order, with markers that have been nested. */
  best?: Spread[];
  /** The ratios of the drafts so far. */
  pool: Ratio[];
  /** Rounds in which a marker of the draft did not fit. */
  failures: number;
}

/** A marker to nest, and how much depends on it. */
export interface Wanted {
  ratio: Ratio;
  weight: number;
}

/**
 * What a new marker is expected to cost more. Many markers get little time each, and on loose markers a change of draft throws
 * away the time that went into the last.
 */
const DOUBT = { perLay: 2e-4, loose: 0.002, most: 0.015 };
/** A marker's waste falls about as the root of its time, so the time is best shared by this power of the layers. */
const LAYERS_POWER = 2 / 3;
/** Where set-ups are free, fewer lays are still better: one costs this share of the bound. */
const TIDINESS = 1e-5;
const MOST_POOL = 150;
/** The first marker fills the table at this density. If it comes out too long, it tells as much. */
const HOPED_DENSITY = 0.82;

export class MaterialPlan {
  readonly markers: Markers;
  readonly least: Least;
  private readonly rules: PlanRules;
  private readonly demand: Demand;
  private readonly colours: string[];
  private readonly ordered: number[];

  /** `job` has only the stock for this material. It keeps `state` up to date. */
  constructor(
    private readonly job: Job,
    material: string | undefined,
    private readonly state: MaterialState,
  ) {
    this.rules = rulesOf(job);
    const own = job.parts.filter((part) => part.material === material && part.quantity > 0);
    const sets = [...new Set(own.map(setOf))].filter((set) => countIn(this.rules.order, set) > 0);
    const least = coloursOf(this.rules).map(([, order]) => sets.map((set) => countIn(order, set)));
    this.colours = coloursOf(this.rules).map(([colour]) => colour);
    this.demand = { least, most: least.map((row) => row.map((count) => mostOf(this.rules, count))) };
    this.ordered = sets.map((set) => countIn(this.rules.order, set));
    this.markers = new Markers(job, material, sets, state.nested);
    this.least = leastFor(job, this.markers.areaOf(this.ordered));
    refuseImpossible(job, this.least);
  }

  private get kinds(): number[] {
    return [...new Set(this.markers.firsts)];
  }

  private get estimate(): Estimate {
    const { job, markers, state, rules } = this;
    const layers =
      (rules.mostLays ?? PLAN_LIMITS.lays) * Math.min(rules.mostLayers ?? Infinity, Math.max(...this.ordered));
    const leastLoad = markers.areaOf(this.ordered) / layers;
    return job.strip ? onStrip(markers, job.strip.width, state.failures, leastLoad) : onSheet(markers, state.failures);
  }

  private modelOf(estimate: Estimate, layerCost: Model['layerCost']): Model {
    const { mostLayers = Infinity, mostLays = Infinity, setup = 0 } = this.rules;
    const costs = new WeakMap<Ratio, number>();
    return {
      ...this.demand,
      ...estimate,
      mostLayers: Math.floor(mostLayers / pliesOf(this.rules)),
      mostLays: Math.min(mostLays, PLAN_LIMITS.lays),
      setup: setup || TIDINESS * this.least.cost,
      layerCost: (ratio) => costs.get(ratio) ?? (costs.set(ratio, layerCost(ratio)).get(ratio) as number),
    };
  }

  private get realModel(): Model {
    const { estimate, markers } = this;
    return this.modelOf(estimate, (ratio) => {
      const held = markers.holding(ratio);
      return held ? estimate.foreseen(held) : Infinity;
    });
  }

  /** Without a result, the marker is laid out in boxes, unless it has a layout already. */
  record(ratio: Ratio, result?: SolvedResult): void {
    const { markers } = this;
    if (result || !markers.tried(ratio)) markers.record(ratio, result ?? unsearched(markers.jobOf(ratio)));
  }

  /** The markers that tell what the others will give. Each set alone is laid out at once, so that some plan is always at hand. */
  trials(): Wanted[] {
    const { markers, job, ordered } = this;
    for (const set of this.kinds) {
      if (markers.pieces[set] > LIMITS.pieces)
        throw new InputError(`set ${quoted(markers.sets[set])} has too many pieces`);
      this.record(markers.alone(set));
    }
    if (job.sheets) {
      const [room, wanted] = [usableArea(job.sheets[0]) * (1 + 1e-9), markers.plain(ordered)];
      const most = (set: number): number =>
        Math.min(room / markers.areas[set], LIMITS.pieces / markers.pieces[set], wanted[set]);
      return this.kinds.map((set) => ({ ratio: markers.alone(set, Math.max(Math.floor(most(set)), 1)), weight: 1 }));
    }
    const { mostLength } = this.rules;
    const full = mostLength ? HOPED_DENSITY * mostLength * (job.strip?.width ?? 0) : this.estimate.capacity;
    const mixes = [1, 0.4].map((share): Wanted => {
      const [ratio, capacity] = [ordered.map(() => 0), share * full];
      for (;;) {
        const set = ordered.reduce((a, count, b) => (count / (ratio[b] + 1) > ordered[a] / (ratio[a] + 1) ? b : a), 0);
        const isFull =
          ratio[set] >= ordered[set] ||
          markers.areaOf(ratio) + markers.areas[set] > capacity ||
          dot(ratio, markers.pieces) + markers.pieces[set] > LIMITS.pieces;
        if (isFull && sum(ratio) > 0) return { ratio, weight: share };
        ratio[set]++;
      }
    });
    this.state.pool = mixes.map(({ ratio }) => ratio);
    return this.distinct([...mixes, ...this.misfits()]);
  }

  /** The sets of which not even one has been fitted into a layout. */
  misfits(): Wanted[] {
    const model = this.realModel;
    const singles = this.kinds.map((set) => ({ ratio: this.markers.alone(set), weight: 1 }));
    return singles.filter(({ ratio }) => model.layerCost(ratio) === Infinity);
  }

  refuseMisfits(): void {
    const [misfit] = this.misfits();
    if (!misfit) return;
    const { markers, job, rules } = this;
    const [name, held] = [`set ${quoted(markers.sets[misfit.ratio.indexOf(1)])}`, markers.holding(misfit.ratio)];
    if (held)
      throw new InputError(
        `${name} alone takes a length of ${+held.sheet.length.toPrecision(6)}, and "mostLength" is ${rules.mostLength}`,
      );
    const [left] = unsearched(markers.jobOf(misfit.ratio)).unplaced;
    throw new InputError(
      `${name} does not fit on ${job.strip ? 'the strip' : 'one sheet'}: ${quoted(left.part)}: ${left.reason}`,
    );
  }

  /** Searches for a better draft, and gives those of its markers that have yet to be nested. */
  redraft(random: Random, goesOn: (work: number) => boolean, effort: Effort): Wanted[] {
    const { markers, state, estimate } = this;
    const trusted = new Set<string>();
    const doubt = Math.min(Math.max(DOUBT.perLay * this.least.lays, this.hasSlack ? DOUBT.loose : 0), DOUBT.most);
    const modelNow = (): Model =>
      this.modelOf(
        estimate,
        expectedCost(markers, estimate, (ratio) => (trusted.has(String(ratio)) ? 0 : doubt)),
      );
    const first = this.mended(modelNow(), state.draft ?? [], random) ?? state.best;
    if (!first) return [];
    for (const { ratio, layers } of byRatio(first))
      if (sum(layers) >= (this.rules.mostLayers ?? Infinity)) trusted.add(String(ratio));
    const model = modelNow();
    const start = cheapest(model, [first, state.best, repeating(model)]) ?? first;
    const found = new RatioSearch(model, random).improved(start, goesOn);
    state.draft = bestLayers(model, [], found, effort) ?? found;
    const real = this.realModel;
    const isNew = ({ ratio }: Spread): boolean =>
      this.job.strip ? (markers.tried(ratio)?.isRough ?? true) : real.layerCost(ratio) === Infinity;
    return this.weighed(model, state.draft.filter(isNew));
  }

  /** These lays, with the share of those that do not fit met anew. */
  private mended(model: Model, spreads: Spread[], random?: Random): Spread[] | undefined {
    const kept = spreads.filter(({ ratio }) => model.layerCost(ratio) < Infinity);
    const rest = greedy(model, without(model, kept), random ? [] : this.offers(model), PLAN_LIMITS.lays, random);
    return rest && [...kept, ...rest];
  }

  /** The drafts' ratios that fit, or on a sheet as much of them as did, and each set alone. */
  private offers(model: Model): Ratio[] {
    const { markers, state, job } = this;
    const trimmed = state.pool.map((ratio) => {
      const room = markers.holding(ratio) ? undefined : markers.tried(ratio)?.ratio.slice();
      return ratio.map((count, set) => {
        const kept = Math.min(count, room?.[markers.firsts[set]] ?? count);
        if (room) room[markers.firsts[set]] -= kept;
        return kept;
      });
    });
    const most = (first: number): number => Math.max(...Object.values(state.nested).map(({ ratio }) => ratio[first]));
    const alone = markers.firsts.flatMap((first, set) => [
      markers.alone(set),
      ...(job.sheets ? [markers.alone(set, most(first))] : []),
    ]);
    return [...trimmed, ...alone].filter((ratio) => sum(ratio) > 0 && model.layerCost(ratio) < Infinity);
  }

  /** Makes the best plan of the markers that are nested by now. Tells whether it is better than before. */
  settle(effort?: Effort): boolean {
    const { state } = this;
    const [model, draft] = [this.realModel, state.draft ?? []];
    const fails = ({ ratio }: Spread): boolean =>
      model.layerCost(ratio) === Infinity && !this.markers.tried(ratio)?.isRough;
    if (draft.some(fails)) state.failures++;
    const ratios = [...byRatio(draft).map(({ ratio }) => ratio), ...state.pool];
    state.pool = [...new Map(ratios.map((ratio) => [String(ratio), ratio])).values()].slice(0, MOST_POOL);
    const start = cheapest(model, [state.best, this.mended(model, draft)]);
    const before = state.best ? spreadsCost(model, state.best) : Infinity;
    state.best = effort ? bestLayers(model, this.offers(model), start ?? [], effort) : start;
    return state.best !== undefined && spreadsCost(model, state.best) < before * (1 - 1e-9);
  }

  /** The markers of the best plan, each weighed by its length and its layers. */
  toTighten(): Wanted[] {
    return this.job.strip ? this.weighed(this.realModel, this.state.best ?? []) : [];
  }

  private weighed(model: Model, spreads: Spread[]): Wanted[] {
    return this.distinct(spreads.map(({ ratio, layers }) => ({ ratio, weight: sum(layers) }))).map(
      ({ ratio, weight }) => ({
        ratio,
        weight: weight ** LAYERS_POWER * (model.fixed + model.perLoad * dot(ratio, model.sizes)),
      }),
    );
  }

  private distinct(wanted: Wanted[]): Wanted[] {
    const each = wanted.map(({ ratio, weight }) => ({ ratio: this.markers.plain(ratio), layers: [weight] }));
    return byRatio(each).map(({ ratio, layers: [weight] }) => ({ ratio, weight }));
  }

  /** Whether a longer search can shorten its markers. */
  get hasSlack(): boolean {
    const { markers, job } = this;
    const isLoose = ({ ratio, sheet }: Nested): boolean => markers.areaOf(ratio) < TIGHT * sheet.length * sheet.width;
    return Boolean(job.strip) && Object.values(markers.nested).some(isLoose);
  }

  get isMet(): boolean {
    return this.state.best !== undefined;
  }

  /** The lays of each marker together, the marker with the most layers first. Markers are numbered from `first`. */
  lays(first: number): Lay[] {
    const { markers, rules, colours } = this;
    const { best = [] } = this.state;
    const order = byRatio(best).sort((a, b) => sum(b.layers) - sum(a.layers));
    return order.flatMap(({ ratio }, index) => {
      const shared = { sets: markers.countsOf(ratio), marker: first + index, sheet: markers.sheetOf(ratio) };
      return best
        .filter((spread) => String(spread.ratio) === String(ratio))
        .map(({ layers }) => {
          const counts = layers.map((count, colour) => [colours[colour], count * pliesOf(rules)] as const);
          const byColour = rules.colours && { colours: Object.fromEntries(counts.filter(([, count]) => count > 0)) };
          return { layers: sum(layers) * pliesOf(rules), ...byColour, ...shared };
        });
    });
  }
}
