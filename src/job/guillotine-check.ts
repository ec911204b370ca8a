// Whether a saw can cut a sheet, and whether the cuts that a result lists do so.
import { boxFinder } from '../geometry/box-finder.js';
import { type Box, boundsOf, grownBox, heightOf, lengthOf } from '../geometry/ring.js';
import { NEGLIGIBLE, planCuts, SLACK } from './guillotine.js';
import type { Job } from './job.js';
import type { Cut } from './result.js';

/** Each has minX, minY, maxX and maxY. */
type Sides = readonly number[];
const boxOf = ([minX, minY, maxX, maxY]: Sides): Box => ({ minX, minY, maxX, maxY });

function* listFaults(cuts: Cut[], stock: Box, boxes: Box[], kerf: number): Generator<string> {
  const [slack, reach] = [2 * SLACK * heightOf(stock), kerf / 2 + 2 * NEGLIGIBLE * heightOf(stock)];
  const lines = cuts.map(({ from, to }) => boundsOf([from, to]));
  const [linesIn, boxesIn] = [boxFinder(lines), boxFinder(boxes)];
  /** Whether the stock's edge, or one of the first `count` cuts, runs all along this side or end. */
  const isEdge = (side: Box, upright: boolean, count: number): boolean => {
    const [low, high, start, end] = upright
      ? (['minX', 'maxX', 'minY', 'maxY'] as const)
      : (['minY', 'maxY', 'minX', 'maxX'] as const);
    const covers = (line: Box): boolean =>
      line[high] - line[low] <= slack && line[start] <= side[start] + reach && line[end] >= side[end] - reach;
    return (
      Math.min(side[low] - stock[low], stock[high] - side[high]) <= reach - kerf / 2 ||
      linesIn(grownBox(side, reach)).some((i) => i < count && covers(lines[i]))
    );
  };
  for (const [i, line] of lines.entries()) {
    const upright = lengthOf(line) <= slack;
    const [dx, dy] = upright ? [kerf / 2 - slack, -slack] : [-slack, kerf / 2 - slack];
    const removed = boxOf([line.minX - dx, line.minY - dy, line.maxX + dx, line.maxY + dy]);
    if (!upright && heightOf(line) > slack) yield `cut ${i + 1} is not parallel to an edge`;
    else if (![cuts[i].from, cuts[i].to].every((end) => isEdge(boundsOf([end]), !upright, i))) {
      yield `cut ${i + 1} does not run from edge to edge`;
    } else if (boxesIn(removed).length > 0) yield `cut ${i + 1} runs through a piece`;
  }
  for (const [i, box] of boxes.entries()) {
    const free =
      [box.minX, box.maxX].every((x) => isEdge({ ...box, minX: x, maxX: x }, true, cuts.length)) &&
      [box.minY, box.maxY].every((y) => isEdge({ ...box, minY: y, maxY: y }, false, cuts.length));
    if (!free) yield `the cuts do not free placement ${i + 1}`;
  }
}

export function* guillotineFaults(job: Job, stock: Sides, pieces: Sides[], cuts?: Cut[]): Generator<string> {
  if (job.cuts !== 'guillotine') return;
  const boxes = pieces.map(boxOf);
  const plan = planCuts(boxOf(stock), boxes, job.spacing);
  if (!plan) yield 'cuts from edge to edge cannot part the pieces';
  else if (plan.stages > (job.stages ?? Infinity)) {
    yield `the cuts take ${plan.stages} stages, and the job allows ${job.stages}`;
  } else if (cuts) yield* listFaults(cuts, boxOf(stock), boxes, job.spacing);
}
