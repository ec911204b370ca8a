// The outline and area of a sheet, however the job states it.
import { subtract } from '../geometry/clip.js';
import { boundsOf, cornersOf, heightOf, lengthOf, type Ring, signedArea, wound } from '../geometry/ring.js';
import { InputError } from './errors.js';
import type { Job, Sheet } from './job.js';
import type { UsedSheet } from './result.js';

/** The `stock` of a strip in a result. */
export const STRIP = 'strip';

export function sheetOutline({ outline, length = 0, width = 0 }: Omit<Sheet, 'id'>): Ring {
  return outline ?? cornersOf({ minX: 0, minY: 0, maxX: length, maxY: width });
}

/** The outline of a used sheet, then its defects. */
export function stockOf(job: Job, { stock, length, width }: UsedSheet): Ring[] {
  const sheet = job.sheets?.find(({ id }) => id === stock);
  return [sheetOutline(sheet ?? { length, width }), ...(sheet?.defects ?? [])];
}

/** The sheet's area less its defects, which may overlap each other and the edge. */
export function usableArea(sheet: Omit<Sheet, 'id'>): number {
  const outline = sheetOutline(sheet);
  if (!sheet.defects?.length) return Math.abs(signedArea(outline));
  const box = boundsOf(outline.concat(sheet.defects.flat()));
  const scale = 1e9 / Math.max(lengthOf(box), heightOf(box));
  const scaled = (ring: Ring): Ring =>
    wound(ring, 'ccw').map(([x, y]) => [(x - box.minX) * scale, (y - box.minY) * scale]);
  return (
    subtract([scaled(outline)], sheet.defects.map(scaled)).reduce((sum, ring) => sum + signedArea(ring), 0) / scale ** 2
  );
}

export function requireStock(job: Job): void {
  if (!job.strip && !job.sheets) {
    throw new InputError('the job has no stock: give it a "strip" or "sheets", or pass --width or --sheet');
  }
}
