// The coordinate systems of an SVG: its page, its viewports and its transforms.
import { type Matrix, mapped, product, scaling, translation } from '../../../geometry/curves.js';
import { flattenAll } from '../../../geometry/flatten.js';
import { type Box, boundsOf, heightOf, type Point, signedArea, lengthOf as widthOf } from '../../../geometry/ring.js';
import { InputError, quoted } from '../../../job/errors.js';
import type { XmlElement } from '../../text/xml.js';
import type { DrawingOptions, SketchStroke } from '../sketch.js';
import { chooseScale } from '../units.js';
import { fitViewBox, isPhysical, lengthOf, PX_PER_MM, transformOf, viewBoxOf } from './lengths.js';
import type { Style } from './styles.js';

export interface Context {
  matrix: Matrix;
  /** What percentages are taken of. */
  viewport: Point;
  /** Only its inherited properties count. */
  style: Style;
  layer?: string;
}

/** The root's user units in millimetres, and the page if it has a size. */
export function pageOf({ attributes }: XmlElement, options: DrawingOptions): Context & { page?: Box } {
  const box = viewBoxOf(attributes.viewBox);
  const [width, height] = [attributes.width, attributes.height].map((text) => lengthOf(text, Number.NaN) || undefined);
  const stated = isPhysical(attributes.width) || isPhysical(attributes.height) ? 1 / PX_PER_MM : undefined;
  const scale = chooseScale(stated, { scale: 1 / PX_PER_MM, name: '96 px an inch' }, options);
  const zoom = box ? (width ? width / box[2] : height ? height / box[3] : 1) : 0;
  const port: Point = [width ?? zoom * (box?.[2] ?? 0), height ?? zoom * (box?.[3] ?? 0)];
  const matrix = product(
    scaling(scale, -scale),
    box ? fitViewBox(box, port, attributes.preserveAspectRatio) : scaling(1),
  );
  const [x, y, across, down] = box ?? [0, 0, ...port];
  const page = boundsOf([mapped(matrix, [x, y]), mapped(matrix, [x + across, y + down])]);
  return { matrix, viewport: [across, down], style: {}, page: across > 0 && down > 0 ? page : undefined };
}

export function isPage({ curves }: SketchStroke, page: Box): boolean {
  if (!curves.every(({ kind }) => kind === 'lines')) return false;
  const ring = flattenAll(curves, 1);
  const box = boundsOf(ring);
  const slack = 0.002 * Math.max(widthOf(page), heightOf(page));
  const fits = (['minX', 'minY', 'maxX', 'maxY'] as const).every((side) => Math.abs(box[side] - page[side]) <= slack);
  return fits && Math.abs(signedArea(ring)) >= 0.9999 * widthOf(box) * heightOf(box);
}

const ORIGINS: Record<string, string> = { left: '0', top: '0', center: '50%', right: '100%', bottom: '100%' };

export function transformIn(
  { transform, 'transform-origin': origin, 'transform-box': box }: Style,
  viewport: Point,
): Matrix {
  if (transform && box && box !== 'view-box') throw new InputError(`transform-box ${quoted(box)} cannot be read`);
  if (!transform || !origin) return transformOf(transform);
  const words = [...origin.split(/\s+/), 'center'].slice(0, 2);
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.reverse();
  const [x, y] = words.map(
    (word, axis) => lengthOf(Object.hasOwn(ORIGINS, word) ? ORIGINS[word] : word, viewport[axis]) ?? 0,
  );
  return product(translation(x, y), transformOf(transform), translation(-x, -y));
}

/** Moves the context into a `use`, a `symbol` or an inner `svg`. */
export function enterViewport({ name, attributes }: XmlElement, context: Context, user?: XmlElement): void {
  if (!['use', 'svg', 'symbol'].includes(name)) return;
  const { viewport } = context;
  const [x, y] = ['x', 'y'].map((key, axis) => lengthOf(attributes[key], viewport[axis]) ?? 0);
  context.matrix = product(context.matrix, translation(x, y));
  if (name === 'use') return;
  const [width, height] = ['width', 'height'].map(
    (key, axis) => lengthOf(user?.attributes[key] ?? attributes[key], viewport[axis]) ?? viewport[axis],
  );
  const box = viewBoxOf(attributes.viewBox);
  if (box) context.matrix = product(context.matrix, fitViewBox(box, [width, height], attributes.preserveAspectRatio));
  context.viewport = box ? [box[2], box[3]] : [width, height];
}
