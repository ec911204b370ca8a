// How many garments of each size a marker holds, and which way each of them faces when the search begins.
import { InputError, printable, quoted } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import type { DrawingOptions } from '../sketch.js';
import { foldedSize, type GarmentOptions } from './piece.js';
import type { Sizes } from './sizes.js';

export interface Garments {
  count: number;
  /** Those of them that begin end for end, where each garment keeps to one way. */
  turned: number;
}

const named = (sizes: string[]): string => sizes.map(printable).join(', ');

function entriesOf(found: string[], sizes: DrawingOptions['sizes'] = []): [string, number | undefined][] {
  if (!Array.isArray(sizes)) return Object.entries(sizes);
  return sizes.map((entry) => {
    const isName = found.some((size) => foldedSize(size) === foldedSize(entry));
    const [, size = entry, count] = (!isName && /^(.*)[:=]([^:=]*)$/.exec(entry)) || [];
    return [size, count === undefined ? undefined : /^\s*\d+\s*$/.test(count) ? Number(count) : Number.NaN];
  });
}

/** A table that only lies beside the drawing adds no garments unasked. */
function usualCounts({ all, drawn, table }: Sizes, { onWarning }: DrawingOptions): Map<string, number> {
  const read = table?.isBeside ? drawn : all;
  if (read.length < all.length) {
    const rules = `${printable(table?.file ?? '')} grades it to ${named(all)}`;
    onWarning?.(`it is read as drawn, in ${named(read)}, and ${rules} (--sizes chooses)`);
  } else if (all.length > 1) onWarning?.(`it has the sizes ${named(all)}, and all are read (--sizes chooses)`);
  return new Map((read.length > 0 ? read : ['']).map((size) => [size, 1]));
}

function askedCounts(entries: [string, number?][], sizes: Sizes, { onWarning }: DrawingOptions): Map<string, number> {
  const { all, hint } = sizes;
  const counts = new Map<string, number>();
  for (const [asked, count = 1] of entries) {
    if (!(Number.isInteger(count) && count >= 0 && count <= LIMITS.pieces)) {
      throw new InputError(`the size ${quoted(asked)} needs a whole number of garments, as in S:1,L:3`);
    }
    const size = (all.length > 0 ? all : [...counts.keys(), asked]).find(
      (each) => foldedSize(each) === foldedSize(asked),
    );
    if (size === undefined && count > 0)
      throw new InputError(`it has no size ${quoted(asked)}, only ${named(all)}${hint}`);
    if (size !== undefined && count > 0) counts.set(size, (counts.get(size) ?? 0) + count);
  }
  if (counts.size === 0) throw new InputError('the sizes add up to no garment');
  if (all.length > 0) return counts;
  if (counts.size > 1) throw new InputError(`it has one size, which it does not name${hint}`);
  onWarning?.('it names no size, so each garment is the one that it draws');
  return counts;
}

/** By each size as the file spells it, or by '' if it names none. Sizes that are not wanted are absent. */
export function ratioOf(sizes: Sizes, options: GarmentOptions): Map<string, Garments> {
  const entries = entriesOf(sizes.all, options.sizes);
  const counts = entries.length > 0 ? askedCounts(entries, sizes, options) : usualCounts(sizes, options);
  const ratio = new Map<string, Garments>();
  // Where two layers are cut at once, two garments share their symmetric pieces, and so their way.
  const step = options.spread === 'face-to-face' || options.folds || options.foldsOf ? 2 : 1;
  let before = 0;
  for (const [size, count] of counts) {
    // Garments take turns, since pieces that face each other nest best.
    const after = before + Math.ceil(count / step);
    const turned = Math.min(count, step * ((after >> 1) - (before >> 1)));
    ratio.set(size, { count, turned: options.sameWay ? turned : 0 });
    before = after;
  }
  return ratio;
}
