// A result's offcuts as stock for another job.

import { boundsOf, heightOf, lengthOf, type Ring, signedArea } from '../../geometry/ring.js';
import type { Repeat } from '../../job/fabric.js';
import type { Job, Sheet } from '../../job/job.js';
import { type Offcut, offcutsOf } from '../../job/offcuts.js';
import { patternsOf } from '../../job/patterns.js';
import type { Result } from '../../job/result.js';
import { groundOf } from '../../job/sheet-check.js';
import { idGiver } from '../jobs/ids.js';
import { leftOnRack } from '../jobs/rack.js';
import { STOCK_FORMAT, type StockFile } from '../jobs/stock-file.js';
import { formatJson } from '../text/json.js';
import { materialOf, offcutName } from './figures.js';
import type { RenderOptions } from './options.js';

const tidy = (value: number): number => +value.toFixed(9);

/** With the lower left corner of its box at the origin. */
function shapeOf({ outline, defects }: Offcut, repeat?: Repeat): Omit<Sheet, 'id'> {
  const box = boundsOf(outline);
  const moved = (ring: Ring): Ring => ring.map(([x, y]) => [tidy(x - box.minX), tidy(y - box.minY)]);
  const [length, width] = [lengthOf(box), heightOf(box)].map(tidy);
  const isRectangle = signedArea(outline) >= (1 - 1e-9) * length * width;
  return {
    ...(isRectangle ? { length, width } : { outline: moved(outline) }),
    ...(defects.length > 0 && { defects: defects.map(moved) }),
    ...(repeat && { repeat: { ...repeat, origin: moved([repeat.origin ?? [0, 0]])[0] } }),
  };
}

/** The ids begin with `stem`, so that the offcuts of several runs can go into one job. */
export function newOffcuts(job: Job, result: Result, options: RenderOptions, stem: string): Sheet[] {
  return patternsOf(result).flatMap((pattern) =>
    offcutsOf(job, pattern.sheet, options.minOffcut).map((offcut, i) => ({
      id: `${stem}-${offcutName(pattern, i)}`,
      quantity: pattern.sheets.length,
      material: materialOf(job, pattern.sheet),
      ...shapeOf(offcut, groundOf(job, pattern.sheet)?.repeat),
    })),
  );
}

/** What is left of the job's rack, and then the new offcuts. */
export function offcutsJson(job: Job, result: Result, options: RenderOptions, stem: string): string {
  const idFor = idGiver();
  for (const { id } of job.rack?.offcuts ?? []) idFor(id);
  const fresh = newOffcuts(job, result, options, stem).map((sheet) => ({ ...sheet, id: idFor(sheet.id) }));
  const sheets = [...leftOnRack(job, result), ...fresh];
  return formatJson({ format: STOCK_FORMAT, units: job.units, sheets, follows: job.rack?.follows } satisfies StockFile);
}
