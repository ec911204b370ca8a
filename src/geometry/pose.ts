// Mirroring, turning and moving points, in the order that a result states them.
import type { Point } from './ring.js';

export interface Pose {
  x: number;
  y: number;
  /** Degrees, counter-clockwise. */
  rotation: number;
  mirrored: boolean;
}

const QUARTER_TURNS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The same angle in [0, 360). */
export function normalAngle(degrees: number): number {
  return degrees >= 0 && degrees < 360 ? degrees : ((degrees % 360) + 360) % 360;
}

/** Exact at right angles, where `Math.cos` is not. */
export function cosSin(degrees: number): Point {
  const angle = normalAngle(degrees);
  if (angle % 90 === 0) return QUARTER_TURNS[angle / 90];
  return [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
}

export function turned(points: Point[], rotation: number, mirrored = false): Point[] {
  return posed(points, { x: 0, y: 0, rotation, mirrored });
}

export function posed(points: Point[], pose: Pose): Point[] {
  const [cos, sin] = cosSin(pose.rotation);
  const flip = pose.mirrored ? -1 : 1;
  return points.map(([x, y]) => [flip * x * cos - y * sin + pose.x, flip * x * sin + y * cos + pose.y]);
}

/** Back from the stock to the part's own coordinates. */
export function unposed(points: Point[], pose: Pose): Point[] {
  const [cos, sin] = cosSin(pose.rotation);
  const flip = pose.mirrored ? -1 : 1;
  return points.map((point) => {
    const [x, y] = [point[0] - pose.x, point[1] - pose.y];
    return [flip * (x * cos + y * sin), y * cos - x * sin];
  });
}
