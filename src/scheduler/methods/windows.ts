// Sweeps a strip with windows, each of which pulls all that lies beyond it to the left. Windows do not touch, so their
// gains add up. A sweeps the left of a long strip and B the right, and splice.ts joins what they gain.
import { evenlySpread } from '../../basics/random.js';
import { lengthOf } from '../../geometry/ring.js';
import { type Item, reachOf, shifted } from '../../problem/items.js';
import { bestLayout } from '../../problem/layout.js';
import { memoryShrinkingBy } from '../../refine/memory.js';
import { cutAt, itemsIn, leftToRight, middleOf, type Placed } from '../bands.js';
import { type Context, improveTask, paced } from '../context.js';
import type { Method, Move } from '../method.js';
import type { Windows } from '../state.js';
import { TUNING } from '../tuning.js';
import { afterWindow, type Window, windowOf } from '../window.js';

/** The pieces that an island sweeps, counted from the left. The one at an inner end is in a band that neither island moves. */
type Range = [first: number, end: number];

/** A stretch of the strip, and the window in it. What follows it moves by that window's gain. */
interface Stretch {
  still: Item[];
  window?: Window;
}

/** How many pieces lie between two lines, bands included, for about `size` of them to be free. */
function strideOf(placed: Placed[], size: number): number {
  const perLength = placed.length / (placed[placed.length - 1].maxX - placed[0].minX);
  const inBand = perLength * (placed.reduce((sum, box) => sum + lengthOf(box), 0) / placed.length);
  return Math.ceil(Math.max(size + inBand, TUNING.shortestWindow * inBand));
}

/** The border between the islands moves every few generations. A short strip is swept whole by both. */
function rangeOf({ material, best, isAlone, role, generation }: Context, placed: Placed[]): Range {
  const { size, generations, drift } = TUNING.windowBorder;
  const pinned = reachOf(material.problem, material.binTypes[best[0].stock].fixed);
  const free = placed.filter(({ minX }) => minX > pinned).length;
  if (isAlone || free < 2 * size) return [0, placed.length];
  const aside = (evenlySpread(Math.floor(generation / generations)) - 0.5) * Math.min(drift * free, 2 * size);
  const border = Math.round(placed.length - free / 2 + aside);
  return role === 'main' ? [0, border] : [border, placed.length];
}

/** Cuts a window round each of the `middles`, as far as they do not overlap. */
function stretchesOf(
  { material, best }: Context,
  placed: Placed[],
  [begin, end]: Range,
  middles: number[],
  stride: number,
): Stretch[] {
  const { problem } = material;
  const { stock, fixed } = material.binTypes[best[0].stock];
  const half = Math.ceil(stride / 2);
  const shortest = 1.5 * placed.reduce((length, box) => Math.max(length, lengthOf(box)), 0) + 2 * problem.spacing;
  const farthest = end < placed.length ? middleOf(placed[end]) : Infinity;
  const stretches: Stretch[] = [];
  let ahead = placed;
  // Nothing can be gained before the last pinned piece, since that cannot follow.
  let done = Math.max(reachOf(problem, fixed) + problem.spacing / 2, begin > 0 ? middleOf(placed[begin]) : -Infinity);
  for (const middle of middles) {
    const first = Math.min(middle - half, end - 2 * half);
    const from = Math.max(first > begin + half / 2 ? middleOf(placed[first]) : -Infinity, done);
    const last = Math.max(middle + half, begin + 2 * half);
    const to = last < end - half / 2 ? Math.max(middleOf(placed[last]), from + shortest) : farthest;
    if (to > farthest || to < from + shortest) continue;
    const left = cutAt(problem, ahead, from);
    const right = cutAt(problem, left.after, to);
    if (right.before.length === 0) continue;
    const isEnd = right.band.length + right.after.length === 0;
    const sides = [
      from > -Infinity ? { line: from, band: itemsIn(left.band) } : undefined,
      isEnd ? undefined : { line: to, band: itemsIn(right.band) },
    ];
    const window = windowOf(problem, stock, sides[0], itemsIn(right.before), sides[1]);
    stretches.push({ still: itemsIn([...left.before, ...left.band]), window });
    ahead = [...right.band, ...right.after];
    done = to;
  }
  return [...stretches, { still: itemsIn(ahead) }];
}

/** Each sweep begins at another piece, so that the bands move. */
function sweep({ random }: Context, [begin, end]: Range, focus: number[], stride: number): number[] {
  if (focus.length > 0) return focus.map((middle) => middle + random.below(stride) - (stride >> 1));
  const first = begin + random.below(stride);
  return Array.from({ length: Math.max(Math.ceil((end - first) / stride), 1) }, (_, i) => first + i * stride);
}

/** Each way is tried once. After that, the one whose last sweep paid better goes next. */
function withNextWay({ progress }: Context, state: Windows): Windows {
  const { yields = {} } = state;
  const rates = TUNING.windowWays.map((_, way) => (yields[way] ? yields[way].gain / yields[way].work || 0 : Infinity));
  const way = progress < TUNING.polishFrom ? rates.indexOf(Math.max(...rates)) : 0;
  return { ...state, way, yields: { ...yields, [way]: { gain: 0, work: 0 } } };
}

function withYield(state: Windows, gain: number, work: number): Windows {
  const { way = 0, yields = {} } = state;
  const sofar = yields[way] ?? { gain: 0, work: 0 };
  return { ...state, yields: { ...yields, [way]: { gain: sofar.gain + gain, work: sofar.work + work } } };
}

function step(given: Context, before: Windows): Move<Windows> {
  const { material, best } = given;
  const { problem } = material;
  const placed = leftToRight(problem, best[0].items);
  const range = rangeOf(given, placed);
  const own = (middles: number[]): number[] => middles.filter((middle) => middle >= range[0] && middle <= range[1]);
  const rest = own(before.queue);
  const state = rest.length > 0 ? before : withNextWay(given, before);
  const way = TUNING.windowWays[state.way ?? 0];
  const stride = strideOf(placed, way.size);
  const queue = rest.length > 0 ? rest : sweep(given, range, own(state.focus), stride);
  const context = paced({ ...given, work: given.work * way.work }, queue.length, 1);
  // A short rest of the sweep would leave lanes idle in the next generation.
  const count = Math.ceil(
    queue.length /
      Math.max(context.timed ? Math.round(queue.length / context.tasks) : Math.ceil(queue.length / context.tasks), 1),
  );
  const stretches = stretchesOf(context, placed, range, queue.slice(0, count), stride);
  const schedule = context.progress < TUNING.polishFrom ? way.schedule : TUNING.lateSchedule;
  const opened = stretches.flatMap(({ window }) => window ?? []);
  const tried = Array.from(
    { length: opened.length && Math.max(opened.length, context.lanes) },
    (_, i) => opened[i % opened.length],
  );
  return {
    tasks: tried.map(({ subproblem, layout }) => ({
      ...improveTask(context, subproblem, layout, memoryShrinkingBy(TUNING.windowShrink)),
      ...schedule,
    })),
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
      const next = { ...withYield(state, gained, tried.length * context.work), queue: queue.slice(count) };
      return { stage: next, found: [{ patterns: [{ ...best[0], items }], by: 'windows' }] };
    },
  };
}

export const windows: Method<Windows> = { name: 'windows', stages: ['windows'], applies: () => true, step };
