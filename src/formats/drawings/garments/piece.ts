// A piece of a garment in one size, and what the layers of AAMA and ASTM D6673 mean.

import type { Point } from '../../../geometry/ring.js';
import type { Pen, Text } from '../../../job/drawing.js';
import type { DrawingOptions, Sketch, SketchStroke } from '../sketch.js';

export const LAYER = {
  boundary: '1',
  gradeReference: '5',
  fold: '6',
  grain: '7',
  inner: '8',
  stripe: '9',
  plaid: '10',
  cutOut: '11',
  drill: '13',
  sew: '14',
  annotation: '15',
} as const;

/** By layer. A slit that has a width is a V. */
export const NOTCH_TYPES = { 4: 'slit', 80: 'T', 81: 'castle', 82: 'check', 83: 'U' } as const;
export const isNotchLayer = (layer = ''): layer is `${keyof typeof NOTCH_TYPES}` => Object.hasOwn(NOTCH_TYPES, layer);

export interface PieceLine extends SketchStroke {
  /** It is tagged "NM": the other half of an unfolded piece lacks it. */
  notMirrored?: boolean;
  /** Those of a polyline that repeats some, as it may in one size and not in the next. */
  vertices?: Point[];
  /** The place in its block. */
  order: number;
}

export interface Notch {
  at: Point;
  pen: Pen;
  /** 0 if the file states none, and below 0 for one that stands out from the edge. */
  depth: number;
  width: number;
  /** Of length 1. */
  direction?: Point;
  /** Pattern systems repeat a notch on the sew line, where it is not cut. */
  onBoundary: boolean;
}

/** A text "# n" on a point. */
export interface GradePoint {
  at: Point;
  rule: number;
  layer: string;
  /** The `order` of the line that it follows in its block. */
  after: number;
}

/** In millimetres. */
export interface Pattern {
  lines: PieceLine[];
  notches: Notch[];
  texts: Text[];
  gradePoints: GradePoint[];
  inFile: Sketch['inFile'];
}

/** The texts of the form "Key: value", by the key in small letters and without blanks. */
export type Fields = Map<string, string>;

export interface Piece {
  name: string;
  /** Empty for a piece that serves every size. */
  size: string;
  fields: Fields;
  /** Read on demand, since a marker needs few of the sizes. */
  pattern: () => Pattern;
}

export interface Style {
  fields: Fields;
  pieces: Piece[];
  /** The millimetres in a unit of the file: as it is read, and as it states. */
  scale: number;
  statedScale?: number;
  /** No size borrows pieces or marks from another. */
  isEachSizeWhole?: boolean;
}

export const SPREADS = ['face-up', 'face-to-face'] as const;

export interface GarmentOptions extends DrawingOptions {
  /** Face to face, two plies make the garments of a marker, so it holds one piece of each pair. */
  spread?: (typeof SPREADS)[number];
  /** Of the fabric: 1 if it is folded, and 2 for a tube. Pieces that are drawn up to a fold then stay halves. */
  folds?: number;
  /** In place of `folds`, by the fabric that a piece names. */
  foldsOf?: (fabric?: string) => number | undefined;
  /** An order list's garments by size, which go before `sizes`. */
  ordered?: Record<string, number>;
  /** For every part. */
  mirror?: boolean;
  /** How many degrees a piece may lie off its allowed angles. */
  tilt?: number;
}

export const linesOn = ({ lines }: Pick<Pattern, 'lines'>, layer: string): PieceLine[] =>
  lines.filter((line) => line.layer === layer);

export const foldedSize = (size: string): string => size.trim().toLowerCase();

export function fieldsIn(texts: string[]): Fields {
  const pairs = texts.map((text) => text.split(':')).filter((words) => words.length > 1);
  return new Map(pairs.map(([key, ...value]) => [key.toLowerCase().replace(/[\s_]/g, ''), value.join(':').trim()]));
}

/** The millimetres in a unit, by the word after "Units:". */
export const scaleOfUnits = (word = ''): number | undefined =>
  /^(english|inch)/i.test(word) ? 25.4 : /^(metric|mm$)/i.test(word) ? 1 : /^cm$/i.test(word) ? 10 : undefined;
