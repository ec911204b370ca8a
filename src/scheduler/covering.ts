// How often to cut each pattern of a pool: a covering problem, relaxed to fractions and then rounded.
import { type Column, minimise } from '../basics/linear-model.js';
import { addTo, areaOfItems, type Demand, type Item, type Load, taken } from '../problem/items.js';
import { itemsIn, leftToRight } from './bands.js';
import type { MaterialProblem } from './material.js';
import { countsOf, type Pattern } from './nesting.js';

/** Leaving area out costs this many times the dearest stock for it, and each priority this many times the next. */
const SHORTAGE = 20;
const MOST_RANKS = 3;
const WHOLE = 1e-6;
const NOISE = 1e-9;

/** `loadSolver` must have resolved. */
export class Covering {
  /** Costs count in sheets of the dearest bin type, so that the solver's tolerances fit. */
  private readonly unit: number;
  private readonly dearestArea: number;

  constructor(
    private readonly material: MaterialProblem,
    private readonly pool: Load[],
  ) {
    const stocks = material.usable.map((binType) => material.problem.stocks[material.binTypes[binType].stock]);
    this.unit = Math.max(...stocks.map(({ cost }) => cost)) || 1;
    this.dearestArea = Math.max(...stocks.map(({ cost, area }) => (cost || this.unit) / area)) / this.unit;
  }

  /** How often each pattern is cut, what that costs, and what one more piece of each type would cost. */
  relaxed(demand: Demand, quota: number[]): { times: number[]; cost: number; prices: Map<number, number> } {
    const [types, limited] = [[...demand.keys()], this.limited(quota)];
    const rows = [
      ...[...demand.values()].map((least) => ({ least })),
      ...limited.map((binType) => ({ most: quota[binType] })),
    ];
    const cuts = this.pool.map((load): Column => {
      const held = this.useful(load, demand).filter(([, count]) => count > 0);
      const entries: Column['entries'] = held.map(([type, count]) => [types.indexOf(type), count]);
      if (limited.includes(load.stock)) entries.push([types.length + limited.indexOf(load.stock), 1]);
      return { cost: this.costOf(load), entries };
    });
    const shortages = types.map((type, row): Column => ({ cost: this.shortage(type), entries: [[row, 1]] }));
    const { values = [], duals = [], cost = Infinity } = minimise(rows, [...cuts, ...shortages]) ?? {};
    return {
      times: this.pool.map((_, i) => (values[i] > NOISE ? values[i] : 0)),
      cost,
      prices: new Map(types.map((type, row) => [type, Math.max(duals[row] ?? 0, 0)])),
    };
  }

  /** Takes the whole part of each fraction. Where there is none, it cuts the fullest pattern once, and solves again. */
  rounded(wanted: Demand, allowed: number[]): Pattern[] {
    const [demand, quota] = [new Map(wanted), allowed.slice()];
    const patterns: Pattern[] = [];
    const cut = (load: Load, times: number): void => {
      for (let left = Math.min(times, quota[load.stock]); left > 0; ) {
        const items = this.trimmed(load.items, demand);
        if (items.length === 0) return;
        const counts = [...countsOf(items)];
        const copies = Math.min(left, ...counts.map(([type, count]) => Math.floor((demand.get(type) ?? 0) / count)));
        patterns.push({ stock: load.stock, items, times: copies });
        for (const [type, count] of counts) addTo(demand, type, -count * copies);
        quota[load.stock] -= copies;
        left -= copies;
      }
    };
    for (let before = -1; demand.size > 0 && patterns.length > before; ) {
      before = patterns.length;
      const { times } = this.relaxed(demand, quota);
      const used = [...times.keys()].filter((i) => times[i] > WHOLE).sort((a, b) => times[b] - times[a]);
      const whole = used.filter((i) => times[i] >= 1 - WHOLE);
      for (const i of whole) cut(this.pool[i], Math.floor(times[i] + WHOLE));
      if (whole.length > 0) continue;
      const yieldOf = (i: number): number =>
        areaOfItems(this.material.problem, this.trimmed(this.pool[i].items, demand)) / this.costOf(this.pool[i]);
      for (const i of used.sort((a, b) => yieldOf(b) - yieldOf(a)).slice(0, 1)) cut(this.pool[i], 1);
    }
    return patterns;
  }

  private limited(quota: number[]): number[] {
    return this.material.usable.filter((binType) => quota[binType] < Infinity);
  }

  private useful({ items }: Load, demand: Demand): [type: number, count: number][] {
    return [...countsOf(items)].map(([type, count]) => [type, Math.min(count, demand.get(type) ?? 0)]);
  }

  /** Free stock still costs a little, or the solver would not care how much of it is used. */
  private costOf({ stock }: Load): number {
    return Math.max(this.material.problem.stocks[this.material.binTypes[stock].stock].cost / this.unit, 1e-3);
  }

  private shortage(type: number): number {
    const { types, ranks } = this.material.problem;
    const level = ((ranks - 1 - types[type].rank) * MOST_RANKS) / Math.max(ranks - 1, MOST_RANKS);
    return types[type].area * this.dearestArea * SHORTAGE ** (1 + level);
  }

  /** Without the surplus, which is taken from the far end. */
  private trimmed(items: Item[], demand: Demand): Item[] {
    if ([...countsOf(items)].every(([type, count]) => count <= (demand.get(type) ?? 0))) return items;
    return taken(new Map(demand), itemsIn(leftToRight(this.material.problem, items)));
  }
}
