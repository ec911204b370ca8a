// How an SVG's shape is painted: its line and its fill.
import type { Pen, Style as StrokeStyle } from '../../../job/drawing.js';
import { LIMITS } from '../../../job/limits.js';
import { penOf } from '../sketch.js';
import type { Context } from './frames.js';
import { isLength, lengthOf } from './lengths.js';
import { colourOf, type Style } from './styles.js';

const CLEAR =
  /^(none|transparent|#[\da-f]{3}0|#[\da-f]{6}00|(rgb|hsl)a?\(([^,]*,[^,]*,[^,]*,|[^/]*\/)\s*0*\.?0+%?\s*\))$/i;

const shows = (paint: string, opacity = '1'): boolean => !CLEAR.test(paint) && Number.parseFloat(opacity) !== 0;

export const hasLine = (style: Style): boolean => shows(style.stroke ?? 'none', style['stroke-opacity']);
export const hasFill = (style: Style): boolean => shows(style.fill ?? 'black', style['fill-opacity']);

const colourIn = (style: Style, paint?: string): string | undefined =>
  colourOf(paint?.toLowerCase() === 'currentcolor' ? style.color : paint);

export function penIn({ style, layer }: Context): Pen {
  return penOf({ layer, colour: colourIn(style, hasLine(style) ? style.stroke : style.fill) });
}

/** In user units. A length that cannot be read is dropped, as a browser drops it. */
export function lineIn(context: Context): StrokeStyle {
  const { style, viewport } = context;
  const line: StrokeStyle = penIn(context);
  if (!hasLine(style)) return line;
  const measured = (text = ''): number =>
    isLength(text) ? (lengthOf(text, Math.hypot(...viewport) / Math.SQRT2) ?? Number.NaN) : Number.NaN;
  const width = measured(style['stroke-width']);
  if (width >= 0) line.width = width;
  if (!style['stroke-dasharray']) return line;
  const given = style['stroke-dasharray']
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(measured);
  const dashes = (given.length % 2 === 1 ? [...given, ...given] : given).slice(0, LIMITS.dashes);
  if (dashes.every((length) => length >= 0) && dashes.some((length, i) => i % 2 === 1 && length > 0)) {
    line.dashes = dashes;
  }
  return line;
}

/** The black that a shape with a line has by default was not meant, and is not kept. */
export function fillIn({ style }: Context, area: number): StrokeStyle['fill'] {
  if (!hasFill(style) || (hasLine(style) && !style.fill)) return undefined;
  return {
    colour: colourIn(style, style.fill) ?? '#000000',
    area,
    rule: style['fill-rule'] === 'evenodd' ? 'evenodd' : 'nonzero',
    ...(!hasLine(style) && { only: true }),
  };
}
