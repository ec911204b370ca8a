// What there is to draw, in the job's units with y up: one sheet of a layout, or some parts.

import { remembered } from '../../../src/basics/remembered.js';
import { fabricLinesOf } from '../../../src/formats/outputs/fabric-lines.js';
import { labelSpot } from '../../../src/formats/outputs/label-spot.js';
import { partColour } from '../../../src/formats/outputs/layout-svg.js';
import { registrationMarks } from '../../../src/formats/outputs/print/registration.js';
import { flattenAll } from '../../../src/geometry/flatten.js';
import { type Pose, posed } from '../../../src/geometry/pose.js';
import {
  type Box,
  boundsOf,
  cornersOf,
  heightOf,
  lengthOf,
  type Point,
  type Ring,
} from '../../../src/geometry/ring.js';
import { labelName } from '../../../src/job/directions.js';
import type { Stroke, Text } from '../../../src/job/drawing.js';
import type { Job, Part } from '../../../src/job/job.js';
import type { Placement, UsedSheet } from '../../../src/job/result.js';
import { sheetOutline } from '../../../src/job/stock.js';
import { artworkOf, type ShownArtwork } from './artwork.js';

/** Shared by all the pieces of a part. */
export interface Shape {
  name: string;
  colour: string;
  /** What the search keeps clear. */
  body: Path2D;
  /** What the machine cuts. */
  cuts: Path2D;
  marks?: { solid: Path2D; dashed: Path2D };
  texts: Text[];
  matchPoint?: Point;
  /** Of a half: the edge that is not cut. */
  fold?: Path2D;
  artwork?: ShownArtwork;
  box: Box;
  vertices: number;
  label: ReturnType<typeof labelSpot>;
}

export interface Piece {
  shape: Shape;
  pose: Pose & { pinned?: boolean };
  box: Box;
  labelAt: Point;
}

export type LineKind = 'cut' | 'mark' | 'ignore' | 'broken' | 'saw' | 'travel' | 'path' | 'lead' | 'tab' | 'current';

export interface Scene {
  /** A scene with another key is fitted anew. */
  key: string;
  box: Box;
  stock?: { outline: Path2D; defects: Path2D; registration: Path2D; stripes: Path2D; folds: Path2D };
  /** In the order of the sheet's placements. */
  pieces: Piece[];
  offcuts?: Path2D;
  /** A saw's cuts, a machine's moves, or a drawing's strokes by what they were taken for. */
  lines?: Partial<Record<LineKind, Path2D>>;
  /** It is a thumbnail, with finer lines. */
  small?: boolean;
  /** Numbered places. */
  spots?: { at: Point; number: number }[];
}

/** Curves are drawn to this share of a part's size. */
const FINENESS = 1 / 4000;
/** Length over height of several parts in rows. */
const ASPECT = 1.5;

export const pathData = (rings: Ring[]): string => rings.map((ring) => `M${ring.join(' ')}Z`).join('');
export const openPath = (lines: Point[][]): Path2D => new Path2D(lines.map((line) => `M${line.join(' ')}`).join(''));

function shapeOf(part: Part, index: number, files?: Job['artworkFiles']): Shape {
  const { outline, holes, drawing } = part;
  const box = boundsOf(outline);
  const tolerance = FINENESS * Math.max(lengthOf(box), heightOf(box));
  const flat = (strokes: Stroke[]): Point[][] => strokes.map(({ curves }) => flattenAll(curves, tolerance));
  const body = new Path2D(pathData([outline, ...holes]));
  const [slits, marks] = [true, false].map(
    (cut) => drawing?.marks.filter(({ operation }) => (operation === 'slit') === cut) ?? [],
  );
  const [solid, dashed] = [marks.filter(({ dashes }) => !dashes), marks.filter(({ dashes }) => dashes)].map(flat);
  const cuts = drawing && flat([...drawing.cuts.flat(), ...slits]);
  return {
    name: labelName(part),
    colour: partColour(index),
    body,
    cuts: cuts ? openPath(cuts) : body,
    marks: marks.length > 0 ? { solid: openPath(solid), dashed: openPath(dashed) } : undefined,
    texts: drawing?.texts ?? [],
    matchPoint: part.match?.at,
    fold: part.onFold
      ? openPath([
          [
            [box.minX, 0],
            [box.maxX, 0],
          ],
        ])
      : undefined,
    artwork: artworkOf(part, files),
    box,
    vertices: [...(cuts ?? [outline, ...holes]), ...solid, ...dashed].reduce((sum, { length }) => sum + length, 0),
    label: labelSpot(part),
  };
}

export function pieceOf(shape: Shape, pose: Piece['pose']): Piece {
  const box = boundsOf(posed(cornersOf(shape.box), pose));
  return { shape, pose, box, labelAt: posed([shape.label.centre], pose)[0] };
}

/** A placement gives the same piece each time, so that two scenes can be told apart piece by piece. */
export const pieceMaker = remembered((job: Job) => {
  const indices = new Map(job.parts.map(({ id }, index) => [id, index]));
  const shapes: Shape[] = [];
  return remembered((placement: Placement): Piece => {
    const index = indices.get(placement.part) ?? 0;
    shapes[index] ??= shapeOf(job.parts[index], index, job.artworkFiles);
    return pieceOf(shapes[index], placement);
  });
});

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

/** Parts in rows, after a box that stays where it is. */
export function partsScene(
  parts: [index: number, Part][],
  files: Job['artworkFiles'],
  first?: Box,
): Omit<Scene, 'key'> {
  const shapes = parts.map(([index, part]) => shapeOf(part, index, files));
  const kept = first ? [first] : [];
  const shifts = inRows([...kept, ...shapes.map(({ box }) => box)]);
  const pieces = shapes.map((shape, i) => {
    const [x, y] = shifts[kept.length + i].map((shift, axis) => shift - shifts[0][axis]);
    return pieceOf(shape, { x, y, rotation: 0, mirrored: false });
  });
  return { box: boundsOf([...kept, ...pieces.map(({ box }) => box)].flatMap(cornersOf)), pieces };
}

export function sheetScene(job: Job, used: UsedSheet, key: string): Scene {
  const sheet = job.sheets?.find(({ id }) => id === used.stock);
  const outline = sheetOutline(sheet ?? used);
  const marks = registrationMarks(job, boundsOf(outline)).map((mark) =>
    flattenAll([mark], used.width * FINENESS ** 1.5),
  );
  const [edge, defects, registration] = [[outline], sheet?.defects ?? [], marks].map(
    (rings) => new Path2D(pathData(rings)),
  );
  const { stripes, folds } = fabricLinesOf(job, used);
  const stock = { outline: edge, defects, registration, stripes: openPath(stripes), folds: openPath(folds) };
  return { key, box: boundsOf(outline), stock, pieces: used.placements.map(pieceMaker(job)) };
}
