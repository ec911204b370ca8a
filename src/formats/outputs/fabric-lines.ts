// The stripes and the folds of a sheet, as every picture draws them and as words say them.
import { boundsOf, type Point } from '../../geometry/ring.js';
import { AXES, type Fabric, fabricOf } from '../../job/fabric.js';
import { foldsOf } from '../../job/fabric-check.js';
import type { Job } from '../../job/job.js';
import type { UsedSheet } from '../../job/result.js';
import { materialOn } from '../../job/sheet-check.js';
import { stockOf } from '../../job/stock.js';
import { ShownLengths } from '../text/lengths.js';

export const FABRIC_INK = { stripe: '#7a4fb5', fold: '#00897b', match: '#d81b60' };
/** More would be a blur. */
const MOST_STRIPES = 2000;

export interface FabricLines {
  stripes: Point[][];
  folds: Point[][];
}

/** What the spreader must know, in ASCII. Empty for open, plain fabric. */
export function fabricInWords(job: Job, { repeat, folds }: Fabric): string[] {
  const shown = new ShownLengths(job);
  const ways = (['along', 'across'] as const).flatMap((way, axis) => {
    const [period, first = 0] = [repeat?.[AXES[axis]], repeat?.origin?.[axis]];
    return period ? `repeat ${shown.withUnit(period)} ${way} from ${shown.withUnit(first)}` : [];
  });
  return [...(folds ? [folds === 1 ? 'folded' : 'tubular'] : []), ...ways];
}

export function fabricLinesOf(job: Job, used: UsedSheet): FabricLines {
  const material = materialOn(job, used);
  const { repeat } = job.sheets?.find(({ id }) => id === used.stock) ?? fabricOf(job.strip, material);
  const { minX, minY, maxX, maxY } = boundsOf(stockOf(job, used)[0]);
  const lineAt = (axis: number, at: number): Point[] =>
    axis === 0 ? [minY, maxY].map((y) => [at, y]) : [minX, maxX].map((x) => [x, at]);
  const stripes = AXES.flatMap((name, axis) => {
    const [period, origin] = [repeat?.[name], repeat?.origin?.[axis] ?? 0];
    if (!period) return [];
    const first = Math.ceil(([minX, minY][axis] - origin) / period);
    const count = Math.floor(([maxX, maxY][axis] - origin) / period) - first + 1;
    const length = count > MOST_STRIPES ? 0 : count;
    return Array.from({ length }, (_, i) => lineAt(axis, origin + (first + i) * period));
  });
  return { stripes, folds: foldsOf(job, material).map((y) => lineAt(1, y)) };
}
