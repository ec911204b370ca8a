// Columns: lays the boxes of the pieces one above the other, each at the first place that stripes or a fold allow.
// It stands in for boxes.ts where some piece may not lie just anywhere, and is as quick.
import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { boxesOverlap, grownBox, lengthOf } from '../geometry/ring.js';
import { addTo, boxOf, type Demand, demandOf, type Item, type Load, reachOf } from '../problem/items.js';
import { type Layout, layoutOfLoads } from '../problem/layout.js';
import { allowedAlong, firstAllowed, notePhase, type Phases } from '../problem/positions.js';
import { type Problem, urgencyOf } from '../problem/problem.js';
import { Store } from './builder.js';

/** Takes what it places off `waiting`, whose order it keeps to. */
function filled(problem: Problem, index: number, waiting: Demand): Item[] {
  const { job, stocks, types, shapes, spacing, margin } = problem;
  const stock = stocks[index];
  const phases: Phases = new Map();
  for (const item of stock.fixed) notePhase(problem, phases, item);
  const blocks = [
    ...stock.obstacles.map((shape) => grownBox(shapes[shape].box, margin)),
    ...(job.strip ? [] : stock.fixed).map((item) => grownBox(boxOf(problem, item), spacing)),
  ];
  const placeOf = (shape: number, left: number, bottom: number): Item | undefined => {
    const { type, box, rotation, mirrored } = shapes[shape];
    const [along, across] = [0, 1].map((axis) => allowedAlong(types[type], shapes[shape], stock, margin, axis, phases));
    const x = firstAllowed(along, left - box.minX);
    for (let y = firstAllowed(across, bottom - box.minY); x + y < Infinity; ) {
      const item = { type, x, y, rotation, mirrored };
      const block = blocks.find((each) => boxesOverlap(each, boxOf(problem, item)));
      if (!block) return item;
      y = firstAllowed(across, Math.max(block.maxY - box.minY, y) + 2 * TOUCH);
    }
    return undefined;
  };
  const items: Item[] = [];
  for (
    let left = job.strip ? reachOf(problem, stock.fixed) + spacing : -Infinity;
    waiting.size > 0 && left < Infinity;
  ) {
    const column: Item[] = [];
    let bottom = -Infinity;
    for (const type of waiting.keys()) {
      while (waiting.has(type) && bottom + types[type].area / longest(problem, type) <= stock.width) {
        const [item] = types[type].shapes
          .flatMap((shape) => placeOf(shape, left, bottom) ?? [])
          .sort((a, b) => boxOf(problem, a).maxY - boxOf(problem, b).maxY);
        if (!item) break;
        column.push(item);
        notePhase(problem, phases, item);
        addTo(waiting, type, -1);
        bottom = boxOf(problem, item).maxY + spacing;
      }
    }
    items.push(...column);
    const past = left;
    left =
      column.length > 0
        ? reachOf(problem, column) + spacing
        : Math.min(...blocks.map(({ maxX }) => maxX).filter((x) => x > past));
  }
  return items;
}

const longest = ({ types, shapes }: Problem, type: number): number =>
  Math.max(...types[type].shapes.map((shape) => lengthOf(shapes[shape].box)));

export function columns(problem: Problem): Layout {
  const { types } = problem;
  const urgency = urgencyOf(problem);
  const isHalf = (type: number): number => Number(types[type].foldLine !== undefined);
  const waiting = new Map(
    [...demandOf(problem.pieces)].sort(
      ([a], [b]) => urgency(a) - urgency(b) || isHalf(b) - isHalf(a) || longest(problem, b) - longest(problem, a),
    ),
  );
  const store = new Store(problem);
  const loads: Load[] = [];
  for (const stock of store.inStore) {
    while (store.leftOf(stock) > 0) {
      const items = filled(problem, stock, waiting);
      if (items.length === 0) break;
      loads.push({ stock, items });
      store.take(stock);
    }
  }
  return layoutOfLoads(problem, loads);
}
