// Windows: stretches of a strip between two bands. Each task keeps its left band still and pulls its right band,
// with all that lies beyond, to the left. Windows do not touch, so their gains add up.
import { lengthOf } from '../geometry/ring.js';
import { demandOf, type Item, loadsOf, reachOf, shifted } from '../problem/items.js';
import { bestLayout, type Layout, posesOfLoads } from '../problem/layout.js';
import { type Portion, portionOf, problemOfPortion } from '../problem/portion.js';
import type { Problem } from '../problem/problem.js';
import { memoryShrinkingBy } from '../refine/memory.js';
import { cutAt, itemsIn, leftToRight, middleOf, type Placed } from './bands.js';
import { type Desk, improveTask, type Move } from './stage.js';
import { TUNING } from './tuning.js';

export interface Windows {
  name: 'windows';
  /** How many pieces lie before the next window. Each sweep along the strip goes on where the last stopped. */
  done: number;
}

interface Window {
  free: Item[];
  portion: Portion;
  layout: Layout;
  /** Of the task's coordinates from the strip's. */
  offset: number;
}

/** A stretch of the strip, and the window in it. What follows it moves by that window's gain. */
interface Stretch {
  still: Item[];
  window?: Window;
}

/** `to` is absent at the strip's end. */
export function windowOf(
  problem: Problem,
  stock: number,
  left: Placed[],
  from: number,
  free: Item[],
  right: Placed[],
  to?: number,
): Window {
  const { spacing, margin } = problem;
  const offset = from > 0 ? Math.floor(left.reduce((least, { minX }) => Math.min(least, minX), from) - margin) : 0;
  const end = to === undefined ? reachOf(problem, [...free, ...itemsIn(left)]) : to - spacing / 2;
  const length = Math.round(end + margin - offset);
  const lot = {
    stock,
    quantity: 1,
    from: from > 0 ? from + spacing / 2 - offset : 0,
    fixed: shifted(itemsIn(left), -offset),
    trailing: shifted(itemsIn(right), -offset - length),
  };
  const portion = portionOf(demandOf(free.map(({ kind }) => kind)), [lot]);
  const poses = posesOfLoads(problemOfPortion(problem, portion), [{ stock: 0, items: shifted(free, -offset) }]);
  return { free, portion, offset, layout: { score: { unplacedArea: 0, stockCost: 0, length }, sheets: [0], poses } };
}

/** Its free pieces on the strip, and by how much it got shorter. */
export function afterWindow(
  problem: Problem,
  window: Window,
  found: Layout | undefined,
): { items: Item[]; gain: number } {
  if (!found) return { items: window.free, gain: 0 };
  const [{ items }] = loadsOf(problemOfPortion(problem, window.portion), found);
  return { items: shifted(items, window.offset), gain: window.layout.score.length - found.score.length };
}

/** How many pieces lie between two lines, bands included, for about `windowSize` of them to be free. */
export function strideOf(placed: Placed[]): number {
  const perLength = placed.length / (placed[placed.length - 1].maxX - placed[0].minX);
  const inBand = perLength * (placed.reduce((sum, box) => sum + lengthOf(box), 0) / placed.length);
  return Math.ceil(Math.max(TUNING.windowSize + inBand, TUNING.shortestWindow * inBand));
}

/** Cuts up to `most` windows from the strip, starting at piece `first`. */
function stretchesOf({ order, best }: Desk, first: number, most: number): { stretches: Stretch[]; done: number } {
  const { problem } = order;
  const { stock, fixed } = order.lots[best[0].stock];
  const placed = leftToRight(problem, best[0].items);
  const stride = strideOf(placed);
  const longest = placed.reduce((length, box) => Math.max(length, lengthOf(box)), 0);
  // Nothing can be gained before the last pinned piece, since that cannot follow.
  let from = Math.max(first > 0 ? middleOf(placed[first]) : 0, reachOf(problem, fixed) + problem.spacing / 2);
  let { before, band, after } = from > 0 ? cutAt(problem, placed, from) : { before: [], band: [], after: placed };
  const stretches: Stretch[] = [{ still: itemsIn(before) }];
  while (stretches.length <= most && after.length > 0) {
    const step = from === 0 ? first + stride : stride - Math.floor(band.length / 2);
    const isLast = after.length < step + stride / 3;
    const to = isLast ? undefined : Math.max(middleOf(after[step]), from + 1.5 * longest + 2 * problem.spacing);
    const next = to === undefined ? { before: after, band: [], after: [] } : cutAt(problem, after, to);
    const free = itemsIn(next.before);
    const isEnd = next.band.length + next.after.length === 0;
    stretches.push({
      still: itemsIn(band),
      window:
        free.length > 0 ? windowOf(problem, stock, band, from, free, next.band, isEnd ? undefined : to) : undefined,
    });
    ({ band, after } = next);
    from = to ?? Infinity;
  }
  stretches.push({ still: itemsIn([...band, ...after]) });
  return { stretches, done: placed.length - after.length - Math.ceil(band.length / 2) };
}

export function stepWindows(desk: Desk, state: Windows): Move<Windows> {
  const { order, best, random } = desk;
  const { problem } = order;
  const pieces = best[0].items.length;
  // A new sweep begins with a window of another length, so that the bands move.
  const first = state.done < pieces ? state.done : -random.below(TUNING.windowSize * 0.7);
  const { stretches, done } = stretchesOf(desk, first, desk.tasks);
  const windows = stretches.flatMap(({ window }) => window ?? []);
  const tried = Array.from(
    { length: windows.length && Math.max(windows.length, desk.lanes) },
    (_, i) => windows[i % windows.length],
  );
  return {
    tasks: tried.map(({ portion, layout }) =>
      improveTask(desk, portion, layout, memoryShrinkingBy(TUNING.windowShrink)),
    ),
    finish(outcomes) {
      let gained = 0;
      const items = stretches.flatMap(({ still, window }) => {
        const moved = shifted(still, -gained);
        if (!window) return moved;
        const found = bestLayout(outcomes.filter((_, i) => tried[i] === window).map(({ layout }) => layout));
        const { items: free, gain } = afterWindow(problem, window, found);
        gained += gain;
        return moved.concat(shifted(free, gain - gained));
      });
      return { state: { ...state, done }, found: [[{ ...best[0], items }]] };
    },
  };
}
