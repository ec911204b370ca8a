// How the mirrored piece of a pair is named and known. It runs in a browser too.
import type { Part } from '../../../job/job.js';

export const OTHER_HAND = ' mirrored';
export const isOtherHand = ({ id, garment }: Part): boolean =>
  Boolean(garment && id.replace(garment.piece, '').includes(OTHER_HAND));
