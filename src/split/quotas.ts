// Shares out limited stock that serves several materials. A sheet goes to the material with the most urgent need of it.
import type { Item } from '../problem/items.js';
import { boxFits } from '../problem/problem.js';
import { type Division, newDivision, withBest } from './division.js';
import { lacking, once, scoreOf, tidied, unused, usedOf } from './nesting.js';
import { isPinned, type Order } from './order.js';
import { inBoxes, toppedUp } from './stage.js';

const rankOf = ({ problem }: Order, kinds: number[]): number =>
  kinds.reduce((least, kind) => Math.min(least, problem.kinds[kind].rank), Infinity);

/** The rank of its most urgent piece that has no place and might have one on this lot. */
function needOf(order: Order, { best, score }: Division, lot: number): number {
  const { kinds, shapes, stocks, margin } = order.problem;
  if (score.unplacedArea === 0 || !order.usable.includes(lot)) return Infinity;
  const fits = (kind: number): boolean =>
    kinds[kind].shapes.some((shape) => boxFits(shapes[shape].box, stocks[order.lots[lot].stock], margin));
  return rankOf(order, [...lacking(order.demand, best).keys()].filter(fits));
}

/** The giver without the sheets of this lot that it has spare, or else without one that holds nothing as urgent as `need`. */
function without(order: Order, giver: Division, lot: number, need: number): Division {
  if (needOf(order, giver, lot) <= need) return giver;
  const spare = unused(giver.quota, giver.best)[lot];
  if (spare > 0) return { ...giver, quota: giver.quota.with(lot, giver.quota[lot] - spare) };
  const rank = (items: Item[]): number =>
    rankOf(
      order,
      items.map(({ kind }) => kind),
    );
  const given = giver.best.findLast(({ stock, items }) => stock === lot && rank(items) > need);
  if (!given) return giver;
  const best = tidied(
    order,
    giver.best.map((each) => (each === given ? { ...each, times: each.times - 1 } : each)),
  );
  return { best, score: scoreOf(order, best), quota: giver.quota.with(lot, giver.quota[lot] - 1) };
}

/** A material whose quota grows, or that loses a sheet in use, begins its stages again. */
export function rebalanced(orders: Order[], before: Division[]): Division[] {
  const divisions = before.slice();
  const { lots } = orders[0];
  const shared = [...lots.keys()].filter((lot) => lots[lot].quantity !== undefined && !isPinned(lots[lot]));
  for (const [i, order] of orders.entries()) {
    for (const lot of shared) {
      for (let giver = 0, need = 0; giver < orders.length && need < Infinity; ) {
        const taker = divisions[i];
        need = unused(taker.quota, taker.best)[lot] > 0 ? Infinity : needOf(order, taker, lot);
        const poorer =
          giver === i || need === Infinity ? divisions[giver] : without(orders[giver], divisions[giver], lot, need);
        const count = divisions[giver].quota[lot] - poorer.quota[lot];
        if (count === 0) {
          giver++;
          continue;
        }
        const quota = taker.quota.with(lot, taker.quota[lot] + count);
        divisions[giver] = poorer;
        divisions[i] = withBest(order, { ...taker, quota, stage: undefined }, [
          toppedUp(order, taker.best, quota),
          inBoxes(order, order.demand, quota),
        ]);
      }
    }
  }
  return divisions;
}

/** Each material in turn takes what its boxes need, and the last that can use a lot gets the rest of it. */
export function newDivisions(orders: Order[]): Division[] {
  const left = orders[0].lots.map(({ quantity = Infinity }) => quantity);
  const held = orders.map((order) => usedOf(left, once(order.earlier)));
  for (const own of held) for (const lot of left.keys()) left[lot] -= own[lot];
  const divisions = orders.map((order, i) => {
    const offered = left.map((count, lot) => (order.usable.includes(lot) ? count + held[i][lot] : 0));
    const division = newDivision(order, offered);
    const spare = unused(offered, division.best);
    const quota = offered.map((count, lot) => {
      const isWanted = count < Infinity && orders.slice(i + 1).some(({ usable }) => usable.includes(lot));
      if (order.usable.includes(lot) && count < Infinity) left[lot] = isWanted ? spare[lot] : 0;
      return isWanted ? count - spare[lot] : count;
    });
    return { ...division, quota };
  });
  return rebalanced(orders, divisions);
}
