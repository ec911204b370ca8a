// Lengths and stock in another unit. A unit is given as the millimetres in one of it.
import type { Ring } from '../src/geometry/ring.js';
import type { Sheet } from '../src/job/job.js';

/** Rounded, so that 48 inches stay 48 on their way through millimetres. */
export const converted = (value: number, fromMm: number, toMm: number): number =>
  fromMm === toMm ? value : +((value * fromMm) / toMm).toPrecision(12);

export const scaledRing = (ring: Ring, fromMm: number, toMm: number): Ring =>
  ring.map(([x, y]) => [converted(x, fromMm, toMm), converted(y, fromMm, toMm)]);

export function scaledSheet(sheet: Sheet, fromMm: number, toMm: number): Sheet {
  const [length, width] = [sheet.length, sheet.width].map((side) => side && converted(side, fromMm, toMm));
  const outline = sheet.outline && scaledRing(sheet.outline, fromMm, toMm);
  return { ...sheet, length, width, outline, defects: sheet.defects?.map((ring) => scaledRing(ring, fromMm, toMm)) };
}
