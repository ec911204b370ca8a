// The changes that a hand can make to a layout. Each gives new sheets, and leaves the old ones for undo.

import { remembered } from '../../../src/basics/remembered.js';
import { normalAngle } from '../../../src/geometry/pose.js';
import { areaWithHoles, type Point } from '../../../src/geometry/ring.js';
import { beginsForward, facesForward, reversedCounts, turningToFace } from '../../../src/job/directions.js';
import { edgeMargins } from '../../../src/job/edges.js';
import type { Job, Part } from '../../../src/job/job.js';
import { patternsOf } from '../../../src/job/patterns.js';
import type { Placement, Result, UsedSheet } from '../../../src/job/result.js';
import { groundOf, sameAngle } from '../../../src/job/sheet-check.js';
import { STRIP } from '../../../src/job/stock.js';
import { type HandPlacement, partOf, shifted, solidMaker, Table } from './clashes.js';

export interface Board {
  sheets: UsedSheet[];
  /** The one that is shown. */
  sheet: number;
  /** The index of the piece that is held there. */
  held?: number;
}

export interface HandWork {
  pins: number;
  moved: number;
  off: number;
}

const TAKEN_OFF = 'taken off by hand';
/** Of a part that may lie at any angle. */
const TURN_DEGREES = 15;

export const areaOf = remembered((part: Part) => areaWithHoles(part.outline, part.holes));
const byHand = (placement: Placement): HandPlacement => ({ ...placement, moved: true });
export const materialOn = (job: Job, { placements }: UsedSheet): string | undefined =>
  partOf(job, placements[0]).material;

/** A strip ends at its last piece. A sheet's listed cuts and its number no longer hold. */
export function holding(job: Job, { cuts, pattern, ...used }: UsedSheet, placements: Placement[]): UsedSheet {
  if (!job.strip) return { ...used, placements };
  const solid = solidMaker(job);
  const end = placements.reduce((most, placement) => Math.max(most, solid(placement).placed.box[2]), 0);
  return { ...used, placements, length: end + edgeMargins(job)[2], width: job.strip.width };
}

/** With the numbers that the page shows. */
export function numbered(sheets: UsedSheet[]): UsedSheet[] {
  const numbers = new Map(
    patternsOf({ sheets }).flatMap(({ number, sheets: alike }) => alike.map((index) => [index, number])),
  );
  return sheets.map((used, index) => ({ ...used, pattern: numbers.get(index) }));
}

/** The whole result of these sheets. What they lack of the job is unplaced. */
export function resultOf(job: Job, sheets: UsedSheet[], base?: Result): Result {
  const left = new Map(job.parts.map(({ id, quantity }) => [id, quantity]));
  let [partArea, stockArea, length] = [0, 0, 0];
  for (const used of sheets) {
    stockArea += groundOf(job, used)?.area ?? 0;
    length += used.length;
    for (const placement of used.placements) {
      partArea += areaOf(partOf(job, placement));
      left.set(placement.part, (left.get(placement.part) ?? 0) - 1);
    }
  }
  const before = new Map(base?.unplaced.map((entry) => [entry.part, entry]));
  const unplaced = [...left]
    .filter(([, quantity]) => quantity > 0)
    .map(([part, quantity]) => ({ part, quantity, reason: before.get(part)?.reason ?? TAKEN_OFF }));
  const density = stockArea > 0 ? partArea / stockArea : 0;
  // The bound is that of the pieces which were placed then.
  const isSameWork =
    unplaced.length === before.size && unplaced.every(({ part, quantity }) => before.get(part)?.quantity === quantity);
  const bound = isSameWork ? base?.bound : undefined;
  return { format: 'islenest-result/1', history: [], ...base, density, length, sheets, unplaced, bound };
}

/** Changes the shown sheet, and those that are cut like it. */
function onPattern(job: Job, board: Board, placements: Placement[]): Board {
  const { sheets, sheet } = board;
  const alike = new Set(
    sheets.length > 1 ? patternsOf(board).find((pattern) => pattern.sheets.includes(sheet))?.sheets : [0],
  );
  const changed = holding(job, sheets[sheet], placements);
  return { ...board, sheets: sheets.map((used, i) => (alike.has(i) ? changed : used)) };
}

export function withHeldAt(job: Job, board: Board, placement: Placement): Board {
  return onPattern(job, board, board.sheets[board.sheet].placements.with(board.held ?? 0, byHand(placement)));
}

/** The held piece, or without one all of the sheet's. */
export function withPin(job: Job, board: Board, pinned: boolean): Board {
  const { placements } = board.sheets[board.sheet];
  const pin = (each: Placement, i: number) =>
    (board.held ?? i) === i ? { ...each, pinned: pinned || undefined } : each;
  return onPattern(job, board, placements.map(pin));
}

/** Turned or flipped about the middle of its box. */
export function reposed(job: Job, placement: Placement, pose: Partial<Placement>): Placement {
  const middle = (of: Placement): Point => {
    const { box } = solidMaker(job)(of).placed;
    return [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
  };
  const changed = { ...placement, ...pose };
  const [[x, y], [toX, toY]] = [middle(changed), middle(placement)];
  return shifted(changed, [toX - x, toY - y]);
}

/** The next angle that its part allows, counter-clockwise for a `sense` of 1; nothing if there is no other. */
export function nextAngle({ rotations, faces }: Part, angle: number, sense: 1 | -1): number | undefined {
  if (rotations === 'any') return normalAngle((Math.round(angle / TURN_DEGREES) + sense) * TURN_DEGREES);
  const away = (other: number): number => normalAngle(sense * (other - angle));
  const keepsWay = (other: number): boolean => !faces || Math.abs(away(other) - 180) > 90;
  return rotations.filter((other) => !sameAngle(other, angle) && keepsWay(other)).sort((a, b) => away(a) - away(b))[0];
}

/** Its other hand, still facing the same way if it must; nothing if it may not lie so. */
export function flipped(part: Part, { rotation, mirrored }: Placement): Partial<Placement> | undefined {
  if (!part.mirror) return undefined;
  if (!part.faces || part.rotations === 'any') return { mirrored: !mirrored };
  const opposite = part.rotations.find((angle) => sameAngle(angle, rotation + 180));
  return opposite === undefined ? undefined : { rotation: opposite, mirrored: !mirrored };
}

/** How one more copy of a part lies at first: the way of a garment that lacks it. */
function firstTurning(job: Job, sheets: UsedSheet[], part: Part): Pick<Placement, 'rotation' | 'mirrored'> {
  const plain = { rotation: part.rotations === 'any' ? 0 : part.rotations[0], mirrored: false };
  if (!part.faces) return plain;
  const first = beginsForward(part);
  const reversed = sheets
    .flatMap(({ placements }) => placements)
    .filter((each) => each.part === part.id && facesForward(each) !== first);
  const isLacking = reversed.length < reversedCounts(job, { sheets })[job.parts.findIndex(({ id }) => id === part.id)];
  return turningToFace(part, first !== isLacking) ?? plain;
}

/** An empty sheet of each stock that is left for this part. */
export function freshSheets(job: Job, sheets: UsedSheet[], { material }: Part): UsedSheet[] {
  const serves = (stock: { material?: string }): boolean => !stock.material || stock.material === material;
  const empty = (stock: string): UsedSheet => ({ stock, length: 0, width: 0, material, placements: [] });
  if (job.strip) {
    const begun = sheets.some((used) => materialOn(job, used) === material);
    return begun || !serves(job.strip) ? [] : [{ ...empty(STRIP), width: job.strip.width }];
  }
  return (job.sheets ?? [])
    .filter(
      (stock) =>
        serves(stock) && sheets.filter((used) => used.stock === stock.id).length < (stock.quantity ?? Infinity),
    )
    .map(({ id }) => {
      const { length = 0, width = 0 } = groundOf(job, empty(id)) ?? {};
      return { ...empty(id), length, width };
    });
}

function withoutEmpty(board: Board): Board {
  const sheets = board.sheets.filter(({ placements }) => placements.length > 0);
  const sheet = sheets.indexOf(board.sheets[board.sheet]);
  return { ...board, sheets, sheet: sheet >= 0 ? sheet : Math.max(Math.min(board.sheet, sheets.length - 1), 0) };
}

function lifted(job: Job, { sheets, sheet, held = 0 }: Board): UsedSheet[] {
  return sheets.with(sheet, holding(job, sheets[sheet], sheets[sheet].placements.toSpliced(held, 1)));
}

/** Of this one sheet only. */
export const withoutHeld = (job: Job, board: Board): Board =>
  withoutEmpty({ sheets: lifted(job, board), sheet: board.sheet });

/** Adds a piece to one sheet, by its index, or to a fresh one: in a free place if there is one. */
function withPiece(job: Job, sheets: UsedSheet[], placement: Placement, onto: number | UsedSheet): Board {
  const [all, sheet] = typeof onto === 'number' ? [sheets, onto] : [[...sheets, onto], sheets.length];
  const table = new Table(job, all[sheet]);
  const { placements } = all[sheet];
  const added = byHand(table.freeSpot(placement) ?? table.inside(placement));
  return withoutEmpty({
    sheets: all.with(sheet, holding(job, all[sheet], [...placements, added])),
    sheet,
    held: placements.length,
  });
}

export function withHeldOn(job: Job, board: Board, onto: number | UsedSheet): Board {
  return withPiece(job, lifted(job, board), board.sheets[board.sheet].placements[board.held ?? 0], onto);
}

/** Puts an unplaced piece on the shown sheet, or else on another of its material; nothing if there is no stock. */
export function withUnplaced(job: Job, { sheets, sheet }: Board, part: Part): Board | undefined {
  const suits = (used?: UsedSheet): boolean => used !== undefined && materialOn(job, used) === part.material;
  const index = suits(sheets[sheet]) ? sheet : sheets.findLastIndex(suits);
  const onto = index >= 0 ? index : freshSheets(job, sheets, part)[0];
  return onto === undefined
    ? undefined
    : withPiece(job, sheets, { part: part.id, x: 0, y: 0, ...firstTurning(job, sheets, part) }, onto);
}

/** What a search would undo: the pieces that were moved and are not pinned, and those that were taken off. */
export function workOf({ sheets = [], unplaced = [] }: Partial<Result> = {}): HandWork {
  const placements: HandPlacement[] = sheets.flatMap((used) => used.placements);
  const off = unplaced.filter(({ reason }) => reason === TAKEN_OFF).reduce((sum, { quantity }) => sum + quantity, 0);
  return {
    pins: placements.filter(({ pinned }) => pinned).length,
    moved: placements.filter(({ moved, pinned }) => moved && !pinned).length,
    off,
  };
}

export const withPinned = (sheets: UsedSheet[], isPinned: (each: HandPlacement) => boolean | undefined): UsedSheet[] =>
  sheets.map((used) => ({
    ...used,
    placements: used.placements.map((each) => ({ ...each, pinned: isPinned(each) || undefined })),
  }));

/** The server's copy of an edit has a saw's cuts, but not the marks of the pieces that were moved. */
export const withCutsOf = (served: Result, edited: Result): Result => ({
  ...served,
  sheets: served.sheets.map((used, i) => ({ ...used, placements: edited.sheets[i]?.placements ?? used.placements })),
});
