// The boundaries of a HATCH, in its own plane.
import { type Curve, ellipse, endsOf, lines, mappedCurve, reversed, TURN } from '../../../geometry/curves.js';
import { distance } from '../../../geometry/ring.js';
import { lightVertices, polyline, radians, splineOf, sweepBetween } from './entities.js';
import { FROM_ABOVE } from './plane.js';
import type { DxfRecord } from './records.js';

const [PATH, EDGE, IS_POLYLINE, ROUND_A_TEXT] = [92, 72, 2, 8];

/** A clockwise arc states its angles negated. */
function arcOf(edge: DxfRecord, [x, y]: number[], ratio: number): Curve {
  const hand = edge.number(73, 1) ? 1 : -1;
  const parameter = (degrees: number): number => {
    const angle = radians(degrees);
    return ratio === 1 ? angle : Math.atan2(Math.sin(angle) / ratio, Math.cos(angle));
  };
  const [start, end] = [edge.number(50), edge.number(51, 360)];
  const sweep = Math.abs(end - start) >= 360 - 1e-6 ? TURN : sweepBetween(parameter(start), parameter(end));
  const arc = ellipse([0, 0], 1, Math.abs(ratio), hand * parameter(start), hand * sweep);
  return mappedCurve([x, y, -y, x, ...edge.point(10)], arc);
}

function curveOfEdge(edge: DxfRecord): Curve {
  switch (edge.number(EDGE)) {
    case 2:
      return arcOf(edge, [edge.number(40), 0], 1);
    case 3:
      return arcOf(edge, edge.point(11), edge.number(40, 1) || 1);
    case 4:
      return splineOf(edge, FROM_ABOVE, { degree: 94, weights: 42 });
    default:
      return lines(edge.point(10), edge.point(11));
  }
}

/** Programs differ in which way they let an edge run. */
function inOneDirection(curves: Curve[]): Curve[] {
  const gap = (a: Curve, b: Curve): number => distance(endsOf(a)[1], endsOf(b)[0]);
  const nearer = (last: Curve, next: Curve): Curve =>
    gap(last, reversed(next)) < gap(last, next) - 1e-9 ? reversed(next) : next;
  if (curves.length < 2) return curves;
  const [forward, backward] = [curves[0], reversed(curves[0])].map((first) => gap(first, nearer(first, curves[1])));
  const turned = [backward < forward - 1e-9 ? reversed(curves[0]) : curves[0]];
  for (const curve of curves.slice(1)) turned.push(nearer(turned[turned.length - 1], curve));
  return turned;
}

export function boundariesOf(hatch: DxfRecord): Curve[][] {
  // The pattern and the seed points follow the last path, and use the same codes.
  const paths = hatch.split(PATH, 75).filter((path) => !(path.number(PATH) & ROUND_A_TEXT));
  return paths
    .map((path) =>
      path.number(PATH) & IS_POLYLINE
        ? polyline(lightVertices(path), true)
        : inOneDirection(path.split(EDGE).map(curveOfEdge)),
    )
    .filter((curves) => curves.length > 0);
}
