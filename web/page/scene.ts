// What there is to draw, in the job's units with y up: a layout's stock and pieces, or the bare parts in rows.
import { counted, measure } from '../../src/formats/outputs/figures.js';
import { labelSpot } from '../../src/formats/outputs/label-spot.js';
import { partColour } from '../../src/formats/outputs/layout-svg.js';
import { type Pose, posed } from '../../src/geometry/pose.js';
import { type Box, boundsOf, cornersOf, heightOf, lengthOf, type Point, type Ring } from '../../src/geometry/ring.js';
import type { Job, Part } from '../../src/job/job.js';
import type { Result } from '../../src/job/result.js';
import { sheetOutline } from '../../src/job/stock.js';

/** Shared by all the pieces of a part. */
export interface Shape {
  name: string;
  colour: string;
  path: Path2D;
  box: Box;
  vertices: number;
  label: ReturnType<typeof labelSpot>;
}

export interface Piece {
  shape: Shape;
  pose: Pose;
  box: Box;
  labelAt: Point;
}

export interface Stock {
  outline: Path2D;
  defects: Path2D;
  box: Box;
  /** The last of these are left out where there is no room. */
  caption: string[];
}

export interface Scene {
  stocks: Stock[];
  pieces: Piece[];
  box: Box;
}

/** Length over height of the arrangement of several sheets or parts. */
const ASPECT = 1.8;

export const pathData = (rings: Ring[]): string => rings.map((ring) => `M${ring.join(' ')}Z`).join('');

const shapes = new WeakMap<Part, Shape>();

function shapeOf(part: Part, index: number): Shape {
  const rings = [part.outline, ...part.holes];
  const shape = shapes.get(part) ?? {
    name: part.id,
    colour: partColour(index),
    path: new Path2D(pathData(rings)),
    box: boundsOf(part.outline),
    vertices: rings.flat().length,
    label: labelSpot(part),
  };
  shapes.set(part, shape);
  return shape;
}

function pieceOf(shape: Shape, pose: Pose): Piece {
  const box = boundsOf(posed(cornersOf(shape.box), pose));
  return { shape, pose, box, labelAt: posed([shape.label.centre], pose)[0] };
}

const shiftBy = ([x, y]: Point): Pose => ({ x, y, rotation: 0, mirrored: false });
const around = (items: { box: Box }[]): Box => boundsOf(items.flatMap(({ box }) => cornersOf(box)));

/** The shifts that set boxes in rows, to be read like lines of text. */
function inRows(boxes: Box[]): Point[] {
  const gap = (0.12 * boxes.reduce((sum, box) => sum + Math.max(lengthOf(box), heightOf(box)), 0)) / boxes.length;
  const area = boxes.reduce((sum, box) => sum + (lengthOf(box) + gap) * (heightOf(box) + gap), 0);
  let [left, top, tallest] = [0, 0, 0];
  return boxes.map((box) => {
    if (left > 0 && left + lengthOf(box) / 2 > Math.sqrt(area * ASPECT))
      [left, top, tallest] = [0, top - tallest - gap, 0];
    const shift: Point = [left - box.minX, top - box.maxY];
    left += lengthOf(box) + gap;
    tallest = Math.max(tallest, heightOf(box));
    return shift;
  });
}

export function partsScene({ parts }: Job): Scene {
  const tallestFirst = parts.map(shapeOf).sort((a, b) => heightOf(b.box) - heightOf(a.box));
  const shifts = inRows(tallestFirst.map(({ box }) => box));
  const pieces = tallestFirst.map((shape, i) => pieceOf(shape, shiftBy(shifts[i])));
  return { stocks: [], pieces, box: around(pieces) };
}

export function layoutScene(job: Job, result: Result): Scene {
  const byId = new Map(job.parts.map((part, index) => [part.id, shapeOf(part, index)]));
  const sheets = result.sheets.map((used) => job.sheets?.find(({ id }) => id === used.stock));
  const outlines = result.sheets.map((used, i) => sheetOutline(sheets[i] ?? used));
  const shifts = job.strip ? [[0, 0] satisfies Point] : inRows(outlines.map(boundsOf));
  const stocks = result.sheets.map(({ length, width, placements }, i): Stock => {
    const moved = (ring: Ring): Ring => posed(ring, shiftBy(shifts[i]));
    const size = `${measure(length)} × ${measure(width)} ${job.units ?? ''}`.trim();
    return {
      outline: new Path2D(pathData([moved(outlines[i])])),
      defects: new Path2D(pathData(sheets[i]?.defects?.map(moved) ?? [])),
      box: boundsOf(moved(outlines[i])),
      caption: job.strip ? [size] : [`Sheet ${i + 1}`, size, counted(placements.length, 'piece')],
    };
  });
  const pieces = result.sheets.flatMap(({ placements }, i) =>
    placements.flatMap(({ part, x, y, rotation, mirrored }) => {
      const shape = byId.get(part);
      return shape ? pieceOf(shape, { x: x + shifts[i][0], y: y + shifts[i][1], rotation, mirrored }) : [];
    }),
  );
  return { stocks, pieces, box: around(stocks) };
}
