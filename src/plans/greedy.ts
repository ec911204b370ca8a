// Meets a demand lay by lay, each time with the ratio that cuts the most for its cost.
import type { Random } from '../basics/random.js';
import { type Demand, dot, type Model, type Ratio, type Spread, stacked, sum, without } from './model.js';

/** Of the first lay's worth. */
const FAIR = 0.98;

/** Layers of each colour until one of the ratio's sets is complete, and the ordered load that they cut for their cost. */
function appraised(model: Model, { least, most }: Demand, ratio: Ratio): Spread & { worth: number } {
  let [room, useful] = [model.mostLayers, 0];
  const layers = least.map((left, colour) => {
    let count = room;
    for (let set = 0; set < ratio.length && count > 0; set++) {
      if (ratio[set] === 0) continue;
      count = Math.min(
        count,
        Math.ceil(Math.max(left[set], 0) / ratio[set]),
        Math.floor(most[colour][set] / ratio[set]),
      );
    }
    for (let set = 0; set < ratio.length && count > 0; set++)
      useful += model.sizes[set] * Math.min(count * ratio[set], Math.max(left[set], 0));
    room -= count;
    return count;
  });
  return { ratio, layers, worth: useful > 0 ? useful / (sum(layers) * model.layerCost(ratio) + model.setup) : 0 };
}

/** The ratio that follows these counts best, of those that fit. */
function following({ sizes, capacity }: Model, counts: number[]): Ratio {
  const wanted = [...counts.keys()].filter((set) => counts[set] > 0);
  const ratio = sizes.map(() => 0);
  for (let load = 0; ; ) {
    const set = wanted.reduce((a, b) => (counts[b] / (ratio[b] + 0.5) > counts[a] / (ratio[a] + 0.5) ? b : a));
    load += sizes[set];
    if (counts[set] <= ratio[set] || (load > capacity && load > sizes[set])) return ratio;
    ratio[set]++;
  }
}

/**
 * The plan that a person makes, and so the one to beat: a ratio that follows the order is repeated until a size is complete, and
 * the rest is cut in the same way. The overrun is used where it completes all sizes of the ratio.
 */
export function repeating(model: Model): Spread[] | undefined {
  const spreads: Spread[] = [];
  for (let demand: Demand = model; ; ) {
    const lead = demand.least.find((left) => left.some((count) => count > 0));
    if (!lead) return spreads;
    const ratio = following(model, lead);
    const over = (counts: number[]): number[] => ratio.flatMap((count, set) => (count > 0 ? counts[set] / count : []));
    const layers = demand.least.map((left, colour) => {
      const [needed, permitted] = [over(left).map(Math.ceil), Math.floor(Math.min(...over(demand.most[colour])))];
      const isCapped = permitted < Infinity;
      return Math.max(
        isCapped && Math.max(...needed) <= permitted ? Math.max(...needed) : Math.min(...needed, permitted),
        0,
      );
    });
    const lays = spreads.length + Math.max(sum(layers) / model.mostLayers, 1);
    if (sum(layers) === 0 || lays > model.mostLays) return undefined;
    spreads.push(...stacked(model, { ratio, layers }));
    demand = without(demand, [{ ratio, layers }]);
  }
}

/** Climbs from a ratio that follows one colour's demand. */
function invented(model: Model, demand: Demand, random: Random): Spread & { worth: number } {
  const { sizes, capacity } = model;
  const open = demand.least.filter((left) => left.some((count) => count > 0));
  const lead = open[random.below(open.length)];
  const wanted = [...lead.keys()].filter((set) => lead[set] > 0);
  let best = appraised(model, demand, following(model, lead));
  for (let tries = 10 + 4 * Math.min(wanted.length, 20); tries > 0; tries--) {
    const ratio = best.ratio.slice();
    const [more, fewer] = [wanted[random.below(wanted.length)], wanted[random.below(wanted.length)]];
    if (random.below(3) > 0) ratio[more]++;
    if (random.below(3) > 0 && ratio[fewer] > 0) ratio[fewer]--;
    if (sum(ratio) === 0 || dot(ratio, sizes) > capacity) continue;
    const next = appraised(model, demand, ratio);
    if (next.worth > best.worth) best = next;
  }
  return best;
}

/**
 * Chooses among `ratios` and each set alone, and with `random` also among new ratios. Undefined if it would take more than
 * `mostLays`.
 */
export function greedy(
  model: Model,
  whole: Demand,
  ratios: Ratio[],
  mostLays: number,
  random?: Random,
): Spread[] | undefined {
  const [spreads, known] = [[] as Spread[], ratios.slice()];
  for (let demand = whole, first = 0; ; ) {
    const set = Math.max(...demand.least.map((left) => left.findIndex((count) => count > 0)));
    if (set < 0) return spreads;
    if (spreads.length >= mostLays) return undefined;
    const alone = model.sizes.map((_, other) => Number(other === set));
    const offers = [...known, alone].map((ratio) => appraised(model, demand, ratio));
    // A known marker that fills another lay will do: each new one must be nested.
    const isFull = ({ layers }: Spread): boolean => sum(layers) === model.mostLayers;
    if (random && !offers.slice(ratios.length, -1).some((offer) => isFull(offer) && offer.worth > FAIR * first))
      offers.push(invented(model, demand, random));
    const { ratio, layers, worth } = offers.reduce((a, b) => (b.worth > a.worth ? b : a));
    first ||= worth;
    if (!known.includes(ratio) && isFull({ ratio, layers })) known.push(ratio);
    if (worth === 0) return undefined;
    spreads.push({ ratio, layers });
    demand = without(demand, spreads.slice(-1));
  }
}
