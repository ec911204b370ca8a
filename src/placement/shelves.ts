// A layout of bounding boxes in columns. It is poor but immediate, so there is an answer at any deadline.
import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { heightOf, lengthOf } from '../geometry/ring.js';
import { emptyPoses, finishLayout, type Layout, type SheetUse, setPose, unusedSheet } from '../problem/layout.js';
import { boxFits, type Problem, type Shape, stocksByValue } from '../problem/problem.js';

export function shelfLayout(problem: Problem): Layout {
  const { kinds, shapes, stocks, pieces, spacing, margin } = problem;
  const footprint = ({ box }: Shape): number => lengthOf(box) * heightOf(box);
  const tightest = kinds.map(
    (kind) => kind.shapes.map((shape) => shapes[shape]).sort((a, b) => footprint(a) - footprint(b))[0],
  );
  const order = [...pieces.keys()].sort(
    (a, b) => lengthOf(tightest[pieces[b]].box) - lengthOf(tightest[pieces[a]].box),
  );
  const plainStocks = stocksByValue(problem).filter((stock) => stocks[stock].obstacles.length === 0);
  const inStore = stocks.map(({ quantity }) => quantity);
  const poses = emptyPoses(problem);
  const uses: SheetUse[] = [];
  let [x, y] = [margin, margin];
  for (const piece of order) {
    const shape = tightest[pieces[piece]];
    const [length, height] = [lengthOf(shape.box), heightOf(shape.box)];
    let use = uses.at(-1);
    const overhangs = ({ stock }: SheetUse): boolean =>
      x + length + margin > stocks[stock].length + TOUCH || y + height + margin > stocks[stock].width + TOUCH;
    if (use && overhangs(use)) [x, y] = [use.maxX + spacing, margin];
    if (!use || overhangs(use)) {
      const stock = plainStocks.find((each) => inStore[each] > 0 && boxFits(shape.box, stocks[each], margin));
      if (stock === undefined) continue;
      inStore[stock]--;
      use = unusedSheet(stock);
      uses.push(use);
      [x, y] = [margin, margin];
    }
    setPose(poses, piece, uses.length - 1, x - shape.box.minX, y - shape.box.minY, shape);
    use.maxX = Math.max(use.maxX, x + length);
    use.maxY = Math.max(use.maxY, y + height);
    y += height + spacing;
  }
  return finishLayout(problem, uses, poses);
}
