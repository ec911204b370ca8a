// A match point as the user gives it, and back. It runs in a browser too.
import { boundsOf, heightOf, lengthOf, type Point } from '../../geometry/ring.js';
import { InputError, quoted } from '../../job/errors.js';
import type { Match } from '../../job/fabric.js';
import type { Part } from '../../job/job.js';
import { isOtherHand } from '../drawings/garments/other-hand.js';
import { lengthIn, millimetresPer, splitSides } from '../text/lengths.js';

/** How far beside a piece's box a click may be, as a share of its side, to be taken for one on its edge. */
const BESIDE = 0.05;

function isFromTop(part: Part, isOfPiece: boolean): boolean {
  const { minY, maxY } = boundsOf(part.outline);
  return part.onFold ? -minY > maxY : isOfPiece && isOtherHand(part);
}

/** What `matchOfText` takes for this point of a piece, in shares so that it serves every size. Undefined off its box. */
export function textOfMatch([x, y]: Point, part: Part): string | undefined {
  const box = boundsOf(part.outline);
  const shares = [
    (x - box.minX) / lengthOf(box),
    (isFromTop(part, true) ? box.maxY - y : y - box.minY) / heightOf(box),
  ];
  if (shares.some((share) => share < -BESIDE || share > 1 + BESIDE)) return undefined;
  return shares.map((share) => `${+(100 * Math.min(Math.max(share, 0), 1)).toFixed(1)}%`).join('x');
}

/**
 * Of "centre", "none", or "120x50%": lengths or shares from the lower left corner of the piece's box. A point that is
 * given for a whole piece is mirrored on its other hand, and a half is measured from its fold.
 */
export function matchOfText(text: string, part: Part, isOfPiece: boolean, units?: string): Match | undefined {
  if (/^none$/i.test(text.trim())) return undefined;
  const box = boundsOf(part.outline);
  const sides = [lengthOf(box), heightOf(box)];
  const isCentre = /^cent(re|er)$/i.test(text.trim());
  const words = isCentre ? ['50%', part.onFold ? '0' : '50%'] : splitSides(text);
  const [x, y] = words.map((word, axis) =>
    /\d\s*%$/.test(word) ? (Number(word.slice(0, -1)) / 100) * sides[axis] : lengthIn(word, millimetresPer(units)),
  );
  if (words.length !== 2 || Number.isNaN(x + y))
    throw new InputError(`a match point must be "centre", "none" or such as 120x50%, not ${quoted(text)}`);
  if ([x, y].some((value, axis) => value < 0 || value > sides[axis] * (1 + 1e-9)))
    throw new InputError(`the match point ${quoted(text)} lies off part ${quoted(part.id)}`);
  return { at: [box.minX + x, isFromTop(part, isOfPiece) ? box.maxY - y : box.minY + y] };
}
