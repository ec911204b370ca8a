// The plane in which a DXF is drawn, and the view that shows it flat.
import type { Matrix } from '../../../geometry/curves.js';
import type { Point } from '../../../geometry/ring.js';
import { InputError } from '../../../job/errors.js';
import type { DxfRecord } from './records.js';

export type Vector = [number, number, number];
/** The directions that point right, up, and at the viewer. */
export type View = [x: Vector, y: Vector, z: Vector];

/** Off a plane by this share of the drawing's size, a point is still in it. */
const FLAT = 1e-3;

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const crossOf = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

function unit([x, y, z]: Vector): Vector {
  const length = Math.hypot(x, y, z);
  return length > 0 ? [x / length, y / length, z / length] : [0, 0, 1];
}

/** By the "arbitrary axis" rule. */
function viewAlong(normal: Vector): View {
  const upright = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64;
  const x = unit(crossOf(upright ? [0, 1, 0] : [0, 0, 1], normal));
  return [x, crossOf(normal, x), normal];
}

export const FROM_ABOVE = viewAlong([0, 0, 1]);

export const seen = ([x, y]: View, vector: Vector): Point => [dot(x, vector), dot(y, vector)];
export const vectorOf = (record: DxfRecord, code: number): Vector => [...record.point(code), record.number(code + 20)];

export function vectorsOf(record: DxfRecord, code: number): Vector[] {
  const heights = record.numbers(code + 20);
  return record.points(code).map(([x, y], i) => [x, y, heights[i] ?? 0]);
}

export const normalOf = (record: DxfRecord): Vector =>
  unit([record.number(210), record.number(220), record.number(230, 1)]);

/** From the entity's own plane, which its extrusion direction fixes, to the view. */
export function planeOf(record: DxfRecord, view: View): Matrix {
  const [x, y, normal] = viewAlong(normalOf(record));
  const elevation = record.number(38, record.number(30));
  const [e, f] = seen(view, normal);
  return [...seen(view, x), ...seen(view, y), elevation * e, elevation * f];
}

export const isInSpace = (record: DxfRecord): boolean =>
  ['LINE', 'POINT', 'SPLINE'].includes(record.type) || (record.type === 'POLYLINE' && (record.number(70) & 8) > 0);

export const isTilted = (record: DxfRecord, view: View): boolean =>
  !isInSpace(record) && Math.abs(dot(normalOf(record), view[2])) < 0.9999;

/** Enough points to fix the entity's plane. */
function pointsOf(record: DxfRecord): Vector[] {
  if (record.type === 'LINE' || record.type === 'SPLINE') return [...vectorsOf(record, 10), ...vectorsOf(record, 11)];
  if (record.type === 'POLYLINE' && isInSpace(record)) return record.members.map((vertex) => vectorOf(vertex, 10));
  if (!['CIRCLE', 'ARC', 'ELLIPSE', 'LWPOLYLINE', 'POLYLINE', 'HATCH', 'INSERT'].includes(record.type)) return [];
  const [x, y, z] = viewAlong(normalOf(record));
  const [u, v] = (record.type === 'POLYLINE' ? (record.members[0] ?? record) : record).point(10);
  const w = record.number(38, record.number(30));
  const own = [0, 1, 2].map((i) => u * x[i] + v * y[i] + w * z[i]) as Vector;
  const centre = record.type === 'ELLIPSE' ? vectorOf(record, 10) : own;
  return [centre, minus(centre, x), minus(centre, y)];
}

function farthest(points: Vector[], measure: (point: Vector) => number): Vector {
  return points.reduce((best, point) => (measure(point) > measure(best) ? point : best));
}

const isLevel = (record: DxfRecord): boolean =>
  isInSpace(record)
    ? pointsOf(record).every(([, , z], _, [first]) => Math.abs(z - first[2]) < 1e-6)
    : !isTilted(record, FROM_ABOVE);

/** From above, the front or the right, whichever sees the points' plane. Undefined if they have no one plane. */
function viewOfPoints(all: Vector[]): View | undefined {
  if (all.length === 0) return FROM_ABOVE;
  const points = all.map((point) => minus(point, all[0]));
  const along = farthest(points, (point) => dot(point, point));
  const normals = points.map((point) => crossOf(along, point));
  const normal = unit(farthest(normals, (vector) => dot(vector, vector)));
  const slack = FLAT * Math.hypot(...along);
  if (points.every(([, , z]) => Math.abs(z) <= slack)) return FROM_ABOVE;
  if (points.some((point) => Math.abs(dot(point, normal)) > slack)) return undefined;
  if (Math.abs(normal[2]) > 1 - 1e-9) return FROM_ABOVE;
  const facing = [normal[2], -normal[1], normal[0]].find((share) => Math.abs(share) > 1e-6) ?? 1;
  return viewAlong(facing > 0 ? normal : minus([0, 0, 0], normal));
}

/** Undefined for a model in 3D, which can still be read from above. One that would be misread so is refused. */
export function viewOf(entities: DxfRecord[]): View | undefined {
  const slanted = entities.filter((record) => !isLevel(record));
  if (slanted.length === 0) return FROM_ABOVE;
  const view = viewOfPoints(entities.flatMap(pointsOf));
  if (view) return view;
  const lines = entities.filter(isInSpace);
  const isUpright = lines.length > 2 && (viewOfPoints(lines.flatMap(pointsOf)) ?? FROM_ABOVE) !== FROM_ABOVE;
  if (!isUpright && slanted.length <= entities.length / 2) return undefined;
  throw new InputError(
    `it is not flat: its curves lie in several planes, as ${slanted[0].place} does. Export one face, or a flat view`,
  );
}
