// What the fabric asks of its pieces: which way they may face, as their allowed angles, and room to shrink.
import { groupedBy } from '../../basics/grouped.js';
import { type Matrix, mapped, scaling } from '../../geometry/curves.js';
import type { Ring } from '../../geometry/ring.js';
import { directionClash } from '../../job/directions.js';
import { InputError, quoted } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import { type GarmentOptions, SPREADS } from '../drawings/garments/piece.js';
import { MOST_TILT, tilted } from '../drawings/garments/quantities.js';
import { mappedDrawing } from '../drawings/sketch.js';
import { type FabricStockOptions, givenFabric } from './fabric-stock.js';

/** In per cent of the cut length. */
export interface Shrinkage {
  along: number;
  across: number;
  /** When absent, it holds for every fabric that has none of its own. */
  material?: string;
}

export interface FacingOptions
  extends Pick<GarmentOptions, 'oneWay' | 'sameWay' | 'sizes' | 'tilt' | 'spread' | 'onWarning'>,
    Pick<FabricStockOptions, 'folds' | 'fabrics'> {
  /** Pieces are cut so much larger that they shrink to their drawn size. */
  shrinkage?: Shrinkage[];
}

/** Below 0 a fabric grows. */
const [LEAST_SHRINKAGE, MOST_SHRINKAGE] = [-20, 50];

/** Of "3x1.5", "3" for both ways, or "Rib=5x2". A comma could be a decimal one, so it parts nothing. */
export function parseShrinkage(text: string): Shrinkage | undefined {
  const [, material, along, across = along] =
    /^(?:(.+)=)?\s*(-?\d*\.?\d+)\s*%?\s*(?:[x×]\s*(-?\d*\.?\d+)\s*%?)?\s*$/i.exec(text) ?? [];
  return along ? { along: Number(along), across: Number(across), ...(material && { material }) } : undefined;
}

export function checkFacing({ tilt = 0, spread, folds: usual, fabrics = {}, shrinkage = [] }: FacingOptions): void {
  for (const { folds = 0 } of [{ folds: usual }, ...Object.values(fabrics)])
    if (![0, 1, 2].includes(folds)) throw new InputError(`a fabric has 0, 1 or 2 folds, not ${folds}`);
  if (!(tilt >= 0 && tilt <= MOST_TILT))
    throw new InputError(`the tilt must be from 0 to ${MOST_TILT} degrees, not ${tilt}`);
  if (spread && !SPREADS.includes(spread))
    throw new InputError(`the spread must be ${SPREADS.join(' or ')}, not ${quoted(String(spread))}`);
  for (const share of shrinkage.flatMap(({ along, across }) => [along, across])) {
    if (share >= LEAST_SHRINKAGE && share <= MOST_SHRINKAGE) continue;
    throw new InputError(`the shrinkage must be from ${LEAST_SHRINKAGE} to ${MOST_SHRINKAGE} per cent, not ${share}`);
  }
}

function stretched(part: Part, matrix: Matrix): Part {
  const ringOf = (ring: Ring): Ring => ring.map((point) => mapped(matrix, point));
  const drawing = part.drawing && { ...part.drawing, ...mappedDrawing(matrix, part.drawing) };
  const match = part.match && { ...part.match, at: mapped(matrix, part.match.at) };
  const rings = { outline: ringOf(part.outline), holes: part.holes.map(ringOf) };
  return { ...part, ...rings, ...(drawing && { drawing }), ...(match && { match }) };
}

/** Whether the part's own x or y runs along the roll at all of its angles. */
function axisAlongRoll({ id, rotations }: Part): number {
  const keepsTo = (axis: number): boolean =>
    rotations !== 'any' && rotations.every((angle) => Math.abs(Math.sin(((angle - 90 * axis) * Math.PI) / 180)) < 0.35);
  const axis = [0, 1].find(keepsTo);
  if (axis !== undefined) return axis;
  throw new InputError(
    `part ${quoted(id)} may lie along or across the roll, which shrink differently: give --rotations 0,180`,
  );
}

/** A name that is no whole material's may be part of several, as "Rib" is of "Navy Rib". The longest name counts. */
function withShrinkage(parts: Part[], shrinkage: Shrinkage[]): Part[] {
  const words = (name = ''): string => ` ${name.trim().toLowerCase()} `;
  const whole = new Set(parts.map(({ material }) => words(material)));
  const holds = ({ material }: Shrinkage, part: Part): boolean =>
    !material ||
    (whole.has(words(material))
      ? words(part.material) === words(material)
      : words(part.material).includes(words(material)));
  const unused = shrinkage.find((each) => !parts.some((part) => holds(each, part)));
  if (unused?.material)
    throw new InputError(`a shrinkage is given for ${quoted(unused.material)}, but no part is of it`);
  const byName = shrinkage.toSorted((a, b) => (a.material?.length ?? 0) - (b.material?.length ?? 0));
  return parts.map((part) => {
    const { along = 0, across = 0 } = byName.findLast((each) => holds(each, part)) ?? {};
    if (along === 0 && across === 0) return part;
    const [x, y] = along === across || axisAlongRoll(part) === 0 ? [along, across] : [across, along];
    return stretched(part, scaling(100 / (100 - x), 100 / (100 - y)));
  });
}

/** Angles that were given in place of a garment's own may leave it no way to face. */
function withoutClash(part: Part): Part {
  const { faces: _, ...free } = part;
  return directionClash(part) ? free : part;
}

/** Colours are materials too, but each of those has all the pieces. */
function spansFabrics(parts: Part[]): boolean {
  const cut = parts.filter(({ faces, quantity }) => faces && quantity > 0);
  const countPieces = (some: Part[]): number => new Set(some.map(({ garment }) => garment?.piece)).size;
  return [...groupedBy(cut, ({ material }) => material).values()].some((own) => countPieces(own) < countPieces(cut));
}

export function withFacing(given: Part[], options: FacingOptions): Part[] {
  const { oneWay, sameWay, tilt, spread, shrinkage = [], onWarning } = options;
  const parts = given.map(withoutClash);
  const isFolded = ({ material }: Part): boolean => Boolean(givenFabric(options, material).folds);
  const isFaceUp = (part: Part): boolean => spread !== 'face-to-face' && !isFolded(part);
  const losesMirror = (part: Part): boolean => Boolean(oneWay || sameWay) && (isFaceUp(part) || !part.faces);
  if (parts.some((part) => part.mirror && losesMirror(part)))
    onWarning?.('no piece is mirrored, since it would then face the other way');
  if (sameWay && !oneWay && parts.some(({ rotations, faces }) => !faces && rotations.length > 1)) {
    onWarning?.(
      '--same-way holds only for a garment DXF at its own angles: other pieces may still turn (--one-way stops that)',
    );
  }
  if (sameWay && !oneWay && spansFabrics(parts))
    onWarning?.(
      "each fabric's marker chooses its own way for a garment: use --one-way where the naps of two fabrics must agree",
    );
  if (spread === 'face-to-face' && parts.some(({ garment, quantity }) => !garment && quantity > 0))
    onWarning?.('--spread holds only for a garment DXF: other pieces keep their quantities');
  if (parts.some((part) => !part.garment && !part.onFold && part.quantity > 0 && isFolded(part)))
    onWarning?.('folded fabric gives each piece twice, and only those of a garment DXF are counted so');
  if (Object.keys(options.sizes ?? {}).length > 0 && !parts.some(({ garment }) => garment))
    onWarning?.('--sizes does not apply, as no drawing is of a garment with sizes');
  const faced = parts.map((part): Part => {
    const { rotations } = part;
    const mirror = part.mirror && !losesMirror(part);
    if (!oneWay) return { ...part, mirror };
    if (mirror) return { ...part, faces: 'forward' };
    const { faces: _, ...free } = part;
    return { ...free, mirror, rotations: rotations === 'any' || rotations.includes(0) ? [0] : [rotations[0]] };
  });
  return withShrinkage(faced, shrinkage).map((part) =>
    tilt && !part.onFold && part.rotations !== 'any' ? { ...part, rotations: tilted(part.rotations, tilt) } : part,
  );
}
