// Which way pieces may face on fabric, as their allowed angles.
import { InputError } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import type { DrawingOptions } from '../drawings/sketch.js';

export interface FacingOptions extends Pick<DrawingOptions, 'oneWay' | 'sameWay' | 'onWarning'> {
  /** How many degrees a piece may lie off its allowed angles. */
  tilt?: number;
}

const MOST_TILT = 20;
/** Shares of the tilt. Each further angle slows the search. */
const TILTS = [0, -0.5, 0.5, -1, 1];

export function checkFacing({ tilt = 0 }: FacingOptions): void {
  if (!(tilt >= 0 && tilt <= MOST_TILT))
    throw new InputError(`the tilt must be from 0 to ${MOST_TILT} degrees, not ${tilt}`);
}

export function withFacing(parts: Part[], { oneWay, sameWay, tilt, onWarning }: FacingOptions): Part[] {
  if ((oneWay || sameWay) && parts.some(({ mirror }) => mirror))
    onWarning?.('no piece is mirrored, since it would then face the other way');
  if (sameWay && !oneWay && parts.some(({ rotations }) => rotations.length > 1)) {
    onWarning?.(
      '--same-way holds only for a garment DXF at its own angles: other pieces may still turn (--one-way stops that)',
    );
  }
  return parts.map((part) => {
    let { rotations } = part;
    if (oneWay) rotations = rotations === 'any' || rotations.includes(0) ? [0] : [rotations[0]];
    if (tilt && rotations !== 'any') {
      const angles = rotations;
      rotations = [...new Set(TILTS.flatMap((share) => angles.map((angle) => +(angle + share * tilt).toFixed(9))))];
    }
    return { ...part, rotations, mirror: part.mirror && !oneWay && !sameWay };
  });
}
