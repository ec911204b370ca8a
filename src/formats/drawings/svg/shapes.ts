// SVG's shapes and paths as curves, one list for each subpath.
import svgpath from 'svgpath';
import { bezier, type Curve, ellipse, lines, mapped, mappedCurve, matrixOf, TURN } from '../../../geometry/curves.js';
import { distance, type Point } from '../../../geometry/ring.js';
import { InputError, printable } from '../../../job/errors.js';
import type { XmlElement } from '../../text/xml.js';
import { lengthOf, numbersOf } from './lengths.js';

export const SHAPES = new Set(['path', 'rect', 'circle', 'ellipse', 'line', 'polyline', 'polygon']);

function arcBetween(from: Point, to: Point, [radiusX, radiusY, rotation, large, forward]: number[]): Curve {
  if (!radiusX || !radiusY) return lines(from, to);
  const half = mapped(matrixOf({ rotation: -rotation }), [(to[0] - from[0]) / 2, (to[1] - from[1]) / 2]);
  // Scaled so that the ellipse is the unit circle. Radii too short for the chord grow to fit it.
  const growth = Math.max(1, Math.hypot(half[0] / radiusX, half[1] / radiusY));
  const [rx, ry] = [Math.abs(radiusX) * growth, Math.abs(radiusY) * growth];
  const [x, y] = [half[0] / rx, half[1] / ry];
  const squared = x * x + y * y;
  const offset = (large === forward ? -1 : 1) * (squared > 1 - 1e-12 ? 0 : Math.sqrt(1 / squared - 1));
  const [cx, cy] = [-y * offset, x * offset];
  const start = Math.atan2(-y - cy, -x - cx);
  const turn = (Math.atan2(y - cy, x - cx) - start + TURN) % TURN;
  const frame = matrixOf({ x: (from[0] + to[0]) / 2, y: (from[1] + to[1]) / 2, rotation });
  return mappedCurve(frame, ellipse([cx * rx, cy * ry], rx, ry, start, forward ? turn : turn - TURN));
}

function subpathsOf(data: string): Curve[][] {
  const path = svgpath(data);
  const { err } = path as unknown as { err: string };
  if (err) throw new InputError(`its path data is faulty: ${printable(err.replace('SvgPath: ', ''))}`);
  const subpaths: Curve[][] = [[]];
  let start: Point = [0, 0];
  path
    .abs()
    .unshort()
    .iterate((segment, _, x, y) => {
      const [command, ...n] = segment as [string, ...number[]];
      const from: Point = [x, y];
      const curves = subpaths[subpaths.length - 1];
      const at = (i: number): Point => [n[i], n[i + 1]];
      if (command === 'M') start = at(0);
      else if (command === 'L') curves.push(lines(from, at(0)));
      else if (command === 'H') curves.push(lines(from, [n[0], y]));
      else if (command === 'V') curves.push(lines(from, [x, n[0]]));
      else if (command === 'Q') curves.push(bezier(from, at(0), at(2)));
      else if (command === 'C') curves.push(bezier(from, at(0), at(2), at(4)));
      else if (command === 'A' && distance(from, at(5)) > 0) curves.push(arcBetween(from, at(5), n));
      else if (command === 'Z' && distance(from, start) > 1e-9) curves.push(lines(from, start));
      if (command === 'M' || command === 'Z') subpaths.push([]);
    });
  return subpaths.filter((curves) => curves.length > 0);
}

function rectangle(x: number, y: number, width: number, height: number, rx: number, ry: number): Curve[][] {
  if (!(width > 0 && height > 0)) return [];
  const [right, bottom] = [x + width, y + height];
  if (!(rx > 0 && ry > 0)) return [[lines([x, y], [right, y], [right, bottom], [x, bottom], [x, y])]];
  const corner = `A${rx} ${ry} 0 0 1`;
  return subpathsOf(
    `M${x + rx} ${y}H${right - rx}${corner} ${right} ${y + ry}V${bottom - ry}${corner} ${right - rx} ${bottom}` +
      `H${x + rx}${corner} ${x} ${bottom - ry}V${y + ry}${corner} ${x + rx} ${y}Z`,
  );
}

export function curvesOfShape({ name, attributes }: XmlElement, [across, down]: Point): Curve[][] {
  const x = (attribute: string): number => lengthOf(attributes[attribute], across) ?? 0;
  const y = (attribute: string): number => lengthOf(attributes[attribute], down) ?? 0;
  const [givenX, givenY] = [lengthOf(attributes.rx, across), lengthOf(attributes.ry, down)];
  const [rx, ry] = [givenX ?? givenY ?? 0, givenY ?? givenX ?? 0];
  switch (name) {
    case 'path':
      return subpathsOf(attributes.d === 'none' ? '' : (attributes.d ?? ''));
    case 'rect': {
      const [width, height] = [x('width'), y('height')];
      return rectangle(x('x'), y('y'), width, height, Math.min(rx, width / 2), Math.min(ry, height / 2));
    }
    case 'circle': {
      const radius = lengthOf(attributes.r, Math.hypot(across, down) / Math.SQRT2) ?? 0;
      return radius > 0 ? [[ellipse([x('cx'), y('cy')], radius)]] : [];
    }
    case 'ellipse':
      return rx > 0 && ry > 0 ? [[ellipse([x('cx'), y('cy')], rx, ry)]] : [];
    case 'line':
      return [[lines([x('x1'), y('y1')], [x('x2'), y('y2')])]];
    default: {
      const numbers = numbersOf(attributes.points);
      const points = Array.from({ length: numbers.length >> 1 }, (_, i): Point => [numbers[2 * i], numbers[2 * i + 1]]);
      if (points.length < 2) return [];
      return [[{ kind: 'lines', points: name === 'polygon' ? [...points, points[0]] : points }]];
    }
  }
}
