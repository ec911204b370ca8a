// SVG's numbers, lengths, transforms and viewports.
import svgpath from 'svgpath';
import { type Matrix, product, scaling, translation } from '../../../geometry/curves.js';
import type { Point } from '../../../geometry/ring.js';
import { InputError, quoted } from '../../../job/errors.js';

const PX_PER_MM = 96 / 25.4;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const NUMBERS = new RegExp(NUMBER, 'gi');
const LENGTH = new RegExp(String.raw`^(${NUMBER})\s*([a-z]*|%)$`, 'i');
const PLAIN = /^-?\d+(\.\d+)?$/;
const PHYSICAL = new Map(
  Object.entries({ mm: PX_PER_MM, cm: 10 * PX_PER_MM, q: PX_PER_MM / 4, in: 96, pt: 96 / 72, pc: 16 }),
);
const ON_SCREEN = new Map(Object.entries({ '': 1, px: 1, em: 16, rem: 16, ex: 8 }));

export const numbersOf = (text = ''): number[] => (text.match(NUMBERS) ?? []).map(Number);
export const isPhysical = (text = ''): boolean => PHYSICAL.has(LENGTH.exec(text.trim())?.[2].toLowerCase() ?? '');

export function isLength(text: string): boolean {
  const unit = LENGTH.exec(text.trim())?.[2].toLowerCase() ?? '?';
  return unit === '%' || PHYSICAL.has(unit) || ON_SCREEN.has(unit);
}

/** In user units. `whole` is what 100 % stands for. */
export function lengthOf(text: string | undefined, whole: number): number | undefined {
  if (text !== undefined && PLAIN.test(text)) return Number(text);
  if (text === undefined || /^\s*(auto)?\s*$/.test(text.slice(0, 100))) return undefined;
  const [, number, unit = '?'] = LENGTH.exec(text.trim().toLowerCase()) ?? [];
  const size = unit === '%' ? whole / 100 : (PHYSICAL.get(unit) ?? ON_SCREEN.get(unit));
  if (size === undefined) throw new InputError(`${quoted(text)} is not a length`);
  return Number(number) * size;
}

/** Of a `transform` attribute, or of the CSS property, whose numbers have units. */
export function transformOf(text: string | undefined): Matrix {
  if (!text) return scaling(1);
  const plain = text
    .replace(/(\d)(px|deg)\b/g, '$1')
    .replace(/translateX\(/g, 'translate(')
    .replace(/translateY\(/g, 'translate(0 ');
  const steps = plain.split(')').filter((step) => !/^(none)?$/.test(step.trim()));
  const tidy = steps.map((step) => {
    const [, name, list] = /^[\s,]*(matrix|translate|scale|rotate|skewX|skewY)\s*\(([^a-df-z%]*)$/.exec(step) ?? [];
    if (!name) throw new InputError(`the transform ${quoted(text)} cannot be read`);
    return `${name}(${numbersOf(list).join(' ')})`;
  });
  // svgpath keeps its matrices to itself, but three points show one.
  const images: number[][] = [];
  svgpath('M0 0L1 0L0 1')
    .transform(tidy.join(' '))
    .iterate(([, ...point]) => void images.push(point as number[]));
  const [[e, f], [a, b], [c, d]] = images;
  return [a - e, b - f, c - e, d - f, e, f];
}

export function viewBoxOf(text: string | undefined): number[] | undefined {
  const box = numbersOf(text);
  return box.length === 4 && box[2] > 0 && box[3] > 0 ? box : undefined;
}

/** Maps a view box into a viewport, as `preserveAspectRatio` says. */
export function fitViewBox([x, y, width, height]: number[], port: Point, aspect = 'xMidYMid'): Matrix {
  const [sx, sy] = [port[0] / width, port[1] / height];
  if (aspect.includes('none')) return product(scaling(sx, sy), translation(-x, -y));
  const scale = aspect.includes('slice') ? Math.max(sx, sy) : Math.min(sx, sy);
  const share = (axis: string): number => (aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5);
  const slack = translation(share('x') * (port[0] - width * scale), share('Y') * (port[1] - height * scale));
  return product(slack, scaling(scale), translation(-x, -y));
}
