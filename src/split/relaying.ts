// Relaying: the sheets that are cut only once are laid anew, run after run, as a person would lay them.
// Patterns leave such sheets part empty, and with thousands of pieces on each, groups could not gather that room.
import { countOf } from '../problem/items.js';
import { lacking, unused } from './nesting.js';
import { type Order, sheetsFor } from './order.js';
import { buildTask, cutoutOf, type Desk, type Move, patternsIn } from './stage.js';
import { TUNING } from './tuning.js';

export interface Relaying {
  name: 'relaying';
  done: boolean;
}

export const isCrowded = (order: Order): boolean =>
  countOf(order.demand) > TUNING.crowdedSheet * Math.max(sheetsFor(order, order.demand), 1);

export function stepRelaying(desk: Desk): Move<Relaying> {
  const { order, best, quota } = desk;
  const kept = best.filter(({ times }) => times > 1 && order.runs.length < sheetsFor(order, order.demand));
  const cutout = cutoutOf(order, lacking(order.demand, kept), unused(quota, kept));
  const hasWork = cutout.portion.kinds.length > 0 && cutout.lots.length > 0;
  return {
    tasks: hasWork ? [buildTask(desk, cutout.portion, 0, ['lattices'])] : [],
    finish: ([outcome]) => ({
      state: { name: 'relaying', done: true },
      found: outcome?.layout ? [[...kept, ...patternsIn(order, cutout, outcome.layout)]] : [],
    }),
  };
}
