// Common cuts in an order that never cuts loose material.
//
// The order is found backwards. From the skeleton, loops are closed up again one by one, each only once something
// across its kerf is attached. So when a part's turn comes it still hangs on the sheet, and all later parts hang on it
// without that part. Scrap may hang on the part alone, so its last cut is one that faces what stays attached.
import FlatQueue from 'flatqueue';
import { reversed } from '../../../geometry/curves.js';
import { distance, type Point, type Ring } from '../../../geometry/ring.js';
import { groupedBy } from '../../drawings/chain.js';
import type { Body, PlacedLoop, ToolPath } from './bodies.js';
import { endsOfPath } from './entries.js';
import { Neighbours } from './neighbours.js';
import { withoutRepeatedCuts } from './share.js';
import { Course, type Station } from './stations.js';
import { type Stretch, strokesOf } from './stretches.js';

/** How often round a loop it is asked what lies across the kerf, besides once on each stretch. */
const STATIONS = 24;

export interface Kerf {
  half: number;
  /** Lines this close to each other are one cut. */
  sameCut: number;
  /** No path may be turned round, since the tool cuts better on one of its sides. */
  oneWay?: boolean;
}

/** Scrap that lies within this distance of the kerf holds nothing. */
export const slackOf = ({ half, sameCut }: Kerf): number => Math.max(3 * sameCut, half / 5);

/**
 * For each loop and each piece of scrap, the turn until which it is attached: a loop's is its place in the order.
 * Of the loops that may come last, the one that was given last is taken.
 */
function turnsOf(
  holesOf: (number[] | undefined)[],
  contacts: Set<number>[],
  { count, skeleton }: Neighbours,
): number[] {
  const loops = contacts.length;
  const turns = new Array<number>(count).fill(-1);
  const leaning = Array.from({ length: count }, (): number[] => []);
  for (const [loop, others] of contacts.entries())
    if (holesOf[loop]) for (const other of others) leaning[other].push(loop);
  const ready = new FlatQueue();
  const attach = (body: number, turn: number): void => {
    turns[body] = turn;
    for (const loop of [...leaning[body], ...(holesOf[body] ?? [])]) ready.push(loop, -loop);
  };
  if (skeleton !== undefined) attach(skeleton, loops);
  for (let turn = loops - 1, last = loops - 1; turn >= 0; ) {
    // Where the parts fill the sheet from edge to edge, the last of them is all that is left to hang on.
    while (turns[last] >= 0) last--;
    const loop = ready.pop() ?? last;
    if (turns[loop] >= 0) continue;
    attach(loop, turn);
    for (const scrap of contacts[loop]) if (scrap >= loops && turns[scrap] < 0) attach(scrap, turn);
    turn--;
  }
  return turns;
}

interface Outline {
  /** Whether what lies across the kerf stays attached when the part is gone. */
  holds: (course: Course, station: Station, backwards?: boolean) => boolean;
  courseOf: (path: ToolPath) => Course;
  step: number;
  /** A path's last stretch of this length frees nothing that the kerf has not. */
  tail: number;
}

const pathAlong = (path: ToolPath, stretches: Stretch[]): ToolPath => ({ ...path, strokes: strokesOf(stretches) });

const endOf = (stretch: number): Station => ({ stretch, share: 1 });

/** Whether the part is held until the tool is about to reach the station, even if the tool has started there. */
const mayEndAt = ({ holds, tail }: Outline, course: Course, station: Station, backwards = false): boolean =>
  [1, 1.5].every((tails) => holds(course, course.moved(station, -tails * tail), backwards));

/** Just past each station where the part is held, since a pierce takes half a kerf behind it too. */
function endsWithin(outline: Outline, course: Course): Station[] {
  const held = course.stations(outline.step).filter((station) => outline.holds(course, station));
  const ends = held.map((station) => course.moved(station, outline.tail));
  const sure = ends.filter((station) => mayEndAt(outline, course, station));
  return sure.length > 0 ? sure : ends;
}

/** A whole loop, from the nearest point at which it may end. */
function closedLast(path: ToolPath, outline: Outline, here: Point): ToolPath {
  const course = outline.courseOf(path);
  const { stretches } = course;
  const corners = stretches.map((_, i) => endOf(i)).filter((corner) => mayEndAt(outline, course, corner));
  const isHeld = (station: Station): boolean => outline.holds(course, station);
  if (corners.length === stretches.length && course.stations(outline.step).every(isHeld)) return path;
  // A DXF's circle has no start, but two arcs have.
  const choices = corners.length > 0 && stretches.length > 1 ? corners : endsWithin(outline, course);
  if (choices.length === 0) return { ...path, mayEndAt: () => false };
  const away = (station: Station): number => distance(course.pointAt(station), here);
  const [before, after] = course.splitAt(choices.reduce((best, each) => (away(each) < away(best) ? each : best)));
  const ending: ToolPath['mayEndAt'] = (...place) => mayEndAt(outline, ...place);
  return { ...pathAlong(path, [...after, ...before]), fixedStart: true, mayEndAt: ending };
}

/** What is left of a loop, with a path last that ends where the part is held. One is turned round or split if need be. */
function openLast(paths: ToolPath[], outline: Outline, oneWay = false): ToolPath[] {
  const endsHeld = (course: Course, backwards = false): boolean =>
    course.stretches.length > 0 && mayEndAt(outline, course, endOf(course.stretches.length - 1), backwards);
  const ways: ((path: ToolPath, course: Course) => ToolPath[] | undefined)[] = [
    (path, course) => (endsHeld(course) ? [path] : undefined),
    (path, { stretches }) => {
      if (oneWay) return undefined;
      const back = pathAlong(path, stretches.map((each) => ({ ...each, curve: reversed(each.curve) })).reverse());
      return endsHeld(outline.courseOf(back), true) ? [back] : undefined;
    },
    (path, course) => {
      const station = endsWithin(outline, course).at(-1);
      const halves = station && course.splitAt(station).reverse();
      return halves?.filter(({ length }) => length > 0).map((half) => pathAlong(path, half));
    },
  ];
  const courses = paths.map(outline.courseOf);
  for (const way of ways) {
    for (let i = paths.length - 1; i >= 0; i--) {
      const last = way(paths[i], courses[i]);
      if (last) return [...paths.toSpliced(i, 1), ...last];
    }
  }
  return paths;
}

/** The cuts of `loops`, each shared edge once, in their given order as far as that keeps all attached. */
export function cutsWhileAttached(
  loops: PlacedLoop[],
  bodies: Body<PlacedLoop>[],
  sheet: Ring,
  kerf: Kerf,
): ToolPath[] {
  const { half, sameCut, oneWay } = kerf;
  if (loops.length === 0) return [];
  const numbers = new Map(loops.map(({ name }, i) => [name, i]));
  const numberOf = ({ name }: ToolPath): number => numbers.get(name) as number;
  const holesOf: (number[] | undefined)[] = [];
  for (const { outline, holes } of bodies) holesOf[numberOf(outline)] = holes.map(numberOf);
  const slack = slackOf(kerf);
  const neighbours = new Neighbours(loops, sheet, half, slack);
  const courseOf = ({ strokes }: ToolPath): Course => new Course(strokes, sameCut / 5);
  const across = (loop: number, course: Course, station: Station, backwards = false): number | undefined => {
    const [dx, dy] = course.directionAt(station);
    return neighbours.across(loop, course.pointAt(station), backwards ? [-dx, -dy] : [dx, dy]);
  };
  const steps: number[] = [];
  const contacts = loops.map((loop, i) => {
    if (neighbours.slugs.has(i)) return new Set<number>();
    const course = courseOf(loop);
    steps[i] = course.length / STATIONS;
    return new Set(course.stations(steps[i]).flatMap((station) => across(i, course, station) ?? []));
  });
  const turns = turnsOf(holesOf, contacts, neighbours);
  const ordered = loops.toSorted((a, b) => turns[numberOf(a)] - turns[numberOf(b)]);
  const cuts: ToolPath[] = [];
  for (const [loop, paths] of groupedBy(withoutRepeatedCuts(ordered, sameCut), numberOf)) {
    const outline: Outline = {
      holds: (...place) => turns[across(loop, ...place) ?? loop] > turns[loop],
      courseOf,
      step: steps[loop],
      tail: neighbours.reach + slack,
    };
    const here = endsOfPath(cuts.at(-1) ?? paths[0])[1];
    // A hole is cut along its part, which is still attached.
    if (!holesOf[loop]) cuts.push(...paths);
    else cuts.push(...(paths[0].closed ? [closedLast(paths[0], outline, here)] : openLast(paths, outline, oneWay)));
  }
  return cuts;
}
