// The straight cuts, from edge to edge, that part the boxes of a sheet's pieces.
import { posed } from '../geometry/pose.js';
import { type Box, boundsOf, heightOf, lengthOf, type Point } from '../geometry/ring.js';
import type { Job } from './job.js';
import { partFinder } from './parts.js';
import type { Cut, UsedSheet } from './result.js';
import { stockOf } from './stock.js';

/** As shares of the stock's width: how much narrower than the kerf a gap may be, and waste too thin to cut off. */
export const SLACK = 1e-6;
export const NEGLIGIBLE = 2e-5;

/** 0: the cuts cross the x axis. 1: they cross the y axis. */
type Axis = 0 | 1;
const AXES: Axis[] = [1, 0];
const LOW = ['minX', 'minY'] as const;
const HIGH = ['maxX', 'maxY'] as const;
const across = (axis: Axis): Axis => (axis === 0 ? 1 : 0);

interface Slice {
  low: number;
  high: number;
  boxes: Box[];
}

/** A board that is still to be cut, across `axis`. */
interface Board {
  box: Box;
  boxes: Box[];
  axis: Axis;
  stage: number;
}

export interface CutPlan {
  cuts: Cut[];
  stages: number;
  /** The boards that come off with no piece on them. */
  waste: Box[];
}

/** Takes every cut that there is room for: fewer could only leave more to later stages. */
function slicesOf(boxes: Box[], axis: Axis, gap: number): Slice[] {
  const slices: Slice[] = [];
  for (const box of boxes.toSorted((a, b) => a[LOW[axis]] - b[LOW[axis]])) {
    const [low, high, last] = [box[LOW[axis]], box[HIGH[axis]], slices.at(-1)];
    if (!last || low >= last.high + gap) slices.push({ low, high, boxes: [box] });
    else {
      last.high = Math.max(last.high, high);
      last.boxes.push(box);
    }
  }
  return slices;
}

const tidy = (value: number): number => +value.toPrecision(12);

/** One round of parallel cuts. Returns the boards that hold pieces. */
function cutBoard({ box, axis, stage }: Board, slices: Slice[], kerf: number, thin: number, plan: CutPlan): Box[] {
  const between = (low: number, high: number): Box => ({ ...box, [LOW[axis]]: low, [HIGH[axis]]: high });
  const cutAt = (middle: number, measure: number, waste: boolean): void => {
    const [from, to] = [LOW, HIGH].map((side): Point => {
      const end = tidy(box[side[across(axis)]]);
      return axis === 0 ? [tidy(middle), end] : [end, tidy(middle)];
    });
    plan.cuts.push({ from, to, measure: tidy(measure), ...(slices.length > 1 && { stage }), ...(waste && { waste }) });
  };
  const discard = (low: number, high: number): void => {
    if (high - low > thin) plan.waste.push(between(low, high));
  };
  let edge = box[LOW[axis]];
  const boards = slices.map(({ low, high }) => {
    if (low - edge > thin) {
      cutAt(low - kerf / 2, low - edge, true);
      discard(edge, low - kerf);
    }
    if (box[HIGH[axis]] - high > thin) cutAt(high + kerf / 2, high - low, false);
    edge = high + kerf;
    return between(low, high);
  });
  discard(edge, box[HIGH[axis]]);
  return boards;
}

function planFrom(first: Axis, stock: Box, boxes: Box[], kerf: number): CutPlan | undefined {
  const plan: CutPlan = { cuts: [], stages: 0, waste: [] };
  const pending: Board[] = [{ box: stock, boxes, axis: first, stage: 1 }];
  for (let board = pending.pop(); board; board = pending.pop()) {
    const slices = slicesOf(board.boxes, board.axis, kerf - SLACK * heightOf(stock));
    if (slices.length === 1 && board.boxes.length > 1) return undefined;
    if (slices.length > 1) plan.stages = Math.max(plan.stages, board.stage);
    const cut = cutBoard(board, slices, kerf, NEGLIGIBLE * heightOf(stock), plan);
    // A lone piece is finished once it has been cut both ways.
    if (slices.length === 1 && board.stage > 1) continue;
    for (let i = slices.length - 1; i >= 0; i--) {
      pending.push({ box: cut[i], boxes: slices[i].boxes, axis: across(board.axis), stage: board.stage + 1 });
    }
  }
  return plan;
}

const largestWaste = ({ waste }: CutPlan): number =>
  waste.reduce((most, box) => Math.max(most, lengthOf(box) * heightOf(box)), 0);

/** In the fewest stages, and then with the largest offcut. Nothing, if such cuts cannot part the boxes. */
export function planCuts(stock: Box, boxes: Box[], kerf: number): CutPlan | undefined {
  return AXES.flatMap((axis) => planFrom(axis, stock, boxes, kerf) ?? []).sort(
    (a, b) => a.stages - b.stages || largestWaste(b) - largestWaste(a),
  )[0];
}

/** The plan of a sheet of a job that asks for guillotine cuts. */
export function cutPlanOf(job: Job, used: UsedSheet): CutPlan | undefined {
  if (job.cuts !== 'guillotine') return undefined;
  const partOf = partFinder(job);
  const boxes = used.placements.map((placement) => boundsOf(posed(partOf(placement).outline, placement)));
  return planCuts(boundsOf(stockOf(job, used)[0]), boxes, job.spacing);
}
