// From the pattern of a piece to its shape: whole, with its notches, and with its grain along x.

import { lines, type Matrix, mapped, matrixOf, product, scaling, TURN, translation } from '../../../geometry/curves.js';
import { boundsOf, distance, type Point } from '../../../geometry/ring.js';
import { isThroughCut } from '../../../job/drawing.js';
import { InputError } from '../../../job/errors.js';
import { locateShapes } from '../assemble.js';
import { Doubts } from '../doubts.js';
import { SAME } from '../graph.js';
import { Loop } from '../nesting.js';
import { Roles } from '../roles.js';
import type { Located, Shape } from '../shapes.js';
import { DEFAULTS, type DrawingOptions, mappedDrawing, type SketchStroke } from '../sketch.js';
import { Edges, notchStroke } from './notches.js';
import { isClosed, Movement, minus, ON_LINE, pathsOf, pointsOf } from './paths.js';
import { type GarmentOptions, LAYER, linesOn, type Notch, type Pattern } from './piece.js';
import type { Remark } from './remarks.js';
import { halved, unfolded } from './unfold.js';

export function moved({ outline, holes, drawing, ...rest }: Shape, turn: Matrix): Shape {
  const { minX, minY } = boundsOf(outline.map((point) => mapped(turn, point)));
  const matrix = product(translation(-minX, -minY), turn);
  const [outer, ...inner] = [outline, ...holes].map((ring) => ring.map((point) => mapped(matrix, point)));
  return { ...rest, outline: outer, holes: inner, drawing: mappedDrawing(matrix, drawing) };
}

/** The piece of the other hand, whose grain points the same way. */
export const mirrored = (shape: Shape): Shape => moved(shape, scaling(1, -1));

/** Whether all that is cut is the same in the other hand, lying the same way or, if it `mayTurn`, end for end. */
export function isSymmetric(shape: Shape, mayTurn: boolean): boolean {
  const cutsOf = ({ outline, holes, drawing }: Shape): Point[][] => [
    ...[outline, ...holes].map((ring) => [...ring, ring[0]]),
    ...drawing.marks
      .filter(({ operation }) => operation === 'notch' || operation === 'drill' || isThroughCut(operation))
      .map((mark) => pointsOf(mark).flatMap((point, i) => (i > 0 ? [point] : [point, point]))),
  ];
  const cuts = new Movement(cutsOf(shape));
  const others = [mirrored(shape), ...(mayTurn ? [moved(shape, scaling(-1, 1))] : [])];
  return others.some((other) => cutsOf(other).every((path) => path.every((point) => cuts.onPath(point))));
}

function strokesOf(pattern: Pattern, gap: number): SketchStroke[] {
  const open = pathsOf(linesOn(pattern, LAYER.cutOut)).filter(({ points }) => !isClosed(points, gap));
  const slashes = new Set(open.flatMap((path) => path.lines));
  return pattern.lines
    .filter(({ layer }) => layer !== LAYER.gradeReference)
    .map((line) => {
      const { order, notMirrored, vertices, ...stroke } = line;
      const marking = stroke.layer !== LAYER.boundary && stroke.layer !== LAYER.cutOut;
      return { ...stroke, marking, ...(slashes.has(line) && { operation: 'slit' }) };
    });
}

/** A boundary that runs into its piece and back is what some programs leave of a fold. A slash has a layer of its own. */
function markSpurs(located: Located[], options: DrawingOptions, remark: Remark): void {
  const roles = new Roles(undefined, options);
  for (const mark of located.flatMap(({ shape }) => shape.drawing.marks)) {
    if (mark.operation !== 'slit' || mark.layer !== LAYER.boundary || roles.of(mark).by === 'user') continue;
    mark.operation = 'mark';
    remark('a line of the boundary runs into the piece, and is drawn and not cut (--role 1=cut cuts it)');
  }
}

/** The user may leave a layer of notches out, as any other. */
function wantedNotches({ notches }: Pattern, options: DrawingOptions): Notch[] {
  const roles = new Roles(undefined, options);
  const dots = notches.map(({ pen, at }) => ({ ...pen, marking: true, curves: [lines(at)] }));
  for (const group of roles.table(dots, (_, verdict) => verdict)) options.onGroup?.(group);
  return notches.filter((_, i) => roles.of(dots[i]).role !== 'ignore');
}

function addNotches(located: Located[], notches: Notch[], remark: Remark): void {
  const pieces = located.map(({ shape: { drawing }, origin }) => {
    const loops = drawing.cuts.toReversed().map((chain) => new Loop({ chain }, DEFAULTS.tolerance / 2, 10 * SAME));
    return { drawing, origin, edges: new Edges(loops) };
  });
  const seen = new Set<string>();
  for (const notch of pieces.length > 0 ? notches : []) {
    // Where two stretches of the boundary meet, each has the notch.
    const key = `${notch.at.map((value) => Math.round(10 * value))} ${notch.pen.layer}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const [{ drawing, edges, at }] = pieces
      .map((piece) => ({ ...piece, at: minus(notch.at, piece.origin) }))
      .sort((a, b) => distance(a.at, a.edges.nearestTo(a.at)) - distance(b.at, b.edges.nearestTo(b.at)));
    drawing.marks.push(...notchStroke({ ...notch, at }, edges, remark));
  }
}

function grainAngleOf(pattern: Pattern, remark: Remark): number {
  const [grain] = linesOn(pattern, LAYER.grain)
    .map(pointsOf)
    .map((points) => minus(points[points.length - 1], points[0]))
    .filter(([x, y]) => Math.hypot(x, y) > 0);
  if (!grain) remark('there is no grain line, so the grain is taken to run along x as drawn');
  return grain ? +((Math.atan2(grain[1], grain[0]) * 360) / TURN).toFixed(9) : 0;
}

/** On folded fabric a half stays one, and lies above its own y = 0. */
export function shapesOfPattern(drawn: Pattern, options: GarmentOptions, remark: Remark): Shape[] {
  const grain = grainAngleOf(drawn, remark);
  const radians = (grain * TURN) / 360;
  const folded = options.folds ? halved(drawn, [Math.cos(radians), Math.sin(radians)], remark) : undefined;
  const pattern = folded?.half ?? unfolded(drawn, remark);
  const { texts, inFile } = pattern;
  const doubts = new Doubts();
  try {
    const strokes = strokesOf(pattern, Math.max(options.gap ?? 0, ON_LINE));
    const located = locateShapes({ strokes, texts, inFile }, options, doubts);
    if (located.length > 1) remark('it has several outlines, and each is cut as a piece');
    markSpurs(located, options, remark);
    addNotches(located, wantedNotches(pattern, options), remark);
    if (!folded) return located.map(({ shape }) => moved(shape, matrixOf({ rotation: -grain })));
    if (located.length > 1) throw new InputError('it has several outlines, so it cannot be laid on the fold');
    const [x, y] = folded.along;
    const turn = product(scaling(1, folded.isAbove ? 1 : -1), [x, -y, y, x, 0, 0]);
    return located.map(({ shape }) => ({ ...moved(shape, turn), onFold: true }));
  } finally {
    doubts.report(options, inFile);
  }
}
