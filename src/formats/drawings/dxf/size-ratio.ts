// How many garments of each size a marker holds, and which way each of them faces.
import { InputError, printable, quoted } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import type { DrawingOptions } from '../sketch.js';

export interface Garments {
  count: number;
  /** Those of them that lie end for end, where each garment keeps to one way. */
  turned: number;
}

const fold = (size: string): string => size.trim().toLowerCase();

function entriesOf(found: string[], sizes: DrawingOptions['sizes'] = []): [string, number | undefined][] {
  if (!Array.isArray(sizes)) return Object.entries(sizes);
  return sizes.map((entry) => {
    const isName = found.some((size) => fold(size) === fold(entry));
    const [, size = entry, count] = (!isName && /^(.*)[:=]([^:=]*)$/.exec(entry)) || [];
    return [size, count === undefined ? undefined : /^\s*\d+\s*$/.test(count) ? Number(count) : Number.NaN];
  });
}

/** By each size as the file spells it, and by '' for the pieces that name no size. Sizes that are not wanted are absent. */
export function ratioOf(found: string[], { sizes, sameWay, onWarning }: DrawingOptions): Map<string, Garments> {
  const entries = entriesOf(found, sizes);
  const counts = new Map(entries.length > 0 ? [] : found.map((size) => [fold(size), 1]));
  for (const [size, count = 1] of entries) {
    if (!(Number.isInteger(count) && count >= 0 && count <= LIMITS.pieces)) {
      throw new InputError(`the size ${quoted(size)} needs a whole number of garments, as in S:1,L:3`);
    }
    if (found.length > 0 && !found.some((other) => fold(other) === fold(size))) {
      throw new InputError(`it has no size ${quoted(size)}, only ${found.map(printable).join(', ')}`);
    }
    counts.set(fold(size), (counts.get(fold(size)) ?? 0) + count);
  }
  if (found.length > 1 && entries.length === 0) {
    onWarning?.(`it has the sizes ${found.map(printable).join(', ')}, and all are read (--sizes chooses)`);
  }
  if (found.length === 0 && entries.length > 0)
    onWarning?.('it names no sizes, so each garment is the one that it draws');
  const ratio = new Map<string, Garments>();
  let total = 0;
  // Garments take turns, since pieces that face each other nest best.
  const next = (before: number, count: number): Garments => ({
    count,
    turned: sameWay ? ((before + count) >> 1) - (before >> 1) : 0,
  });
  for (const [size, count] of counts) {
    for (const spelling of found.filter((other) => fold(other) === size && count > 0))
      ratio.set(spelling, next(total, count));
    total += count;
  }
  if (entries.length > 0 && total === 0) throw new InputError('the sizes add up to no garment');
  return ratio.set('', next(0, Math.max(total, 1)));
}
