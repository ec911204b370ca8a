// The model that cutting rooms and printers share: a few ratios and a count of layers for each, in numbers alone.
import { type Column, type Effort, minimise, type Row } from '../basics/linear-model.js';

/** How many of each set one marker holds. */
export type Ratio = number[];

/** One lay. `layers` is by colour, and counts a pair that lies face to face as one. */
export interface Spread {
  ratio: Ratio;
  layers: number[];
}

/** What is to be made, by colour and then by set. */
export interface Demand {
  least: number[][];
  most: number[][];
}

export interface Model extends Demand {
  mostLayers: number;
  mostLays: number;
  setup: number;
  /** The room that one of each set takes. A marker's load is the sum of its sets' sizes. */
  sizes: number[];
  /** The most load that is expected to fit. */
  capacity: number;
  /** A layer is expected to cost `fixed` + `perLoad` × its load. */
  fixed: number;
  perLoad: number;
  /** Of one layer: measured if the marker has been nested, or else expected. Infinity if it does not fit. */
  layerCost(ratio: Ratio): number;
}

export const sum = (values: number[]): number => values.reduce((all, value) => all + value, 0);
export const dot = (a: number[], b: number[]): number => a.reduce((all, value, i) => all + value * b[i], 0);

export const spreadsCost = (model: Model, spreads: Spread[]): number =>
  sum(spreads.map(({ ratio, layers }) => sum(layers) * model.layerCost(ratio) + model.setup));

/** What is left after these lays. A surplus makes `least` negative. */
export function without(demand: Demand, spreads: Spread[], sign = 1): Demand {
  const [least, most] = [demand.least, demand.most].map((rows) => rows.map((row) => row.slice()));
  for (const { ratio, layers } of spreads) {
    for (const [colour, count] of layers.entries()) {
      for (let set = 0; count > 0 && set < ratio.length; set++) {
        least[colour][set] -= sign * count * ratio[set];
        most[colour][set] -= sign * count * ratio[set];
      }
    }
  }
  return { least, most };
}

export function meetsOrder(model: Model, spreads: Spread[]): boolean {
  const { least, most } = without(model, spreads);
  return (
    spreads.length <= model.mostLays &&
    spreadsCost(model, spreads) < Infinity &&
    least.flat().every((left) => left <= 0) &&
    most.flat().every((room) => room >= 0)
  );
}

/** Of those plans that meet the order. */
export const cheapest = (model: Model, plans: (Spread[] | undefined)[]): Spread[] | undefined =>
  plans
    .filter((spreads) => spreads !== undefined)
    .filter((spreads) => meetsOrder(model, spreads))
    .sort((a, b) => spreadsCost(model, a) - spreadsCost(model, b))[0];

/** As few lays as hold these layers, of even height. */
export function stacked({ mostLayers }: Model, { ratio, layers }: Spread): Spread[] {
  const left = layers.slice();
  const spreads: Spread[] = [];
  for (let lays = Math.ceil(sum(left) / mostLayers) || Math.sign(sum(left)); lays > 0; lays--) {
    let room = Math.ceil(sum(left) / lays);
    const taken = left.map((count) => {
      const some = Math.min(count, room);
      room -= some;
      return some;
    });
    for (const [colour, count] of taken.entries()) left[colour] -= count;
    spreads.push({ ratio, layers: taken });
  }
  return spreads;
}

/** One entry for each ratio, with all its layers. */
export function byRatio(spreads: Spread[]): Spread[] {
  const merged = new Map<string, Spread>();
  for (const { ratio, layers } of spreads) {
    const known = merged.get(String(ratio));
    merged.set(String(ratio), { ratio, layers: layers.map((count, colour) => count + (known?.layers[colour] ?? 0)) });
  }
  return [...merged.values()];
}

/**
 * The integer model: for each of these ratios, its layers of each colour and its number of lays. It gives `start` back
 * if it finds nothing better, and undefined if that does not meet the order either.
 */
export function bestLayers(model: Model, ratios: Ratio[], start: Spread[], effort: Effort): Spread[] | undefined {
  const [colours, sets] = [model.least.length, model.sizes.length];
  const none = ratios.map((ratio) => ({ ratio, layers: model.least.map(() => 0) }));
  const markers = byRatio([...start, ...none]).filter(({ ratio }) => model.layerCost(ratio) < Infinity);
  const fallback = meetsOrder(model, start) ? byRatio(start).flatMap((each) => stacked(model, each)) : undefined;
  if (markers.length === 0) return fallback;
  const rows: Row[] = model.least.flatMap((row, colour) =>
    row.map((least, set) => ({ least, most: model.most[colour][set] })),
  );
  const laysRow = rows.push({ most: model.mostLays }) - 1;
  const unit = Math.max(...markers.map(({ ratio }) => model.layerCost(ratio)));
  const columns = markers.flatMap(({ ratio }): Column[] => {
    const heightRow = rows.push({ most: 0 }) - 1;
    const held = [...ratio.entries()].filter(([, count]) => count > 0);
    const useful = model.least.map((row) => Math.max(...held.map(([set, count]) => Math.ceil(row[set] / count))));
    const layers = useful.map((most, colour): Column => {
      const made = held.map(([set, count]): [number, number] => [colour * sets + set, count]);
      return { cost: model.layerCost(ratio) / unit, most, isWhole: true, entries: [...made, [heightRow, 1]] };
    });
    const entries: Column['entries'] = [
      [laysRow, 1],
      [heightRow, -Math.min(model.mostLayers, sum(useful))],
    ];
    return [...layers, { cost: model.setup / unit, isWhole: true, entries }];
  });
  const values = fallback && markers.flatMap((each) => [...each.layers, stacked(model, each).length]);
  const solution = minimise(rows, columns, { ...effort, start: values });
  const found = markers.flatMap(({ ratio }, i) => {
    const layers = solution?.values.slice(i * (colours + 1), i * (colours + 1) + colours) ?? [];
    return stacked(model, { ratio, layers: layers.map((value) => Math.max(Math.round(value), 0)) });
  });
  const isBetter = meetsOrder(model, found) && (!fallback || spreadsCost(model, found) < spreadsCost(model, fallback));
  return isBetter ? found : fallback;
}
