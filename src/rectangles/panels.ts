// The rectangles of a sheet that each take one tree of cuts. With guillotine cuts a sheet is one, and its tree steps round
// what is in the way. With free cuts, and on a strip, they are what the defects, the outline and fixed pieces leave.
import { type Box, boxesOverlap, heightOf } from '../geometry/ring.js';
import type { Axis } from '../job/saw-rules.js';
import { isPlain, type Problem } from '../problem/problem.js';
import { PLAY, sizeOf, spacedBoxOf } from './boxes.js';
import { obstacleBoxes } from './obstacles.js';
import { type Site, siteOf } from './site.js';

/** It includes one spacing on its far sides, as boxes do. */
export interface Panel extends Box {
  /** How many stages of cuts are left for what lies on it. */
  stages: number;
  /** The axis that the first of those stages must cross. */
  first: Axis | undefined;
  /** Only where something is in the way. */
  site: Site | undefined;
}

/** A tree that begins the other way has to let the first stage pass. */
export const stagesFor = ({ stages, first }: Panel, upward: boolean): number =>
  stages - Number(first === Number(!upward));

const MOST_PANELS = 12;

function largestFree(room: Box, blocks: Box[]): Box | undefined {
  let best: Box | undefined;
  const lefts = new Set([room.minX, ...blocks.map(({ maxX }) => maxX).filter((x) => x > room.minX && x < room.maxX)]);
  const byLeft = blocks.toSorted((a, b) => a.minX - b.minX);
  const offer = (box: Box): void => {
    if (sizeOf(box) > (best ? sizeOf(best) : 0)) best = box;
  };
  for (const minX of lefts) {
    let open: Box[] = [{ ...room, minX }];
    for (const block of byLeft) {
      open = open.flatMap((box) => {
        if (!boxesOverlap(box, block, PLAY)) return [box];
        offer({ ...box, maxX: block.minX });
        return [
          { ...box, maxY: block.minY },
          { ...box, minY: block.maxY },
        ].filter((each) => sizeOf(each) > 0);
      });
    }
    open.forEach(offer);
  }
  return best;
}

/** The largest free rectangle, and then those of what four cuts along its sides leave. */
function freeOf(room: Box, all: Box[], depth: number): Box[] {
  const blocks = all.filter((block) => boxesOverlap(block, room, PLAY));
  if (blocks.length === 0) return [room];
  const free = depth > 0 && largestFree(room, blocks);
  if (!free) return [];
  const around = [
    { ...room, maxX: free.minX },
    { ...room, minX: free.maxX },
    { ...free, minY: room.minY, maxY: free.minY },
    { ...free, minY: free.maxY, maxY: room.maxY },
  ];
  return [free, ...around.filter((box) => sizeOf(box) > 0).flatMap((box) => freeOf(box, blocks, depth - 1))];
}

/** What cuts from edge to edge can part from the fixed pieces. */
function clearOf(room: Box, pieces: Box[], across = false, stuck = false): Box[] {
  if (pieces.length === 0) return [room];
  const [low, high] = across ? (['minY', 'maxY'] as const) : (['minX', 'maxX'] as const);
  const bands: { box: Box; pieces: Box[] }[] = [];
  let end = room[low];
  for (const piece of pieces.toSorted((a, b) => a[low] - b[low])) {
    if (piece[low] > end + PLAY) bands.push({ box: { ...room, [low]: end, [high]: piece[low] }, pieces: [] });
    if (piece[low] > end - PLAY || bands.length === 0)
      bands.push({ box: { ...room, [low]: Math.max(piece[low], end) }, pieces: [] });
    end = Math.max(end, piece[high]);
    bands[bands.length - 1].box[high] = end;
    bands[bands.length - 1].pieces.push(piece);
  }
  if (end < room[high] - PLAY) bands.push({ box: { ...room, [low]: end }, pieces: [] });
  if (bands.length === 1 && stuck) return [];
  return bands.flatMap((band) => clearOf(band.box, band.pieces, !across, bands.length === 1));
}

/** Whether these pieces are all that the job has of their material. */
function isWholeOrder({ job, types, pieces }: Problem): boolean {
  const alike = job.parts.filter((_, type) => types[type].material === types[pieces[0]].material);
  return alike.reduce((sum, { quantity }) => sum + quantity, 0) === pieces.length;
}

/** The largest first. `limit` is how much of the stock's length may be used, margins included. */
export function panelsOf(problem: Problem, stock: number, limit = Infinity): Panel[] {
  const { job, margin, spacing, stocks } = problem;
  const { length, width, from, fixed, obstacles } = stocks[stock];
  const [maxX, maxY] = [Math.min(length, limit), width].map((side) => side - margin + spacing);
  const stages = job.stages ?? Infinity;
  const site = siteOf(problem, stock);
  if (site) {
    const end = site.pins.reduce((reach, pin) => Math.max(reach, pin.maxX), limit - margin + spacing);
    const own = { stages, first: site.rules.first, site: site.isClear ? undefined : site };
    return [{ ...site.room, maxX: Math.min(site.room.maxX, end), ...own }];
  }
  const room = { minX: Math.max(margin, from), minY: margin, maxX, maxY };
  // Crosscuts part a strip's stretches from each other, and from its pins.
  const first = job.strip && !(isPlain(stocks[stock]) && isWholeOrder(problem)) ? 0 : undefined;
  const pieces = fixed.map((item) => spacedBoxOf(problem, item));
  const blocks = obstacles.flatMap((obstacle) => obstacleBoxes(problem, obstacle, width));
  const clear = clearOf(room, pieces).filter((box) => stages === Infinity || heightOf(box) === heightOf(room));
  return clear
    .flatMap((box) => freeOf(box, blocks, 3))
    .filter((box) => sizeOf(box) > 0)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, MOST_PANELS)
    .map((box) => ({ ...box, stages, first, site: undefined }));
}
