// The least stock that any layout of a result's pieces could take, by their area. No search can beat it, and on
// irregular parts none comes near.
import { turned } from '../geometry/pose.js';
import { areaWithHoles, boundsOf, heightOf, lengthOf } from '../geometry/ring.js';
import { fabricOf } from './fabric.js';
import type { Job, Part, Sheet } from './job.js';
import type { Bound, Result } from './result.js';
import { sheetOutline, usableArea } from './stock.js';

/** Hides the arithmetic's noise, which would round an exact fit up to one sheet more. */
const NOISE = 1 - 1e-6;

/** Each piece has half the spacing round it to itself. No shape grows less by that than a disc does (Brunn and Minkowski). */
const roomOf = ({ spacing }: Job, { outline, holes }: Part): number =>
  (Math.sqrt(areaWithHoles(outline, holes)) + (Math.sqrt(Math.PI) * spacing) / 2) ** 2;

function shortestLength({ outline, rotations, mirror }: Part): number {
  if (rotations === 'any') return 0;
  const lengths = (mirror ? [false, true] : [false]).flatMap((mirrored) =>
    rotations.map((angle) => lengthOf(boundsOf(turned(outline, angle, mirrored)))),
  );
  return Math.min(...lengths);
}

/** What the pieces and their spacing can cover of a sheet. A remnant counts as its box where that is simpler. */
function capacityOf({ spacing, margin }: Job, sheet: Sheet): number {
  const box = boundsOf(sheetOutline(sheet));
  const inBox = Math.max(lengthOf(box) + spacing - 2 * margin, 0) * Math.max(heightOf(box) + spacing - 2 * margin, 0);
  return spacing <= 2 * margin ? Math.min(inBox, usableArea(sheet)) : inBox;
}

/** Covers `room` with the sheets that give most for their price, the last of them in part. */
function cheapest(job: Job, sheets: Sheet[], room: number, priceOf: (sheet: Sheet) => number): number {
  const offers = sheets
    .map((sheet) => ({ price: priceOf(sheet), capacity: capacityOf(job, sheet), quantity: sheet.quantity ?? Infinity }))
    .filter(({ capacity }) => capacity > 0)
    .sort((a, b) => a.price / a.capacity - b.price / b.capacity);
  let [left, total] = [room * NOISE, 0];
  for (const { price, capacity, quantity } of offers) {
    const count = Math.min(left / capacity, quantity);
    [left, total] = [Math.max(left - count * capacity, 0), total + count * price];
  }
  // Where all cost the same, only whole sheets are to be had.
  const [{ price } = { price: 0 }] = offers;
  return price > 0 && offers.every((offer) => offer.price === price)
    ? Math.ceil((total / price) * NOISE) * price
    : total;
}

export function lowerBound(job: Job, { unplaced }: Result): Bound {
  const { strip, sheets = [], spacing, margin } = job;
  const missing = new Map(unplaced.map(({ part, quantity }) => [part, quantity]));
  const materials = new Map<string | undefined, { room: number; longest: number }>();
  for (const part of job.parts) {
    const count = part.quantity - (missing.get(part.id) ?? 0);
    const { room = 0, longest = 0 } = materials.get(part.material) ?? {};
    if (count > 0)
      materials.set(part.material, {
        room: room + count * roomOf(job, part),
        longest: strip ? Math.max(longest, shortestLength(part)) : 0,
      });
  }
  const sum = (least: (need: { room: number; longest: number }, serving: Sheet[], name?: string) => number): number => {
    const each = [...materials].map(([name, need]) =>
      least(
        need,
        sheets.filter(({ material = name }) => material === name),
        name,
      ),
    );
    return +each.reduce((total, value) => total + value, 0).toPrecision(7);
  };
  if (strip)
    return {
      length: sum(
        ({ room, longest }, _, name) =>
          NOISE *
          (Math.max(
            room / (strip.width + spacing - (2 - (fabricOf(strip, name).folds ?? 0)) * margin) - spacing,
            longest,
          ) +
            2 * margin),
      ),
    };
  const isPriced = sheets.some(({ cost }) => cost !== undefined);
  return {
    sheets: sum(({ room }, serving) => cheapest(job, serving, room, () => 1)),
    ...(isPriced && { cost: sum(({ room }, serving) => cheapest(job, serving, room, ({ cost = 0 }) => cost)) }),
  };
}
