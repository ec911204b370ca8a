// What a reader finds in a drawing, before anything is known to be a part.
import { type Curve, type Matrix, mapped, mappedCurve, mappedVector, product } from '../../geometry/curves.js';
import type { Box, Point } from '../../geometry/ring.js';
import type { Drawing, Pen, Stroke, Style, Text } from '../../job/drawing.js';
import { LIMITS } from '../../job/limits.js';
import type { Doubt, FileOptions, Overview, Role, StrokeGroup } from './choices.js';

export interface DrawingOptions extends FileOptions {
  /** What differs for single files, by path or by name. */
  files?: Record<string, FileOptions>;
  /** Of a garment DXF: entries such as "S" or "L:3", or garments by size. One of each by default. */
  sizes?: string[] | Record<string, number>;
  /** The fabric has a nap or a one-way print: no piece is turned end for end. */
  oneWay?: boolean;
  /** All pieces of one garment face the same way. Garments take turns. */
  sameWay?: boolean;
  /** Told the sizes that a garment DXF has. */
  onSizes?: (sizes: string[], file?: string) => void;
  /** Told of what is assumed, left out or mended, and of every doubt in words. */
  onWarning?: (message: string) => void;
  /** Told of each choice that could have gone another way. */
  onDoubt?: (doubt: Doubt) => void;
  /** Told of each group of strokes, and what it was taken for. */
  onGroup?: (group: StrokeGroup) => void;
  /** Given a picture of each drawing, also of one that is then refused. */
  onOverview?: (overview: Overview) => void;
}

export const DEFAULTS = { tolerance: 0.05, gap: 0.1 };

export interface SketchStroke extends Stroke {
  /** The file itself says that this is a mark, or that it is a cut. */
  marking?: boolean;
  /** Strokes of one group are chained to each other before they are chained to others. */
  group?: string;
  /** The outermost SVG group or DXF insert that it is in. */
  unit?: number;
}

/** In millimetres, y up. */
export interface Sketch {
  strokes: SketchStroke[];
  texts: Text[];
  /** A point as the file states it. */
  inFile: (point: Point) => Point;
  /** An SVG's. */
  page?: Box;
  /** What colours mean to the program that wrote the file. */
  colours?: Record<string, Role>;
  holeColour?: string;
}

export const shown = ([x, y]: Point): string => `(${+x.toFixed(3)}, ${+y.toFixed(3)})`;

export const millimetres = (length: number): string => `${+length.toPrecision(4)} mm`;

export function penOf({ layer, colour, aci }: Pen): Pen {
  return { ...(layer && { layer }), ...(colour && { colour }), ...(aci && { aci }) };
}

export function styleOf(stroke: Style): Style {
  const { operation, lineType, dashes, width, fill } = stroke;
  return Object.assign(
    penOf(stroke),
    operation && { operation },
    lineType && { lineType },
    dashes && { dashes },
    width !== undefined && { width },
    fill && { fill },
  );
}

/** The same for strokes that a machine treats alike. */
export const penKey = ({ layer, colour, aci, dashes, fill }: Style): string =>
  `${layer}\n${colour}\n${aci}${dashes ? '\ndashed' : ''}${fill?.only ? '\nfilled' : ''}`;
export const curvesOf = (strokes: Stroke[]): Curve[] => strokes.flatMap(({ curves }) => curves);

export function mappedStroke<S extends Stroke>(matrix: Matrix, stroke: S): S {
  const moved = { ...stroke, curves: stroke.curves.map((curve) => mappedCurve(matrix, curve)) };
  const zoom = Math.sqrt(Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]));
  const zoomed = (length: number): number => Math.min(+(length * zoom).toPrecision(6), LIMITS.magnitude);
  if (Math.abs(zoom - 1) < 1e-9) return moved;
  if (stroke.dashes) moved.dashes = stroke.dashes.map(zoomed);
  if (stroke.width) moved.width = zoomed(stroke.width);
  return moved;
}

export function mappedText(matrix: Matrix, text: Text): Text {
  const { at, along, up } = text;
  return { ...text, at: mapped(matrix, at), along: mappedVector(matrix, along), up: mappedVector(matrix, up) };
}

const OTHER_END = { start: 'end', middle: 'middle', end: 'start' } as const;

/** In the same place, and written from its other end. */
export const reversedText = (text: Text): Text => ({
  ...text,
  along: [-text.along[0], -text.along[1]],
  anchor: OTHER_END[text.anchor],
});

/** The texts of a mirrored drawing still read as they did. */
export function mappedDrawing(matrix: Matrix, { cuts, marks, texts, artwork }: Drawing): Drawing {
  const mirrors = matrix[0] * matrix[3] < matrix[1] * matrix[2];
  return {
    cuts: cuts.map((loop) => loop.map((stroke) => mappedStroke(matrix, stroke))),
    marks: marks.map((stroke) => mappedStroke(matrix, stroke)),
    texts: texts.map((text) => mappedText(matrix, mirrors ? reversedText(text) : text)),
    ...(artwork && { artwork: { ...artwork, matrix: product(matrix, artwork.matrix) } }),
  };
}

/** Counts what was left out by its kind, so that a thousand dimensions make one message. */
export class Omissions {
  private readonly kinds = new Map<string, { count: number; first: string }>();

  add(kind: string, place: string): void {
    const entry = this.kinds.get(kind) ?? { count: 0, first: place };
    this.kinds.set(kind, { ...entry, count: entry.count + 1 });
  }

  report({ onWarning }: DrawingOptions): void {
    for (const [kind, { count, first }] of this.kinds) {
      onWarning?.(count === 1 ? `left out ${kind}, ${first}` : `left out ${kind}, ${count} times, first ${first}`);
    }
  }
}

export function hexColour(channels: number[]): string {
  const bytes = channels.map((value) => Math.round(Math.min(Math.max(value, 0), 255)));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}
