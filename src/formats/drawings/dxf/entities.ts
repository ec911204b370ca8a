// The geometry of single DXF entities, as a view shows them.
import {
  type Arc,
  type Curve,
  ellipse,
  isSoundSpline,
  lines,
  type Matrix,
  mappedCurve,
  matrixOf,
  product,
  type Spline,
  scaling,
  TURN,
  translation,
} from '../../../geometry/curves.js';
import { distance, type Point, withoutRepeats } from '../../../geometry/ring.js';
import type { Text } from '../../../job/drawing.js';
import { InputError } from '../../../job/errors.js';
import { LIMITS } from '../../../job/limits.js';
import { mappedText } from '../sketch.js';
import { closedSplineThrough, splineThrough } from './fit-spline.js';
import { crossOf, isInSpace, normalOf, planeOf, seen, type View, vectorOf, vectorsOf } from './plane.js';
import type { DxfRecord } from './records.js';

export const radians = (degrees: number): number => (degrees * TURN) / 360;

/** Counter-clockwise. Angles a whole turn apart, give or take their rounding, make a whole turn. */
export function sweepBetween(start: number, end: number): number {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  return sweep < 1e-5 && Math.abs(end - start) > 1 ? TURN : sweep;
}

function bulged(from: Point, to: Point, bulge: number): Curve {
  if (Math.abs(bulge) < 1e-6) return lines(from, to);
  const offset = (1 / bulge - bulge) / 4;
  const x = (from[0] + to[0]) / 2 - offset * (to[1] - from[1]);
  const y = (from[1] + to[1]) / 2 + offset * (to[0] - from[0]);
  const radius = distance([x, y], from);
  return ellipse([x, y], radius, radius, Math.atan2(from[1] - y, from[0] - x), 4 * Math.atan(bulge));
}

interface Vertex {
  point: Point;
  bulge: number;
}

export function polyline(vertices: Vertex[], closed: boolean): Curve[] {
  return vertices.slice(0, closed ? undefined : -1).flatMap(({ point, bulge }, i) => {
    const next = vertices[(i + 1) % vertices.length].point;
    return distance(point, next) > 0 ? [bulged(point, next, bulge)] : [];
  });
}

export const lightVertices = (record: DxfRecord): Vertex[] =>
  record.split(10).map((vertex) => ({ point: vertex.point(10), bulge: vertex.number(42) }));

/** A hatch's edge has other `codes`. */
export function splineOf(record: DxfRecord, view: View, codes = { degree: 71, weights: 41 }): Curve {
  const pointsOf = (code: number): Point[] => vectorsOf(record, code).map((vector) => seen(view, vector));
  const [points, weights, degree] = [pointsOf(10), record.numbers(codes.weights), record.number(codes.degree, 3)];
  if (points.length === 0) {
    const fit = pointsOf(11).filter((point, i, all) => i === 0 || distance(point, all[i - 1]) > 0);
    if (fit.length < 2) throw new InputError(`${record.place}: it has too few points`);
    const [start, end] = [12, 13].map((code) => pointsOf(code).at(0));
    return record.number(70) & 1 ? closedSplineThrough(withoutRepeats(fit)) : splineThrough(fit, start, end);
  }
  const spans = points.length - degree;
  const even = (): number[] =>
    points
      .concat(points)
      .slice(0, points.length + degree + 1)
      .map((_, i) => Math.min(Math.max(i - degree, 0), spans));
  const curve: Spline = { kind: 'spline', degree, points, knots: record.has(40) ? record.numbers(40) : even() };
  if (weights.some((weight) => weight !== 1)) curve.weights = weights;
  if (Number.isInteger(degree) && degree >= 1 && degree <= LIMITS.splineDegree && isSoundSpline(curve)) return curve;
  throw new InputError(`${record.place}: its degree, knots, weights and control points do not fit each other`);
}

function ellipseOf(record: DxfRecord, view: View): Arc {
  const [centre, major] = [vectorOf(record, 10), vectorOf(record, 11)];
  const [x, y] = seen(view, crossOf(normalOf(record), major)).map((value) => value * record.number(40, 1));
  const sweep = sweepBetween(record.number(41), record.number(42, TURN)) || TURN;
  return { kind: 'arc', centre: seen(view, centre), u: seen(view, major), v: [x, y], start: record.number(41), sweep };
}

const [CLOSED, MESHES, SPLINE_FRAME] = [1, 16 | 64, 16];

/** Undefined for an entity that is no curve. */
export function curvesOfEntity(record: DxfRecord, view: View): Curve[] | undefined {
  const at = (owner: DxfRecord, code: number): Point => seen(view, vectorOf(owner, code));
  const inPlane = (curves: Curve[]): Curve[] => {
    const plane = planeOf(record, view);
    return curves.map((curve) => mappedCurve(plane, curve));
  };
  switch (record.type) {
    case 'POINT':
      return [lines(at(record, 10))];
    case 'LINE':
      return [lines(at(record, 10), at(record, 11))];
    case 'CIRCLE':
    case 'ARC': {
      const [radius, start] = [Math.abs(record.number(40)), radians(record.number(50))];
      const sweep = record.type === 'ARC' ? sweepBetween(start, radians(record.number(51, 360))) : TURN;
      return radius > 0 && sweep > 0 ? inPlane([ellipse(record.point(10), radius, radius, start, sweep)]) : [];
    }
    case 'ELLIPSE':
      return [ellipseOf(record, view)];
    case 'SPLINE':
      return [splineOf(record, view)];
    case 'LWPOLYLINE':
      return inPlane(polyline(lightVertices(record), Boolean(record.number(70) & CLOSED)));
    case 'POLYLINE': {
      const flags = record.number(70);
      if (flags & MESHES) return undefined;
      const vertices = record.members
        .filter((vertex) => !(vertex.number(70) & SPLINE_FRAME))
        .map((vertex) => ({ point: isInSpace(record) ? at(vertex, 10) : vertex.point(10), bulge: vertex.number(42) }));
      const curves = polyline(vertices, Boolean(flags & CLOSED));
      return isInSpace(record) ? curves : inPlane(curves);
    }
    default:
      return undefined;
  }
}

const SYMBOLS: Record<string, string> = { c: 'Ø', d: '°', p: '±', '%': '%' };
const ANCHORS = ['start', 'middle', 'end'] as const;
const LINE_SPACING = 5 / 3;

const withSymbols = (text: string): string =>
  text
    .replace(/%%(\d{3}|[cdpou%])/gi, (_, key) =>
      key.length > 1 ? String.fromCharCode(key) : (SYMBOLS[key.toLowerCase()] ?? ''),
    )
    .replace(/\^([ IJ])/g, (_, key) => (key === ' ' ? '^' : ' '));

function withoutFormatting(text: string): string {
  return text.replace(
    /\\([\\{}])|\\S([^;]{0,200});|\\[ACFHQTWcfp][^;]{0,200};|\\[LlOoKkP~]|[{}]/g,
    (code, literal, stack) => {
      return literal ?? stack?.replace(/[#^]/, '/') ?? (code === '\\P' ? '\n' : code === '\\~' ? ' ' : '');
    },
  );
}

/** One for each line. Undefined for an entity that is no text. */
export function textsOfEntity(record: DxfRecord, view: View): Text[] | undefined {
  if (!['TEXT', 'ATTRIB', 'MTEXT'].includes(record.type)) return undefined;
  const height = record.number(40) || 1;
  const row = (text: string, frame: Matrix, drop: number, anchor: Text['anchor']): Text =>
    mappedText(frame, {
      text: withSymbols(text),
      at: [0, -drop * height],
      along: [height, 0],
      up: [0, height],
      anchor,
    });
  if (record.type === 'MTEXT') {
    const rows = withoutFormatting([...record.all(3), ...record.all(1)].join('')).split('\n');
    const [dx, dy] = seen(view, vectorOf(record, 11));
    const rotation = record.has(11) ? (Math.atan2(dy, dx) * 360) / TURN : record.number(50);
    const corner = Math.min(Math.max(Math.round(record.number(71, 1)), 1), 9) - 1;
    const rise = ((1 + LINE_SPACING * (rows.length - 1)) * Math.floor(corner / 3)) / 2;
    const frame = product(
      translation(...seen(view, vectorOf(record, 10))),
      matrixOf({ rotation }),
      scaling(1, Math.sign(normalOf(record)[2]) || 1),
    );
    return rows.map((text, i) => row(text, frame, 1 + LINE_SPACING * i - rise, ANCHORS[corner % 3]));
  }
  const [across, vertical, flips] = [
    record.number(72),
    record.number(record.type === 'TEXT' ? 73 : 74),
    record.number(71),
  ];
  const aligned = (across || vertical) && across !== 3 && across !== 5 && record.has(11);
  const [x, y] = record.point(aligned ? 11 : 10);
  const stretch = scaling((flips & 2 ? -1 : 1) * (record.number(41) || 1), flips & 4 ? -1 : 1);
  const frame = product(planeOf(record, view), matrixOf({ x, y, rotation: record.number(50) }), stretch);
  const drop = !aligned ? 0 : across === 4 || vertical === 2 ? 0.5 : vertical === 3 ? 1 : 0;
  return [row(record.text(1), frame, drop, aligned ? (ANCHORS[across] ?? 'middle') : 'start')];
}
