// What a marker is expected to cost and to hold, by what those that were nested gave.
import { LIMITS } from '../job/limits.js';
import { TOLERANCE } from '../job/sheet-check.js';
import type { Markers, Nested } from './markers.js';
import { dot, type Model, type Ratio, sum } from './model.js';
import { pliesOf, rulesOf } from './plan.js';

export interface Estimate extends Pick<Model, 'sizes' | 'capacity' | 'fixed' | 'perLoad'> {
  /** Of one layer, with this layout. Infinity if it is too long. */
  measured(nested: Nested): number;
  /** The same once it is tightened. A brief nest's luck does not last, so only what it differs beyond the usual counts. */
  foreseen(nested: Nested): number;
}

/** Until a marker has been nested. */
const USUAL_DENSITY = 0.8;
/** Of a length, as a share. The table keeps this much free, so that most new markers fit. */
const USUAL_ERROR = 0.015;
/** Where no table limits a marker. Longer ones nest little better, and take much longer. */
const USUAL_PIECES = 300;
/** Each round in which a marker did not fit lowers the capacity by this share. */
const CAUTION = { strip: 0.01, sheet: 0.04 };
const EXACT = 1 + 1e-7;

/** The line through the markers' lengths by their areas. Small markers waste more, so it need not start at 0. */
function fittedLine(markers: Markers, width: number): { start: number; slope: number; error: number } {
  const searched = Object.values(markers.nested).filter(({ isRough, ratio }) => !isRough && sum(ratio) > 0);
  if (searched.length === 0) return { start: 0, slope: 1 / (USUAL_DENSITY * width), error: USUAL_ERROR };
  const [xs, ys] = [searched.map(({ ratio }) => markers.areaOf(ratio)), searched.map(({ sheet }) => sheet.length)];
  // Long markers carry most of the cloth, so each weighs as much as its area.
  const [x, y] = [dot(xs, xs) / sum(xs), dot(xs, ys) / sum(xs)];
  const spread = sum(xs.map((each) => each * (each - x) ** 2));
  const isTelling = Math.min(...xs) < 0.75 * Math.max(...xs);
  const fitted = isTelling ? sum(xs.map((each, i) => each * (each - x) * (ys[i] - y))) / spread : y / x;
  const slope = Math.min(Math.max(fitted, 1 / width, (0.8 * y) / x), y / x);
  const start = y - slope * x;
  const missed = Math.sqrt(sum(xs.map((each, i) => each * (1 - (start + slope * each) / ys[i]) ** 2)) / sum(xs));
  // A line runs through any two markers, however they came out. Only those without waste are beyond doubt.
  const waste = 1 - x / (y * width);
  return { start, slope, error: Math.min(Math.max(missed, USUAL_ERROR), 2 * USUAL_ERROR, waste / 4) };
}

/** `leastLoad` is what each layer must hold for the order to fit in the lays that are allowed. */
export function onStrip(markers: Markers, width: number, failures: number, leastLoad: number): Estimate {
  const rules = rulesOf(markers.job);
  const [{ endLoss = 0, mostLength }, plies] = [rules, pliesOf(rules)];
  const { start, slope, error } = fittedLine(markers, width);
  const perPiece = markers.areas.map((area, set) => area / markers.pieces[set]);
  const usual = Math.max((USUAL_PIECES * sum(perPiece)) / perPiece.length, 1.5 * leastLoad);
  const onTable =
    mostLength && ((mostLength * (1 - error - CAUTION.strip * Math.max(failures - 1, 0)) - start) / slope) * EXACT;
  const measured: Estimate['measured'] = ({ sheet }) =>
    sheet.length > (mostLength ?? Infinity) * (1 + TOLERANCE / 2) ? Infinity : plies * (sheet.length + endLoss);
  const foreseen = (nested: Nested): number => {
    const expected = start + slope * markers.areaOf(nested.ratio);
    const mostLuck = Math.min(error, USUAL_ERROR) * expected;
    const luck = Math.min(Math.max(nested.sheet.length - expected, -mostLuck), mostLuck);
    return measured(nested) - plies * luck;
  };
  return {
    sizes: markers.areas,
    capacity: Math.max(Math.min(onTable ?? usual, LIMITS.pieces * Math.min(...perPiece)), ...markers.areas),
    fixed: plies * (start + endLoss),
    perLoad: plies * slope,
    measured,
    foreseen,
  };
}

/**
 * A set takes the share of the sheet that it takes when it is alone. At first, while nothing has failed, it is hoped
 * that other sets fill the room which it then leaves.
 */
export function onSheet(markers: Markers, failures: number): Estimate {
  const plies = pliesOf(rulesOf(markers.job));
  const nested = Object.values(markers.nested);
  const fits = markers.firsts.map((first) => Math.max(1, ...nested.map(({ ratio }) => ratio[first])));
  const fullest = Math.max(...markers.areas, ...nested.map(({ ratio }) => markers.areaOf(ratio)));
  const hope = Math.max(1 - failures / 2, 0);
  return {
    sizes: fits.map((count, set) => (hope * markers.areas[set]) / fullest + (1 - hope) / count),
    capacity: EXACT * (1 - CAUTION.sheet) ** Math.max(failures - 2, 0),
    fixed: plies,
    perLoad: 0,
    measured: () => plies,
    foreseen: () => plies,
  };
}

/** `doubt` is the share that is added for a marker that has yet to be nested. */
export function expectedCost(
  markers: Markers,
  estimate: Estimate,
  doubt: (ratio: Ratio) => number,
): Model['layerCost'] {
  const { sizes, fixed, perLoad, foreseen } = estimate;
  return (ratio) => {
    const [held, tried] = [markers.holding(ratio), markers.tried(ratio)];
    if (held && !(held.isRough && perLoad > 0)) return foreseen(held);
    return tried && !tried.isRough ? Infinity : (fixed + perLoad * dot(ratio, sizes)) * (1 + doubt(ratio));
  };
}
