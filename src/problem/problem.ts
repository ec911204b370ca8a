// A job as the search sees it: on a grid, with pieces, shapes and stock numbered.

import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { subtract } from '../geometry/clip.js';
import { polygonsOf } from '../geometry/convex-parts.js';
import {
  areaWithHoles,
  type Box,
  boundsOf,
  convexHull,
  cornersOf,
  heightOf,
  lengthOf,
  type Point,
  type Ring,
  signedArea,
  wound,
} from '../geometry/ring.js';
import { beginsForward, facesForward } from '../job/directions.js';
import { fabricOf, type Repeat } from '../job/fabric.js';
import { spacingOf, widestSpacing } from '../job/fabric-check.js';
import type { Job, Part, Sheet } from '../job/job.js';
import { requireStock, STRIP, sheetOutline, usableArea } from '../job/stock.js';
import type { ItemType, Problem, Stock } from './model.js';
import { type Orientation, orientationsOf } from './orientations.js';
import { allowedAlong, firstAllowed } from './positions.js';

export type { ItemType, Problem, Shape, Stock } from './model.js';

/** The least number of grid steps across the narrowest stock. `TOUCH` is then far below the promised 10⁻⁶. */
const LEAST_STEPS = 3e7;

const BARE = { from: 0, fixed: [], trailing: [] };

export const serves = (stock: Stock, material: string | undefined): boolean =>
  stock.material === undefined || stock.material === material;

/** Nothing lies on it or is missing from it. */
export const isPlain = ({ obstacles, from, fixed }: Stock): boolean => obstacles.length + fixed.length + from === 0;

export const isOnGrid = ({ hull }: ItemType): boolean =>
  hull.every((point) => point.every((value) => Math.abs(value - Math.round(value)) < 1e-3));

export const priceOf = ({ prices, types }: Problem, type: number): number => prices?.get(type) ?? types[type].area;

/** The rank that counts in choosing among pieces: none where every piece has a sheet to go to. */
export function urgencyOf({ job, stocks, types, ranks, prices }: Problem): (type: number) => number {
  const mayRunOut = ranks > 1 && !prices && !job.strip && stocks.some(({ quantity }) => quantity < Infinity);
  return (type) => (mayRunOut ? types[type].rank : 0);
}

/** The types of the pieces, and of all else that they can meet. */
export function typesInPlay({ pieces, stocks, shapes }: Problem): number[] {
  const others = stocks.flatMap(({ obstacles, fixed, trailing }) =>
    [...obstacles.map((shape) => shapes[shape]), ...fixed, ...trailing].map(({ type }) => type),
  );
  return [...new Set(pieces.concat(others))].sort((a, b) => a - b);
}

export function boxFits(box: Box, stock: { length: number; width: number }, margin: number): boolean {
  return lengthOf(box) + 2 * margin <= stock.length + TOUCH && heightOf(box) + 2 * margin <= stock.width + TOUCH;
}

function onGrid(ring: Ring, origin: Point, scale: number): Ring {
  return ring.map(([x, y]) => [(x - origin[0]) * scale, (y - origin[1]) * scale]);
}

function addType(
  problem: Problem,
  type: Omit<ItemType, 'shapes'>,
  orientations: Orientation[],
  reversed: Orientation[] = [],
): number[] {
  const add = (each: Orientation): number => problem.shapes.push({ ...each, type: problem.types.length }) - 1;
  const shapes = orientations.map(add);
  problem.types.push({ ...type, shapes, ...(reversed.length > 0 && { reversed: reversed.map(add) }) });
  return shapes;
}

function repeatOf(repeat: Repeat | undefined, corner: Point, scale: number): Stock['repeat'] {
  if (!repeat) return undefined;
  const { x = 0, y = 0, origin = [0, 0], tolerance = 0 } = repeat;
  return { periods: [x * scale, y * scale], origin: onGrid([origin], corner, scale)[0], tolerance: tolerance * scale };
}

function rulesOf(
  { match, onFold }: Part,
  origin: Point,
  scale: number,
  groups: Map<string, number>,
): Pick<ItemType, 'match' | 'foldLine'> {
  const { at, along = 'xy', group } = match ?? {};
  if (group !== undefined && !groups.has(group)) groups.set(group, groups.size);
  return {
    match: at && {
      at: onGrid([at], origin, scale)[0],
      along: [along.includes('x'), along.includes('y')],
      group: groups.get(group ?? ''),
    },
    foldLine: onFold ? -origin[1] * scale : undefined,
  };
}

function stockOf(sheet: Sheet, scale: number): Stock {
  const box = boundsOf(sheetOutline(sheet));
  const area = usableArea(sheet);
  return {
    id: sheet.id,
    length: lengthOf(box) * scale,
    width: heightOf(box) * scale,
    origin: [box.minX, box.minY],
    quantity: sheet.quantity ?? Infinity,
    area: area * scale ** 2,
    cost: sheet.cost ?? area,
    obstacles: [],
    material: sheet.material,
    repeat: repeatOf(sheet.repeat, [box.minX, box.minY], scale),
    folds: 0,
    ...BARE,
  };
}

function addParts(problem: Problem): void {
  const { job, scale, stocks, margin } = problem;
  const priorities = [...new Set(job.parts.map(({ priority = 0 }) => priority))].sort((a, b) => b - a);
  problem.ranks = priorities.length;
  const groups = new Map<string, number>();
  for (const [index, part] of job.parts.entries()) {
    const { material, priority = 0 } = part;
    const holes = part.fillHoles === false ? [] : part.holes;
    const box = boundsOf(part.outline);
    const step = (value: number): number => Math.round((value * scale) / 2) / scale;
    const origin: Point = [box.minX + step(lengthOf(box)), box.minY + step(heightOf(box))];
    const hull = convexHull(onGrid(part.outline, origin, scale));
    const area = areaWithHoles(part.outline, part.holes) * scale ** 2;
    const rings = (): Ring[] =>
      [wound(part.outline, 'ccw'), ...holes.map((hole) => wound(hole, 'cw'))].map((ring) =>
        onGrid(ring, origin, scale),
      );
    const rules = rulesOf(part, origin, scale, groups);
    const hasPlace = (shape: Orientation, stock: Stock): boolean =>
      [0, 1].every((axis) => firstAllowed(allowedAlong(rules, shape, stock, margin, axis)) < Infinity);
    const fits = (shape: Orientation): boolean =>
      stocks.some((stock) => stock.quantity > 0 && serves(stock, material) && hasPlace(shape, stock));
    const fitting = part.quantity > 0 ? orientationsOf(part, hull, fits) : [];
    const orientations = fitting.filter((each) => !part.faces || facesForward(each) === beginsForward(part));
    const mayReverse = part.faces === 'garment' && job.strip && orientations.length > 0;
    addType(
      problem,
      {
        obstacle: false,
        rings,
        hull,
        origin,
        area,
        turnsFreely: part.rotations === 'any' && !part.onFold,
        spacing: (spacingOf(job, part) + 2 * (job.allowance ?? 0)) * scale,
        ...rules,
        material,
        rank: priorities.indexOf(priority),
      },
      orientations,
      mayReverse ? fitting.filter((each) => !orientations.includes(each)) : [],
    );
    if (orientations.length === 0) continue;
    for (let copy = 0; copy < part.quantity; copy++) problem.pieces.push(index);
    problem.pieceArea += part.quantity * area;
  }
}

function addObstacles(problem: Problem, sheet: Sheet, stock: Stock): void {
  const toGrid = (ring: Ring): Ring => onGrid(wound(ring, 'ccw'), stock.origin, problem.scale);
  const outline = toGrid(sheetOutline(sheet));
  const lacking = sheet.outline ? polygonsOf(subtract([cornersOf(boundsOf(outline))], [outline])) : [];
  for (const rings of [...lacking, ...(sheet.defects ?? []).map((defect) => [toGrid(defect)])]) {
    const hull = convexHull(rings[0]);
    const area = areaWithHoles(rings[0], rings.slice(1));
    const type = {
      obstacle: true,
      rings: () => rings,
      hull,
      origin: stock.origin,
      area,
      turnsFreely: false,
      rank: 0,
      spacing: problem.spacing,
    };
    stock.obstacles.push(...addType(problem, type, [{ rotation: 0, mirrored: false, box: boundsOf(hull) }]));
  }
}

/** Depends on the job alone, so every thread and process that prepares a job gets the same numbering. */
export function prepareProblem(job: Job): Problem {
  requireStock(job);
  const sheets = job.sheets ?? [];
  const narrowest = job.strip?.width ?? Math.min(...sheets.map((sheet) => heightOf(boundsOf(sheetOutline(sheet)))));
  const scale = 10 ** Math.ceil(Math.log10(LEAST_STEPS / narrowest));
  const stocks = sheets.map((sheet) => stockOf(sheet, scale));
  if (job.strip) {
    const width = job.strip.width * scale;
    const strip = {
      id: STRIP,
      length: Infinity,
      width,
      origin: [0, 0] as Point,
      quantity: 1,
      area: Infinity,
      cost: 0,
      obstacles: [],
      ...BARE,
    };
    const { material: only } = job.strip;
    for (const material of new Set(job.parts.map((part) => only ?? part.material))) {
      const { repeat, folds = 0 } = fabricOf(job.strip, material);
      stocks.push({ ...strip, material, repeat: repeatOf(repeat, [0, 0], scale), folds });
    }
  }
  // An allowance keeps pieces further from each other and from every edge.
  const { allowance = 0 } = job;
  const spacing = (widestSpacing(job) + 2 * allowance) * scale;
  const margin = (Math.min(job.margin, ...Object.values(job.margins ?? {})) + allowance) * scale;
  const problem: Problem = {
    job,
    scale,
    spacing,
    margin,
    types: [],
    shapes: [],
    stocks,
    pieces: [],
    pieceArea: 0,
    ranks: 1,
  };
  addParts(problem);
  for (const [index, sheet] of sheets.entries()) addObstacles(problem, sheet, stocks[index]);
  return problem;
}

/** Sheets are searched side by side along x, this far apart, so that no outline reaches the next. */
export function sheetGap(problem: Problem): number {
  const { types, shapes, spacing, margin } = problem;
  const largest = typesInPlay(problem)
    .flatMap((type) => types[type].shapes)
    .reduce((most, shape) => Math.max(most, lengthOf(shapes[shape].box), heightOf(shapes[shape].box)), 0);
  return Math.ceil(largest + 4 * (spacing + margin));
}

/** Stock numbers, the best value for its area first, and among equals the largest. */
export function stocksByValue({ stocks }: Problem): number[] {
  const price = (stock: Stock): number => +(stock.cost / stock.area).toPrecision(9);
  return [...stocks.keys()].sort((a, b) => price(stocks[a]) - price(stocks[b]) || stocks[b].area - stocks[a].area);
}

/** The most sheets, obstacles and fixed pieces that a layout can hold. */
export function mostFixtures({ stocks, pieces }: Problem): number {
  const each = stocks.map(({ obstacles, fixed, trailing }) => 1 + obstacles.length + fixed.length + trailing.length);
  const inStore = stocks.reduce((sum, { quantity }, i) => sum + Math.min(quantity, pieces.length) * each[i], 0);
  // A sheet that something already lies on is open even if no piece goes there.
  const begun = stocks.reduce((sum, { from, fixed }, i) => sum + (from + fixed.length > 0 ? each[i] : 0), 0);
  return Math.min(inStore, begun + pieces.length * Math.max(...each));
}

/** How many times their own area the pieces' hulls have. */
export const slendernessOf = ({ types, pieces, pieceArea }: Problem): number =>
  pieces.reduce((sum, type) => sum + signedArea(types[type].hull), 0) / pieceArea;
