// Where the fabric lets a piece lie that is moved by hand: a half on its fold, and a match point on its stripes.
import { posed } from '../../../src/geometry/pose.js';
import type { Point } from '../../../src/geometry/ring.js';
import { periodFor, type Repeat } from '../../../src/job/fabric.js';
import { foldsOf } from '../../../src/job/fabric-check.js';
import type { Job } from '../../../src/job/job.js';
import type { Piece } from '../../../src/job/sheet-check.js';

/** The least and the most that a piece may be shifted, along x and y. */
type Room = [number, number][];

const matchPointOf = ({ part, placement }: Piece): Point => posed([part.match?.at ?? [0, 0]], placement)[0];

/** The shortest shift that puts it there, within its `room` if that can be. The `others` of its group set its phase. */
export function shiftOntoPattern(
  job: Job,
  repeat: Repeat | undefined,
  piece: Piece,
  others: Piece[],
  room: Room,
): Point {
  const { part, placement, placed } = piece;
  const { match } = part;
  const along = (axis: number): number => {
    if (axis === 1 && part.onFold) {
      const isAbove = placed.box[3] - placement.y > placement.y - placed.box[1];
      return (foldsOf(job, part.material)[isAbove ? 0 : 1] ?? placement.y) - placement.y;
    }
    const period = periodFor(match, repeat, axis);
    const mate = others.find(({ part: { match: own } }) => own?.group === match?.group && periodFor(own, repeat, axis));
    const phase = match?.group === undefined ? (repeat?.origin?.[axis] ?? 0) : mate && matchPointOf(mate)[axis];
    if (period === 0 || phase === undefined) return 0;
    const away = phase - matchPointOf(piece)[axis];
    const nearest = away - period * Math.round(away / period);
    if (Math.abs(nearest) <= (repeat?.tolerance ?? 0)) return 0;
    const [[least, most], slack] = [room[axis], 1e-9 * period];
    const fits = (shift: number): boolean => shift >= least - slack && shift <= most + slack;
    return [nearest, nearest - Math.sign(nearest) * period].find(fits) ?? nearest;
  };
  return [along(0), along(1)];
}
