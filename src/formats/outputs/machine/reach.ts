// Refuses a program that leaves the sheet or the machine's table.
import type { Curve } from '../../../geometry/curves.js';
import { distanceToSegment, flatten } from '../../../geometry/flatten.js';
import { boundsOf, cornersOf, distance, grownBox, type Point, type Ring } from '../../../geometry/ring.js';
import { InputError, quoted } from '../../../job/errors.js';
import type { Job } from '../../../job/job.js';
import type { UsedSheet } from '../../../job/result.js';
import { segmentsNear } from '../../../job/segments.js';
import { Solid } from '../../../job/solid.js';
import { stockOf } from '../../../job/stock.js';
import { millimetresPer, ShownLengths } from '../../text/lengths.js';
import { pierceOf, type Step } from '../toolpath/steps.js';
import type { Process } from './process.js';

/** In millimetres. */
const ON_THE_EDGE = 0.01;

function firstOutside(steps: Step[], ring: Ring, slack: number): [Step, Point] | undefined {
  const solid = new Solid([ring]);
  const { segments } = solid;
  const isOutside = (point: Point): boolean =>
    !solid.contains(point) &&
    segmentsNear(segments, point, point, slack).every(
      (i) => distanceToSegment(point, segments.from[i], segments.to[i]) > slack,
    );
  const isNearEdge = (curve: Curve): boolean => {
    const box =
      curve.kind === 'arc' ? grownBox(boundsOf([curve.centre]), distance([0, 0], curve.u)) : boundsOf(curve.points);
    return segments.index.search(box.minX, box.minY, box.maxX, box.maxY).length > 0;
  };
  for (const step of steps) {
    const near = step.spans.flatMap(({ curves }) => curves.filter(isNearEdge));
    const point = [pierceOf(step), ...near.flatMap((curve) => flatten(curve, slack))].find(isOutside);
    if (point) return [step, point];
  }
  return undefined;
}

export function checkReach(job: Job, used: UsedSheet, { table }: Process, steps: Step[]): void {
  const shown = new ShownLengths(job);
  const check = (ring: Ring, what: string): void => {
    const [step, point] = firstOutside(steps, ring, ON_THE_EDGE / millimetresPer(job.units)) ?? [];
    if (!step || !point) return;
    const owner = step.piece === undefined ? 'the remnant' : `part ${quoted(used.placements[step.piece].part)}`;
    throw new InputError(
      `the path of ${owner} leaves ${what}, at (${point.map((value) => shown.figure(value)).join(', ')})`,
    );
  };
  check(stockOf(job, used)[0], `the sheet ${quoted(used.stock)}`);
  if (!table) return;
  const corners = cornersOf({ minX: 0, minY: 0, maxX: table.length, maxY: table.width });
  check(corners, `the machine's table of ${shown.size(table.length, table.width)}`);
}
