// Shortens the travel of an order of closed loops, now that their entries count and not their middles.
import { distance, type Point } from '../../../geometry/ring.js';
import type { ToolPath } from './bodies.js';
import { entriesOf, nearEntries } from './entries.js';

/** How many places a run of loops may move, and how long it may be. */
const [FURTHEST, LONGEST_RUN] = [40, 4];
interface Stop<Loop> {
  loop: Loop;
  entries: Point[];
  at: Point;
}

/** Whether the first loop must be cut before the second. */
export type Precedes<Loop> = (first: Loop, second: Loop) => boolean;

/** Moves the run to where it costs least. The first stop is the start, and stays. */
function relocate<Loop>(stops: Stop<Loop>[], from: number, count: number, precedes: Precedes<Loop>): boolean {
  const run = stops.splice(from, count);
  const detour = (place: number, entry: Point, exit: Point): number => {
    const [before, after] = [stops[place - 1].at, stops[place]?.at];
    return distance(before, entry) + (after ? distance(exit, after) - distance(before, after) : 0);
  };
  const [first, last] = [run[0], run[count - 1]];
  const best = { place: from, entry: first.at, detour: 0.999999 * detour(from, first.at, last.at) };
  for (const step of [-1, 1]) {
    for (let place = from + step; place > 0 && place <= stops.length; place += step) {
      const passed = stops[step < 0 ? place : place - 1].loop;
      if (Math.abs(place - from) > FURTHEST) break;
      if (run.some(({ loop }) => (step < 0 ? precedes(passed, loop) : precedes(loop, passed)))) break;
      for (const entry of count === 1 ? first.entries : [first.at]) {
        const cost = detour(place, entry, count === 1 ? entry : last.at);
        if (cost < best.detour) Object.assign(best, { place, entry, detour: cost });
      }
    }
  }
  first.at = best.entry;
  stops.splice(best.place, 0, ...run);
  return best.place !== from;
}

export function shortened<Loop extends ToolPath>(
  loops: Loop[],
  start: Point,
  precedes: Precedes<Loop>,
  rounds: number,
): Loop[] {
  if (rounds === 0 || loops.length === 0) return loops;
  const stops = [{ loop: loops[0], entries: [start], at: start }];
  for (const loop of loops) stops.push({ loop, entries: entriesOf(loop), at: start });
  for (let round = 0, moved = true; moved && round < rounds; round++) {
    for (const [i, entry] of nearEntries(stops, start).entries()) stops[i].at = stops[i].entries[entry];
    moved = false;
    for (let count = 1; count <= LONGEST_RUN; count++) {
      for (let from = 1; from + count <= stops.length; from++) moved = relocate(stops, from, count, precedes) || moved;
    }
  }
  return stops.slice(1).map(({ loop }) => loop);
}
